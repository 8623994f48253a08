"""What an expert gets back: their own ranking, and at the end the panel's beside it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from handlers.screens import rankings
from handlers.screens.answering import answer_in_words, step_button
from handlers.screens.parts import Button, Page, Screen, bold, button, italic, rows_of, shortened
from locales import _
from reports.order import places
from reports.outcome import Ranked
from reports.sentences.phrases import percent, points
from rounds.counts.own_view import OwnRanking
from rounds.forms.form import Form, Step
from rounds.forms.sections import Section

ROWS_A_PAGE = 12


@dataclass(frozen=True)
class _Block:
    """As much of one ranking as goes on a page: its places and items."""

    ranking: OwnRanking
    rows: Sequence[tuple[int, str]]


def ranking(form: Form, lists: Sequence[OwnRanking], number: int, now: datetime) -> Screen:
    study, page = form.study, Page(_pages(lists), number, 1)
    lines: list[str | None] = [bold(_("Your ranking in “{title}”", title=study.title))]
    changeable: list[tuple[Section, str]] = []
    for block in (block for blocks in page.entries for block in blocks):
        own, section = block.ranking, block.ranking.section
        heading = section.question.title if section else _("Overall")
        lines += ["", bold(heading) if len(form.sections) > 1 or len(lists) > 1 else None]
        lines += [None if own.is_whole else _("Only among these:"), *_lines(block)]
        lines.append(italic(_("Figures are points out of 100.")) if own.in_points else None)
        if section and section.changeable and form.accepts(now):
            judged = section.question.present_items
            changeable += [(section, item) for _place, item in block.rows if item in judged]
    buttons = _item_buttons(form, changeable)
    if not lists:
        hint = _("You have not answered anything yet.")
    elif buttons:
        hint = _("This follows from your answers alone. Does it look wrong? Tap an item.")
    else:
        hint = _("Your figures follow from your answers alone.")
    return Screen(
        [*lines, "", hint, page.caption],
        [*rows_of(buttons, 2), page.turners("own_ranking", form.expert.id), [_way_back(form)]],
    )


def answers_about(form: Form, section: Section, item: int, number: int, now: datetime) -> Screen:
    """List the answers behind one item's place, each of which can be changed."""
    items = section.question.items
    page = Page([Step(section, *pair) for pair in section.answers if item in pair], number)
    lines = [f"{place}. {answer_in_words(step)}" for place, step in page.numbered()]
    buttons = [
        [
            step_button(
                f"{place}. {shortened(items[step.a + step.b - item], 30)}", "pair", form, step
            )
        ]
        for place, step in page.numbered()
        if section.changeable and form.accepts(now)
    ]
    hint = _("Tap one to change it.") if buttons else _("These cannot be changed now.")
    return Screen(
        [bold(_("Your answers about {item}", item=items[item])), *lines, "", hint, page.caption],
        [
            *buttons,
            page.turners("own_item", form.expert.id, section.question.id, item),
            [button(_("My ranking"), "own_ranking", form.expert.id, 0)],
        ],
    )


def final_ranking(form: Form, rows: Sequence[Ranked], number: int) -> Screen:
    page = Page(rankings.plain(rows, len(rows)), number, rankings.A_PAGE)
    return Screen(
        [bold(form.study.title), "", *page.entries, "", page.caption],
        [page.turners("final_ranking", form.study.id), [_way_back(form)]],
    )


def _way_back(form: Form) -> Button:
    return button(_("Back"), "resume", form.expert.id)


def _pages(lists: Sequence[OwnRanking]) -> list[list[_Block]]:
    """Keep each ranking on one page, unless it is longer than that."""
    pages: list[list[_Block]] = []
    for own in lists:
        rows = sorted(_places(own.own).items(), key=lambda row: row[1])
        for start in range(0, len(rows), ROWS_A_PAGE):
            block = _Block(
                own, [(place, item) for item, place in rows[start : start + ROWS_A_PAGE]]
            )
            if not pages or sum(len(each.rows) for each in (*pages[-1], block)) > ROWS_A_PAGE:
                pages.append([])
            pages[-1].append(block)
    return pages


def _lines(block: _Block) -> Iterator[str]:
    own = block.ranking
    show, panels_places = points if own.in_points else percent, _places(own.panel)
    for place, item in block.rows:
        # A share of only some of the items cannot be set beside a share of them all.
        has_figure = own.is_whole or own.in_points
        line = f"{place}. {item}" + (f" — {show(own.own[item])}" if has_figure else "")
        if item in own.panel:
            theirs = {"figure": show(own.panel[item]), "place": panels_places[item]}
            line += " " + _("(panel: {figure}, place {place})", **theirs)
        yield line


def _places(figures: dict[str, float]) -> dict[str, int]:
    return dict(zip(figures, places(list(figures.values())), strict=True))


def _item_buttons(form: Form, items: Sequence[tuple[Section, str]]) -> list[Button]:
    """An alternative that stands under several criteria needs the criterion on its button."""
    uses, buttons = Counter(item for _section, item in items), []
    for section, item in items:
        question = section.question
        position = question.positions[question.present_items.index(item)]
        both = f"{shortened(item, 11)} · {shortened(question.title, 9)}"
        label = both if uses[item] > 1 else shortened(item, 20)
        buttons.append(button(label, "own_item", form.expert.id, question.id, position, 0))
    return buttons
