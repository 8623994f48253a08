"""A moderator chooses what is rated and on which scale, and what a screening keeps."""

from engine.ratings.scale import RatingScale
from handlers import navigation
from handlers.records import dossier_of
from handlers.screens import points, scales, screening
from handlers.screens.parts import PAGE_SIZE
from handlers.visit import Visit
from locales import _
from models import Question, Study
from reports.ratings import passing, screening_order
from rounds.counts.results import Results, latest
from rounds.design import rating, stored_scales
from rounds.refusal import Outdated
from rounds.typed.levels import read_levels


def list_criteria(visit: Visit, study: Study, page: int) -> None:
    visit.show(scales.criteria(study, page))


def show_scales(visit: Visit, study: Study, key: int) -> None:
    visit.show(scales.choice(study, key, _rows(study, key)))


def choose_scale(visit: Visit, study: Study, key: int, place: int) -> None:
    if place >= len(scales.STOCK_SCALES):
        raise Outdated
    _set(visit, study, key, scales.STOCK_SCALES[place])


def ask_levels(visit: Visit, study: Study, key: int) -> None:
    visit.expect("levels", study.id, key)
    visit.show(scales.ask_levels(_rows(study, key)))


def take_levels(visit: Visit, study: Study, key: int) -> None:
    _set(visit, study, key, read_levels(visit.text))


def show_points(visit: Visit, study: Study, page: int) -> None:
    found = latest(visit.session, study)
    if found is None or not found.synthesis.scores:
        raise Outdated
    visit.show(points.by_criterion(study, dossier_of(study, found), page))


def show_cut(visit: Visit, study: Study, count: int) -> None:
    """Without a `count`, the items that pass are proposed."""
    found = _screening(visit, study)
    rows = screening_order(found.analyses[0])
    count = min(max(2, count or len(passing(rows))), len(rows))
    visit.show(screening.cut(study, found, rows, count))


def compare_kept(visit: Visit, study: Study, tally: int, count: int) -> None:
    found = _screening(visit, study)
    if found.tally.number != tally:
        raise Outdated
    kept = [row.item for row in screening_order(found.analyses[0])[:count]]
    draft = rating.compare_kept(visit, study, kept, visit.installation)
    news = _("Here is the draft with the kept items, and the same panel.")
    visit.show(navigation.status(visit, draft).below(news))


def _screening(visit: Visit, study: Study) -> Results:
    found = latest(visit.session, study)
    if found is None or not screening.is_screening(study, found):
        raise Outdated
    return found


def _set(visit: Visit, study: Study, key: int, scale: RatingScale | None) -> None:
    rating.set_scale(visit, study, _rows(study, key), scale)
    if key == scales.ALL:
        visit.show(navigation.status(visit, study))
    else:
        place = [row.id for row in stored_scales.rateable(study)].index(key)
        list_criteria(visit, study, place // PAGE_SIZE)


def _rows(study: Study, key: int) -> list[Question]:
    rows = [row for row in stored_scales.rateable(study) if key in (scales.ALL, row.id)]
    if not rows:
        raise Outdated
    return rows
