"""What the result of a study with ratings adds: points by criterion, means and spreads."""

from handlers.screens.parts import Button, Page, Screen, bold, button, few
from handlers.screens.study import back_button
from locales import _
from models import Study
from reports.dossier import Dossier
from reports.outcome import ranking
from reports.sentences.phrases import points
from reports.tables.ratings import criterion_heading, points_by_criterion

A_PAGE = 6
MOST_CRITERIA = 12


def rating_buttons(study: Study, dossier: Dossier) -> list[Button]:
    if not dossier.synthesis.scores:
        return []
    if dossier.is_hierarchy:
        return [button(_("Points by criterion"), "points", study.id, 0)]
    return [button(_("Compare the best"), "screening", study.id, 0)] * study.lists[0].is_rated


def by_criterion(study: Study, dossier: Dossier, number: int) -> Screen:
    """A phone has no room for the table, so each of its rows is a paragraph."""
    synthesis, page = dossier.synthesis, Page(ranking(dossier), number, A_PAGE)
    table = points_by_criterion(synthesis)
    titles = dict.fromkeys(title for parts in table.values() for title in parts)
    most = few([criterion_heading(synthesis, title) for title in titles], MOST_CRITERIA)
    lines = [
        bold(study.title),
        _("The most that each criterion can give: {criteria}", criteria=most),
    ]
    for row in page.entries:
        parts = [f"{title} {points(part)}" for title, part in table[row.item].items()]
        total = bold(f"{row.place}. {row.item} — {points(synthesis.scores[row.item])}")
        lines += ["", total, few(parts, MOST_CRITERIA)]
    return Screen(
        [*lines, "", page.caption],
        [
            page.turners("points", study.id),
            [button(_("Export"), "export", study.id), back_button(study)],
        ],
    )
