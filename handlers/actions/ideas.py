"""The moderator sorts what the experts have proposed."""

from itertools import chain

from handlers import navigation
from handlers.screens import editing
from handlers.screens import ideas as screens
from handlers.screens.parts import PAGE_SIZE
from handlers.visit import Visit
from locales import _
from models import Study
from rounds.design import sorting
from rounds.design.ideas import Idea, idea_by_number, most_alike, shown_ideas


def list_ideas(visit: Visit, study: Study, page: int) -> None:
    visit.show(screens.sorting(study, shown_ideas(visit.session, study), page))


def show_idea(visit: Visit, study: Study, number: int) -> None:
    idea = idea_by_number(visit.session, study, number)
    visit.show(
        screens.idea(study, idea, _page_of(shown_ideas(visit.session, study), idea.key, number))
    )


def sift(visit: Visit, study: Study, number: int, dropped: int) -> None:
    sorting.set_dropped(visit, study, [number], dropped=bool(dropped))
    _list_around(visit, study, "", number)


def ask_wording(visit: Visit, study: Study, number: int) -> None:
    idea = idea_by_number(visit.session, study, number)
    visit.expect("reword", study.id, number)
    present = " | ".join(filter(None, (idea.name, idea.description)))
    prompt = _("Type the new wording. Text after {bar} is its description.", bar="|")
    visit.show(editing.ask_text(prompt, present))


def take_wording(visit: Visit, study: Study, number: int) -> None:
    name, bar, description = visit.text.partition("|")
    sorting.reword(visit, study, number, name, description if bar else None)
    show_idea(visit, study, number)


def choose_duplicate(visit: Visit, study: Study, number: int, page: int) -> None:
    idea = idea_by_number(visit.session, study, number)
    others = most_alike(idea, shown_ideas(visit.session, study))
    visit.show(screens.merging(study, idea, others, page))


def merge(visit: Visit, study: Study, number: int, other: int) -> None:
    sorting.merge(visit, study, number, [other])
    show_idea(visit, study, number)


def split(visit: Visit, study: Study, number: int) -> None:
    key = idea_by_number(visit.session, study, number).key
    sorting.split(visit, study, number)
    _list_around(visit, study, key, number)


def adopt(visit: Visit, study: Study, below: int, same: int | None = None) -> None:
    if same is None and (names := sorting.namesakes(visit.session, study)):
        visit.show(screens.ask_whether_same(study, names))
    else:
        sorting.adopt_ideas(visit, study, below=bool(below), same=bool(same))
        visit.show(navigation.status(visit, study))


def _list_around(visit: Visit, study: Study, key: str, number: int) -> None:
    ideas = shown_ideas(visit.session, study)
    visit.show(screens.sorting(study, ideas, _page_of(ideas, key, number)))


def _page_of(ideas: list[Idea], key: str, number: int) -> int:
    """Find the idea by its number, or what is left of it by its key."""
    numbered = (at for at, idea in enumerate(ideas) if idea.number == number)
    keyed = (at for at, idea in enumerate(ideas) if idea.key == key)
    return next(chain(numbered, keyed), 0) // PAGE_SIZE
