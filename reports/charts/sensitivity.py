"""How the leaders' results move with one criterion's weight."""

from engine.results import Synthesis, Tipping
from locales import _
from reports.charts.canvas import LEFT, PAGE, Canvas
from reports.charts.palette import FAINT, INK, MUTED, criterion_colours
from reports.hierarchy import result_with
from reports.sentences.phrases import number, percent, quoted

HALF_PAGE = PAGE // 2
MOST_LINES = 5
_STEPS = 20
_NOTE = 10.5


def sensitivity_chart(synthesis: Synthesis, tipping: Tipping, width: int = PAGE) -> Canvas:
    """Draw the leader, whoever would overtake it, and the runners-up, as the weight goes 0 to 1."""
    title = _("If {criterion} weighed more or less", criterion=quoted(tipping.criterion))
    canvas = Canvas(title, width)
    canvas.paragraph(title, bold=True, most_lines=2)
    shares = [step / _STEPS for step in range(_STEPS + 1)]
    results = [result_with(synthesis, tipping.criterion, share) for share in shares]
    ranked = sorted(synthesis.overall, key=lambda item: -synthesis.overall[item])
    winners = (max(result, key=result.__getitem__) for result in results)
    items = list(dict.fromkeys([ranked[0], tipping.new_winner, *winners, *ranked[:3]]))[:MOST_LINES]
    values = [result[item] for result in results for item in items]
    low, high = min(values), max(values)
    left, height = LEFT + 40, 0.38 * width
    bottom = canvas.y + 14 + height

    def at(share: float, value: float) -> tuple[float, float]:
        y = bottom - height * (value - low) / (high - low or 1)
        return left + (canvas.right - left) * share, y

    for value in (low, (low + high) / 2, high):
        y, text = at(0, value)[1], number(value, 0) if synthesis.scores else percent(value)
        canvas.line([left, canvas.right], [y, y], FAINT)
        canvas.text(left - 5, y - 7, text, _NOTE, MUTED, align="right")
    canvas.text(left, bottom + 4, percent(0, 0), _NOTE, MUTED)
    canvas.text(at(0.5, low)[0], bottom + 4, percent(0.5, 0), _NOTE, MUTED, align="center")
    canvas.text(canvas.right, bottom + 4, percent(1, 0), _NOTE, MUTED, align="right")
    colours = criterion_colours(items)
    for item in reversed(items):
        xs, ys = zip(*(at(x, r[item]) for x, r in zip(shares, results, strict=True)), strict=True)
        canvas.line(xs, ys, colours[item], 2)
    canvas.line([at(tipping.weight, low)[0]] * 2, [bottom - height, bottom], INK)
    level = result_with(synthesis, tipping.criterion, tipping.tipping_weight)[tipping.new_winner]
    canvas.dot(*at(tipping.tipping_weight, level), INK, 7, hollow=True)
    canvas.y = bottom + 24
    _key(canvas, tipping, colours)
    return canvas


def _key(canvas: Canvas, tipping: Tipping, colours: dict[str, str]) -> None:
    def explain(text: str, most_lines: int = 1) -> None:
        canvas.paragraph(text, _NOTE, left=LEFT + 22, most_lines=most_lines)

    for item, colour in colours.items():
        canvas.line([LEFT, LEFT + 16], [canvas.y + 7] * 2, colour, 2.5)
        explain(item)
    canvas.line([LEFT + 8] * 2, [canvas.y + 1, canvas.y + 12], INK)
    explain(_("Its weight in the result: {weight}", weight=percent(tipping.weight)))
    canvas.dot(LEFT + 8, canvas.y + 7, INK, 7, hollow=True)
    weight, item = percent(tipping.tipping_weight), quoted(tipping.new_winner)
    explain(_("At {weight}, {item} takes first place", weight=weight, item=item), 3)
