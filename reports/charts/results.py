"""Pictures for the chat, as PNG.

Each item's name stands above its marks, so that a long name costs height, of which a phone has
plenty, and not width. Every function is safe to call from several threads.
"""

from collections.abc import Sequence, Sized
from math import ceil, log

from engine.quality.certainty import LEVEL
from engine.results import Analysis
from locales import _, ngettext
from reports.charts.canvas import LEFT, RIGHT, Canvas, labels, text_width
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
from reports.outcome import Ranked, overall, ranking, standings
from reports.sentences.phrases import (
    agreement_findings,
    index_in_words,
    index_text,
    number,
    percent,
)
from reports.sentences.record import round_label
from reports.sentences.settled import settled_sentence
from reports.sentences.stakeholders import MOST_GROUPS, group_views, stakeholder_findings
from reports.sentences.summary import answer, question_label, status

MOST_BARS = 20
_FEW_ROWS = 8
"""More rows are drawn tighter: Telegram shrinks a tall picture, and its letters with it."""
_SPAN = RIGHT - LEFT
_NOTE = 10.5


def ranking_chart(dossier: Dossier, question: int) -> bytes:
    """Draw the weights as bars. An interval hangs on the first answers' weight, under the bar."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(dossier, question, _("Weights"))
    if not rows:
        return _without_figures(canvas, latest)
    _bars(canvas, rows, latest.items, [[(row.weight, BLUE)] for row in rows])
    if rows[0].first_weight is not None:
        canvas.box(LEFT, canvas.y + 2, 22, 9, BLUE)
        _key_text(canvas, _("Weight after revisions"))
    _ranking_key(canvas, rows)
    return canvas.png()


def groups_chart(dossier: Dossier, question: int | None) -> bytes:
    """Draw each stakeholder group's weights for a question, or for None a whole hierarchy's."""
    subject = _("Stakeholder groups")
    if question is None:
        canvas = _titled(dossier.title, subject, status(dossier), dossier.agreed_beyond_luck())
    else:
        canvas = _question_canvas(dossier, question, subject)
    rows = ranking(dossier) if question is None else standings(dossier, question)
    views = [view for view in group_views(dossier, question) if view.weights][:MOST_GROUPS]
    if not (rows and views):
        canvas.paragraph(_("No stakeholder group has a ranking to show."))
        return canvas.png()
    colours = criterion_colours(view.group for view in views)
    group_name = labels([view.label for view in views])
    for view in views:
        canvas.box(LEFT, canvas.y + 2, 22, 9, colours[view.group])
        size = ngettext("{n} expert", "{n} experts", view.experts)
        _key_text(canvas, f"{group_name[view.label]} · {size}", most_lines=2)
    canvas.line([LEFT + 11] * 2, [canvas.y + 1, canvas.y + 13], INK, 1.2)
    _key_text(canvas, _("Whole panel"))
    canvas.y += 6
    shown, name = rows[: MOST_BARS // 2], labels([row.item for row in rows])
    top = max(rows[0].weight, *(view.weights[row.item] for view in views for row in shown))
    scale = (_SPAN - 44) / top
    for row in shown:
        _name_row(canvas, name[row.item], percent(row.weight), len(shown))
        start = canvas.y
        for view in views:
            weight = view.weights[row.item]
            canvas.box(LEFT, canvas.y + 1, scale * weight, 9, colours[view.group])
            canvas.text(RIGHT, canvas.y - 1.5, percent(weight), _NOTE, MUTED, align="right")
            canvas.y += 12
        canvas.line([LEFT + scale * row.weight] * 2, [start, canvas.y], INK, 1.2)
        canvas.y += _gap(shown)
    _rest(canvas, rows[len(shown) :])
    for sentence in stakeholder_findings(views)[1:]:
        canvas.paragraph(sentence, _NOTE, MUTED, most_lines=6)
    return canvas.png()


def overall_chart(dossier: Dossier) -> bytes:
    """Draw the heaviest leaf items of a hierarchy, each split by top criterion."""
    result = overall(dossier)
    canvas = _titled(
        dossier.title, _("Overall weights"), status(dossier), dossier.agreed_beyond_luck()
    )
    if not (rows := result.standings):
        canvas.paragraph(answer(dossier)[0])
        return canvas.png()
    colours = criterion_colours(result.top_criteria)
    pieces = [[(part, colours[top]) for top, part in row.parts.items()] for row in rows]
    _bars(canvas, rows, list(result.synthesis.overall), pieces)
    _ranking_key(canvas, rows)
    canvas.y += 4
    canvas.paragraph(_("Colours show where each weight comes from:"), _NOTE, MUTED)
    canvas.y += 3
    lines = legend(result.top_criteria)
    name = labels([criterion for criterion, _weight, _colour in lines])
    for criterion, weight, colour in lines:
        canvas.box(LEFT, canvas.y + 2, 22, 9, colour)
        _key_text(canvas, f"{name[criterion]} · {percent(weight)}", most_lines=2)
    return canvas.png()


def agreement_chart(dossier: Dossier, question: int) -> bytes:
    """Draw each item's index against the threshold, with a trail of the earlier rounds."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(dossier, question, _("Agreement"))
    if all(row.agreement is None for row in rows):
        return _without_figures(canvas, latest)
    if len(rows) > MOST_BARS:
        rows = sorted(rows, key=lambda row: row.agreement or 0)[:MOST_BARS]
        canvas.paragraph(_("Only the least agreed items are shown."), _NOTE, MUTED)
    threshold = latest.options.threshold
    name = labels(latest.items)

    def x_of(index: float) -> float:
        return LEFT + 5 + (_SPAN - 10) * index

    _agreement_axis(canvas, x_of(threshold), threshold)
    for row in rows:
        earlier, index = row.earlier_agreement, row.agreement
        if index is None:
            _name_row(canvas, name[row.item], _("not measured"), len(rows))
            canvas.y += _gap(rows)
            continue
        mark = "✗" if row.position in latest.disputed else "✓"
        _name_row(canvas, name[row.item], f"{index_in_words(index)} {mark}", len(rows))
        y, xs = canvas.y + 5, [x_of(each) for each in (*earlier, index)]
        colour = AMBER if row.position in latest.disputed else GREEN
        canvas.box(LEFT, y - 4, _SPAN, 8, FAINT)
        canvas.box(x_of(threshold), y - 4, RIGHT - x_of(threshold), 8, PALE_GREEN)
        canvas.line([x_of(threshold)] * 2, [y - 6, y + 6], INK, 1.2)
        canvas.line(xs, [y] * len(xs), MUTED, 1.2)
        for x in xs[:-1]:
            canvas.dot(x, y, MUTED, hollow=True)
        canvas.dot(xs[-1], y, colour, 9)
        canvas.y += 10 + _gap(rows)
    if any(row.earlier_agreement for row in rows):
        canvas.dot(LEFT + 11, canvas.y + 7, MUTED, hollow=True)
        _key_text(canvas, _("Earlier results"))
        canvas.dot(LEFT + 11, canvas.y + 7, INK, 9)
        _key_text(canvas, round_label(dossier.last_tally))
    canvas.y += 2
    canvas.paragraph(
        _("0 means scattered views and 1 one view. Every item must pass the line."), _NOTE, MUTED
    )
    return canvas.png()


def spectra_chart(dossier: Dossier, question: int) -> bytes:
    """Draw how the estimates of each item's weight are spread, on one shared axis."""
    latest, rows = dossier.latest(question), standings(dossier, question)
    canvas = _question_canvas(dossier, question, _("Spread of estimates"))
    if not rows:
        return _without_figures(canvas, latest)
    if not latest.spectra:
        canvas.paragraph(_("This picture was erased with an expert's answers."))
        return canvas.png()
    rows, rest = rows[:MOST_BARS], rows[MOST_BARS:]
    step = latest.spectra[0].step
    positions = [position for spectrum in latest.spectra for position in spectrum.positions]
    low, high = min(positions) - 1.5 * step, max(positions) + 1.5 * step
    ticks = _spectrum_ticks(latest, low, high)
    height = 34 if len(rows) <= _FEW_ROWS else 20

    def x_of(position: float) -> float:
        return LEFT + _SPAN * (position - low) / (high - low)

    def axis() -> None:
        for position, label in ticks:
            canvas.text(x_of(position), canvas.y, label, _NOTE, MUTED, align="center")
        canvas.y += 18

    name = labels(latest.items)
    axis()
    for row in rows:
        index = "" if row.agreement is None else index_text(row.agreement)
        _name_row(canvas, name[row.item], index, len(rows))
        spectrum, floor = latest.spectra[row.position], canvas.y + height
        disputed = row.agreement is not None and row.position in latest.disputed
        for position, _label in ticks:
            canvas.line([x_of(position)] * 2, [canvas.y, floor], FAINT)
        width = max(0.88 * _SPAN * step / (high - low), 1)
        for position, share in zip(spectrum.positions, spectrum.shares, strict=True):
            tall = max(height * share / max(spectrum.shares), 0.8)
            canvas.box(
                x_of(position) - width / 2, floor - tall, width, tall, AMBER if disputed else BLUE
            )
        canvas.line([LEFT, RIGHT], [floor, floor], MUTED, 0.6)
        canvas.y = floor + 6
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
    return canvas.png()


def _bars(
    canvas: Canvas,
    rows: Sequence[Ranked],
    items: Sequence[str],
    pieces: Sequence[Sequence[tuple[float, str]]],
) -> None:
    """Draw what is settled, and each row's bar from its `pieces`: weights with their colours."""
    if settled := settled_sentence(rows):
        canvas.paragraph(settled, most_lines=8)
        canvas.y += 10
    shown, name = rows[:MOST_BARS], labels(items)
    top = max(max(row.weight, row.first_or_only_weight, *row.interval or ()) for row in shown)
    for position, row in enumerate(shown):
        if position and row.tier != shown[position - 1].tier:
            canvas.line([LEFT, RIGHT], [canvas.y] * 2, MUTED, 0.6)
            canvas.y += 6
        before = "" if row.first_weight is None else percent(row.first_weight)
        _name_row(canvas, name[row.item], percent(row.weight), len(shown), before)
        x = float(LEFT)
        for part, colour in pieces[position]:
            canvas.box(x, canvas.y, _SPAN * part / top, 9, colour)
            x += _SPAN * part / top
        canvas.y += 9
        if row.interval or before:
            canvas.y += 5
            if row.interval:
                low, high = row.interval
                _whisker(canvas, LEFT + _SPAN * low / top, LEFT + _SPAN * high / top, canvas.y)
            if before:
                x = LEFT + _SPAN * row.first_or_only_weight / top
                canvas.dot(x, canvas.y, INK, hollow=True)
            canvas.y += 2
        canvas.y += _gap(shown)
    _rest(canvas, rows[MOST_BARS:])


def _rest(canvas: Canvas, rows: Sequence[Ranked]) -> None:
    if rows:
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
    return [(at, label) for at, label in ticks if low + margin <= at <= high - margin]


def _titled(title: str, subject: str, label: str, agreed: bool) -> Canvas:
    canvas = Canvas()
    canvas.paragraph(subject, 11, MUTED)
    canvas.y += 2
    canvas.paragraph(title, 15, bold=True, most_lines=3)
    canvas.y += 2
    canvas.paragraph(label, 11.5, GREEN if agreed else AMBER, bold=True)
    canvas.y += 10
    return canvas


def _question_canvas(dossier: Dossier, question: int, subject: str) -> Canvas:
    latest = dossier.latest(question)
    experts = ngettext("{n} expert", "{n} experts", len(latest.counted) + latest.erased)
    return _titled(
        latest.title,
        f"{subject} · {experts} · {round_label(dossier.last_tally)}",
        question_label(dossier, question),
        dossier.agreed_beyond_luck(question),
    )


def _without_figures(canvas: Canvas, analysis: Analysis) -> bytes:
    canvas.paragraph(agreement_findings(analysis)[0], most_lines=12)
    return canvas.png()


def _name_row(canvas: Canvas, name: str, figure: str, rows: int, before: str = "") -> None:
    """Write an item's name and its figure, after the figure that it had `before`."""
    canvas.text(RIGHT, canvas.y, figure, bold=True, align="right")
    right = RIGHT - text_width(figure, 12, bold=True) - 4
    if before:
        canvas.text(right, canvas.y + 12 - _NOTE, f"{before} →", _NOTE, MUTED, align="right")
        right -= text_width(f"{before} →", _NOTE)
    canvas.paragraph(name, first_line_end=right - 8, most_lines=3 if rows <= _FEW_ROWS else 2)
    canvas.y += 2


def _gap(rows: Sized) -> float:
    return 12 if len(rows) <= _FEW_ROWS else 7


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
        canvas.text(LEFT, canvas.y, "0", _NOTE, MUTED)
        canvas.text(RIGHT, canvas.y, "1", _NOTE, MUTED, align="right")
    canvas.text(x, canvas.y, number(threshold, 3), _NOTE, bold=True, align="center")
    canvas.y += 15
    canvas.line([LEFT, RIGHT], [canvas.y] * 2, MUTED, 0.6)
    canvas.line([x, x], [canvas.y - 1, canvas.y + 3], INK, 1.2)
    canvas.y += 8
