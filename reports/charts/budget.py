"""The chart of value against budget."""

from engine.budget.portfolio import Portfolio
from files.amounts import amount
from locales import _
from reports.charts.canvas import LEFT, PHONE, Canvas
from reports.charts.palette import AMBER, BLUE, FAINT, MUTED
from reports.sentences.phrases import percent
from reports.sentences.planning import budget_marks

HEIGHT = 190
_NOTE = 10.5


def budget_chart(title: str, portfolio: Portfolio, width: int = PHONE) -> Canvas:
    """The `title` may be empty."""
    canvas = Canvas(_("Weight funded, by budget"), width)
    canvas.paragraph(_("Weight funded, by budget"), 11, MUTED)
    canvas.y += 2
    if title:
        canvas.paragraph(title, 15, bold=True, most_lines=3)
    left, bottom, most = LEFT + 38, canvas.y + 16 + HEIGHT, portfolio.curve[-1][0] or 1

    def at(budget: float, value: float) -> tuple[float, float]:
        return left + (canvas.right - left) * budget / most, bottom - HEIGHT * value

    for share in (0, 0.25, 0.5, 0.75, 1):
        y = at(0, share)[1]
        canvas.line([left, canvas.right], [y, y], FAINT)
        canvas.text(left - 5, y - 7, percent(share, 0), _NOTE, MUTED, align="right")
    canvas.text(left, bottom + 3, "0", _NOTE, MUTED)
    canvas.text(
        canvas.right, bottom + 3, amount(portfolio.curve[-1][0]), _NOTE, MUTED, align="right"
    )
    xs, ys = zip(*(at(*point) for point in portfolio.curve), strict=True)
    canvas.line(xs, ys, BLUE, 2)
    x, y = at(portfolio.budget, portfolio.value)
    canvas.line([x, x], [y, bottom], MUTED)
    canvas.y = bottom + 26
    for value, hollow, _meaning in budget_marks(portfolio)[::-1]:
        canvas.dot(*at(portfolio.budget, value), AMBER, 8, hollow=hollow)
    for _value, hollow, meaning in budget_marks(portfolio):
        canvas.dot(LEFT + 5, canvas.y + 7, AMBER, 8, hollow=hollow)
        canvas.paragraph(meaning, _NOTE, left=LEFT + 16)
        canvas.y += 3
    return canvas
