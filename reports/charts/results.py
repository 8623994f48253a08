"""A ranking, its agreement and its spread, for a phone or for a page.

On a phone each item's name stands above its marks, so that a long name costs height, of which
there is plenty. On a page it stands beside them. Every function is safe to call from several
threads.
"""

from collections.abc import Sequence, Sized
from math import ceil, log

from engine.quality.certainty import LEVEL
from engine.results import Analysis
from locales import _, ngettext
from reports.charts.canvas import LEFT, PAGE, PHONE, Canvas
from reports.charts.lettering import text_width
from reports.charts.palette import (
    AMBER,
    BLUE,
    FAINT,
    GREEN,
    INK,
    MUTED,
    PALE_GREEN,
    criterion_colours,
    legend,
)
from reports.dossier import Dossier
from reports.findings import findings, is_firm, label
from reports.findings.decision import winner_sentence
from reports.outcome import Ranked, overall, ranking, standings
from reports.sentences.phrases import (
    agreement_findings,
    index_in_words,
    index_text,
    number,
    percent,
)
from reports.sentences.record import round_label
from reports.sentences.settled import figure_text
from reports.sentences.stakeholders import MOST_GROUPS, group_views, stakeholder_findings
from reports.sentences.summary import question_label

MOST_BARS = 20
_FEW_ROWS = 8
"""More rows are drawn tighter: Telegram shrinks a tall picture, and its letters with it."""
_NOTE = 10.5


def ranking_chart(dossier: Dossier, question: int, width: int = PHONE) -> Canvas:
    """Draw the weights as bars. An interval hangs on the first answers' weight, under the bar."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(
        dossier, question, _("Points") if latest.ratings else _("Weights"), width
    )
    if not rows:
        return _without_figures(canvas, latest)
    _headline(canvas, winner_sentence(rows))
    _bars(canvas, rows, latest.items, [[(row.weight, BLUE)] for row in rows])
    if rows[0].first_weight is not None:
        canvas.box(LEFT, canvas.y + 2, 22, 9, BLUE)
        _key_text(canvas, _("After revisions"))
    _ranking_key(canvas, rows)
    return canvas


def groups_chart(dossier: Dossier, question: int | None, width: int = PHONE) -> Canvas:
    """Draw each stakeholder group's weights for a question, or for None a whole hierarchy's."""
    subject = _("Stakeholder groups")
    if question is None:
        canvas = _titled(dossier.title, subject, label(dossier), is_firm(dossier), width)
    else:
        canvas = _question_canvas(dossier, question, subject, width)
    rows = ranking(dossier) if question is None else standings(dossier, question)
    views = [view for view in group_views(dossier, question) if view.weights][:MOST_GROUPS]
    if not (rows and views):
        canvas.paragraph(_("No stakeholder group has a ranking to show."))
        return canvas
    colours = criterion_colours(view.group for view in views)
    group_name = canvas.labels([view.label for view in views])
    for view in views:
        canvas.box(LEFT, canvas.y + 2, 22, 9, colours[view.group])
        size = ngettext("{n} expert", "{n} experts", view.experts)
        _key_text(canvas, f"{group_name[view.label]} · {size}", most_lines=2)
    canvas.line([LEFT + 11] * 2, [canvas.y + 1, canvas.y + 13], INK, 1.2)
    _key_text(canvas, _("Whole panel"))
    canvas.y += 6
    shown, name = rows[: MOST_BARS // 2], canvas.labels([row.item for row in rows])
    top = max(rows[0].weight, *(view.weights[row.item] for view in views for row in shown))
    scale = (canvas.span - 44) / top
    for row in shown:
        _name_row(canvas, name[row.item], percent(row.weight), len(shown))
        start = canvas.y
        for view in views:
            weight = view.weights[row.item]
            canvas.box(canvas.start, canvas.y + 1, scale * weight, 9, colours[view.group])
            canvas.text(canvas.end, canvas.y - 1.5, percent(weight), _NOTE, MUTED, align="right")
            canvas.y += 12
        canvas.line([canvas.start + scale * row.weight] * 2, [start, canvas.y], INK, 1.2)
        _end_row(canvas, shown)
    _rest(canvas, rows[len(shown) :])
    for sentence in stakeholder_findings(views)[1:]:
        canvas.paragraph(sentence, _NOTE, MUTED, most_lines=6)
    return canvas


def overall_chart(dossier: Dossier, width: int = PHONE) -> Canvas:
    """Draw the heaviest leaf items of a hierarchy, each split by top criterion."""
    result = overall(dossier)
    canvas = _titled(
        dossier.title,
        _("Points") if result.synthesis.scores else _("Overall weights"),
        label(dossier),
        is_firm(dossier),
        width,
    )
    if not (rows := result.standings):
        canvas.paragraph(findings(dossier, {})[0].text)
        return canvas
    colours = criterion_colours(result.top_criteria)
    pieces = [[(part, colours[top]) for top, part in row.parts.items()] for row in rows]
    _headline(canvas, findings(dossier, {})[0].text)
    _bars(canvas, rows, list(result.synthesis.overall), pieces)
    _ranking_key(canvas, rows)
    canvas.y += 4
    canvas.paragraph(_("Colours show where each weight comes from:"), _NOTE, MUTED)
    canvas.y += 3
    lines = legend(result.top_criteria)
    name = canvas.labels([criterion for criterion, _weight, _colour in lines])
    for criterion, weight, colour in lines:
        canvas.box(LEFT, canvas.y + 2, 22, 9, colour)
        _key_text(canvas, f"{name[criterion]} · {percent(weight)}", most_lines=2)
    return canvas


def agreement_chart(dossier: Dossier, question: int, width: int = PHONE) -> Canvas:
    """Draw each item's index against the threshold, with a trail of the earlier rounds."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(dossier, question, _("Agreement"), width)
    if all(row.agreement is None for row in rows):
        return _without_figures(canvas, latest)
    if len(rows) > MOST_BARS:
        rows = sorted(rows, key=lambda row: row.agreement or 0)[:MOST_BARS]
        canvas.paragraph(_("Only the least agreed items are shown."), _NOTE, MUTED)
    threshold = latest.options.threshold
    name = canvas.labels(latest.items)
    canvas.keep_for_figures(160)

    def x_of(index: float) -> float:
        return canvas.start + 5 + (canvas.span - 10) * index

    _agreement_axis(canvas, x_of(threshold), threshold)
    for row in rows:
        earlier, index = row.earlier_agreement, row.agreement
        if index is None:
            _name_row(canvas, name[row.item], _("not measured"), len(rows))
            _end_row(canvas, rows)
            continue
        mark = "✗" if row.position in latest.disputed else "✓"
        _name_row(canvas, name[row.item], f"{index_in_words(index, threshold)} {mark}", len(rows))
        y, xs = canvas.y + 5, [x_of(each) for each in (*earlier, index)]
        colour = AMBER if row.position in latest.disputed else GREEN
        canvas.box(canvas.start, y - 4, canvas.span, 8, FAINT)
        canvas.box(x_of(threshold), y - 4, canvas.end - x_of(threshold), 8, PALE_GREEN)
        canvas.line([x_of(threshold)] * 2, [y - 6, y + 6], INK, 1.2)
        canvas.line(xs, [y] * len(xs), MUTED, 1.2)
        for x in xs[:-1]:
            canvas.dot(x, y, MUTED, hollow=True)
        canvas.dot(xs[-1], y, colour, 9)
        canvas.y += 10
        _end_row(canvas, rows)
    if any(row.earlier_agreement for row in rows):
        canvas.dot(LEFT + 11, canvas.y + 7, MUTED, hollow=True)
        _key_text(canvas, _("Earlier results"))
        canvas.dot(LEFT + 11, canvas.y + 7, INK, 9)
        _key_text(canvas, round_label(dossier.last_tally))
    canvas.y += 2
    canvas.paragraph(
        _("0 means scattered views and 1 one view. Every item must pass the line."), _NOTE, MUTED
    )
    return canvas


def spectra_chart(dossier: Dossier, question: int, width: int = PHONE) -> Canvas:
    """Draw how the estimates of each item's weight are spread, on one shared axis."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(dossier, question, _("Spread of estimates"), width)
    if not rows:
        return _without_figures(canvas, latest)
    if not latest.spectra:
        canvas.paragraph(_("This picture was erased with an expert's answers."))
        return canvas
    rows, rest = rows[:MOST_BARS], rows[MOST_BARS:]
    step = latest.spectra[0].step
    positions = [position for spectrum in latest.spectra for position in spectrum.positions]
    low, high = min(positions) - 1.5 * step, max(positions) + 1.5 * step
    ticks = _spectrum_ticks(latest, low, high)
    height = 34 if len(rows) <= _FEW_ROWS else 20

    def x_of(position: float) -> float:
        return canvas.start + canvas.span * (position - low) / (high - low)

    def axis() -> None:
        for at, text in ticks:
            canvas.text(x_of(at), canvas.y, text, _NOTE, MUTED, align="center")
        canvas.y += 18

    name = canvas.labels(latest.items)
    axis()
    for row in rows:
        index = "" if row.agreement is None else index_text(row.agreement, latest.options.threshold)
        _name_row(canvas, name[row.item], index, len(rows))
        spectrum, floor = latest.spectra[row.position], canvas.y + height
        disputed = row.agreement is not None and row.position in latest.disputed
        for position, _label in ticks:
            canvas.line([x_of(position)] * 2, [canvas.y, floor], FAINT)
        thick = max(0.88 * canvas.span * step / (high - low), 1)
        for position, share in zip(spectrum.positions, spectrum.shares, strict=True):
            tall = max(height * share / max(spectrum.shares), 0.8)
            canvas.box(
                x_of(position) - thick / 2, floor - tall, thick, tall, AMBER if disputed else BLUE
            )
        canvas.line([canvas.start, canvas.end], [floor, floor], MUTED, 0.6)
        canvas.y = max(floor, canvas.reserved) + 6
    axis()
    _rest(canvas, rest)
    canvas.paragraph(
        _("Across: the item's weight.")
        if latest.options.method == "paper"
        else _("Across: the item's weight as a multiple of a typical item's."),
        _NOTE,
        MUTED,
    )
    canvas.paragraph(
        _(
            "Every way of combining an expert's answers gives one estimate. One narrow peak "
            "means agreement, which the figure on the right measures from 0 to 1."
        ),
        _NOTE,
        MUTED,
        most_lines=6,
    )
    return canvas


def ranking_svg(dossier: Dossier) -> str:
    """Draw the answer of the whole study for a page."""
    if dossier.is_hierarchy:
        return overall_chart(dossier, PAGE).svg()
    return ranking_chart(dossier, 0, PAGE).svg()


def _headline(canvas: Canvas, text: str) -> None:
    canvas.paragraph(text, most_lines=8)
    canvas.y += 10


def _bars(
    canvas: Canvas,
    rows: Sequence[Ranked],
    items: Sequence[str],
    pieces: Sequence[Sequence[tuple[float, str]]],
) -> None:
    """Draw each row's bar from its `pieces`: parts of its weight, with their colours."""
    shown, name = rows[:MOST_BARS], canvas.labels(items)
    figures = [row.shown for row in shown]
    top = max(max(each.value, each.first_or_only, *each.interval or ()) for each in figures) or 1
    if figures[0].first is not None:
        canvas.keep_for_figures(110)

    def x_of(value: float) -> float:
        return canvas.start + canvas.span * value / top

    for position, (row, figure) in enumerate(zip(shown, figures, strict=True)):
        if position and row.tier != shown[position - 1].tier:
            canvas.line([LEFT, canvas.right], [canvas.y] * 2, MUTED, 0.6)
            canvas.y += 6
        before = "" if figure.first is None else figure_text(row, figure.first)
        _name_row(canvas, name[row.item], figure_text(row), len(shown), before)
        x = canvas.start
        for part, colour in pieces[position] if row.weight else ():
            length = canvas.span * figure.value / top * part / row.weight
            canvas.box(x, canvas.y, length, 9, colour)
            x += length
        canvas.y += 9
        if figure.interval or before:
            canvas.y += 5
            if figure.interval:
                _whisker(canvas, x_of(figure.interval[0]), x_of(figure.interval[1]), canvas.y)
            if before:
                canvas.dot(x_of(figure.first_or_only), canvas.y, INK, hollow=True)
            canvas.y += 2
        _end_row(canvas, shown)
    _rest(canvas, rows[MOST_BARS:])


def _rest(canvas: Canvas, rows: Sequence[Ranked]) -> None:
    if rows and rows[0].points:
        canvas.paragraph(ngettext("…and {n} more", "…and {n} more", len(rows)), colour=MUTED)
    elif rows:
        more = ngettext(
            "{n} more item weighs {weight}.",
            "{n} more items weigh {weight} together.",
            len(rows),
            weight=percent(sum(row.weight for row in rows)),
        )
        canvas.paragraph(more, colour=MUTED)
        canvas.y += 4


def _spectrum_ticks(analysis: Analysis, low: float, high: float) -> list[tuple[float, str]]:
    if analysis.options.method == "paper":
        step = next(s for s in (1, 2, 5, 10, 20, 50, 100) if 100 * (high - low) / s <= 7)
        ticks = [(n / 100, percent(n / 100, 0)) for n in range(0, 101, step)]
    else:
        stride = ceil((high - low) / log(2) / 6)
        powers = range(-6 * stride, 7 * stride, stride)
        ticks = [(n * log(2), f"×{2**n}" if n >= 0 else f"×1/{2**-n}") for n in powers]
    margin = (high - low) / 30  # a label is centred on its tick, and must stay in the picture
    return [(at, text) for at, text in ticks if low + margin <= at <= high - margin]


def _titled(title: str, subject: str, verdict: str, agreed: bool, width: int) -> Canvas:
    canvas = Canvas(f"{title}: {subject}", width)
    canvas.paragraph(subject, 11, MUTED)
    canvas.y += 2
    canvas.paragraph(title, 15, bold=True, most_lines=3)
    canvas.y += 2
    canvas.paragraph(verdict, 11.5, GREEN if agreed else AMBER, bold=True)
    canvas.y += 10
    return canvas


def _question_canvas(dossier: Dossier, question: int, subject: str, width: int) -> Canvas:
    latest = dossier.latest(question)
    experts = ngettext("{n} expert", "{n} experts", len(latest.counted) + latest.erased)
    return _titled(
        latest.title,
        f"{subject} · {experts} · {round_label(dossier.last_tally)}",
        question_label(dossier, question) if dossier.is_hierarchy else label(dossier),
        dossier.agreed_beyond_luck(question) if dossier.is_hierarchy else is_firm(dossier),
        width,
    )


def _without_figures(canvas: Canvas, analysis: Analysis) -> Canvas:
    canvas.paragraph(agreement_findings(analysis)[0], most_lines=12)
    return canvas


def _name_row(canvas: Canvas, name: str, figure: str, rows: int, before: str = "") -> None:
    """Write an item's name and its figure, after the figure that it had `before`."""
    top = canvas.y
    canvas.text(canvas.right, top, figure, bold=True, align="right")
    right = canvas.right - text_width(figure, 12, bold=True) - 4
    if before:
        canvas.text(right, top + 12 - _NOTE, f"{before} →", _NOTE, MUTED, align="right")
        right -= text_width(f"{before} →", _NOTE)
    most_lines = 3 if rows <= _FEW_ROWS else 2
    if canvas.is_page:
        canvas.paragraph(name, right=canvas.start - 10, most_lines=most_lines)
        canvas.reserved, canvas.y = canvas.y, top + 2
    else:
        canvas.paragraph(name, first_line_end=right - 8, most_lines=most_lines)
        canvas.y += 2


def _end_row(canvas: Canvas, rows: Sized) -> None:
    canvas.y = max(canvas.y, canvas.reserved) + (12 if len(rows) <= _FEW_ROWS else 7)


def _whisker(canvas: Canvas, start: float, end: float, y: float) -> None:
    canvas.line([start, end], [y, y], INK, 1)
    for x in (start, end):
        canvas.line([x, x], [y - 2.5, y + 2.5], INK, 1)


def _key_text(canvas: Canvas, text: str, most_lines: int = 3) -> None:
    canvas.paragraph(text, _NOTE, MUTED, left=LEFT + 30, most_lines=most_lines)
    canvas.y += 2


def _ranking_key(canvas: Canvas, rows: Sequence[Ranked]) -> None:
    revised, ranged = rows[0].first_weight is not None, rows[0].interval is not None
    if rows[0].tier != rows[:MOST_BARS][-1].tier:
        canvas.line([LEFT, LEFT + 22], [canvas.y + 7] * 2, MUTED, 0.6)
        _key_text(canvas, _("Between tiers. Within one, the order is open."))
    if ranged:
        _whisker(canvas, LEFT, LEFT + 22, canvas.y + 7)
    if revised:
        canvas.dot(LEFT + 11, canvas.y + 7, INK, hollow=True)
    level = percent(LEVEL, 0)
    if revised and ranged:
        _key_text(canvas, _("First answers, with their {level} range", level=level))
    elif revised:
        _key_text(canvas, _("First answers"))
    elif ranged:
        _key_text(canvas, _("{level} range for a far larger panel like this one", level=level))


def _agreement_axis(canvas: Canvas, x: float, threshold: float) -> None:
    if 0.1 < threshold < 0.9:  # else the threshold's figure takes the place of an end's
        canvas.text(canvas.start, canvas.y, "0", _NOTE, MUTED)
        canvas.text(canvas.end, canvas.y, "1", _NOTE, MUTED, align="right")
    canvas.text(x, canvas.y, number(threshold, 4), _NOTE, bold=True, align="center")
    canvas.y += 15
    canvas.line([canvas.start, canvas.end], [canvas.y] * 2, MUTED, 0.6)
    canvas.line([x, x], [canvas.y - 1, canvas.y + 3], INK, 1.2)
    canvas.y += 8
