"""Finding where fixed weights belong among lists that come from files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from engine.hierarchy import leaves_of
from engine.names import term
from engine.panel import Expert, Judgement, Question, pair_of
from engine.plan import Fixed
from files.item_sheet import ItemSheet
from files.reading import FileError
from files.reading.words import listed, quoted
from files.shares import GivenShare, check_fixed
from files.sheet_fitting import new_criteria
from files.sheet_headings import without_unit
from locales import _


def fit_shares(
    given: Sequence[GivenShare], lists: Mapping[str, Sequence[str]], goal: str
) -> tuple[Fixed, ...]:
    """Return the lists that have fixed weights. Raises `FileError`.

    A criterion belongs to the parent that it names, or else to the list that holds it. One that
    only has a list of its own stands at the top, under `goal` if no other list is there.
    """
    spelling = {term(name): name for title, own in lists.items() for name in (title, *own)}
    whole = {title: list(items) for title, items in lists.items()}
    shares: dict[str, float] = {}
    named: dict[str, list[str]] = {}
    for each in given:
        if each.parent:
            spelling.setdefault(term(each.criterion), each.criterion)
        name = _known(each.criterion, spelling)
        if each.parent:
            named.setdefault(spelling.setdefault(term(each.parent), each.parent), []).append(name)
        if each.share is not None:
            shares[name] = each.share
    for parent, items in named.items():
        whole[parent] = list(dict.fromkeys([*items, *whole.get(parent, ())]))
    for name in shares:
        if sum(name in items for items in whole.values()) > 1:
            cause = _(
                "“{name}” is ranked under several criteria, so its weight cannot be fixed.",
                name=name,
            )
            raise FileError(cause)
    whole |= _top_list(whole, shares, goal)
    fixed = tuple(
        Fixed(title, tuple(items), own)
        for title, items in whole.items()
        if (own := {item: shares[item] for item in items if item in shares})
    )
    for own_list in fixed:
        check_fixed(own_list)
        unjudged = [item for item in own_list.free if item not in lists.get(own_list.parent, ())]
        if unjudged and len(own_list.free) > 1:
            raise FileError(_uncompared(unjudged))
    return fixed


def with_measured_columns(
    lists: Mapping[str, list[str]], sheet: ItemSheet, given: Sequence[GivenShare]
) -> dict[str, list[str]]:
    """Add a list for each of the sheet's criteria that nobody compared with the others."""
    spelling = {term(item): item for items in lists.values() for item in items}
    items = [spelling.get(term(item), item) for item in sheet.items]
    weighted = {term(each.criterion) for each in given}
    return dict(lists) | {
        without_unit(heading) if term(without_unit(heading)) in weighted else heading: items
        for heading in new_criteria(sheet, lists)
    }


def judged_part(question: Question, fixed: Sequence[Fixed]) -> Question | None:
    """Return it without the items whose weights are given; None if no two are left."""
    given = {item for each in fixed if each.parent == question.title for item in each.shares}
    kept = [at for at, item in enumerate(question.items) if item not in given]
    if len(kept) == len(question.items):
        return question
    index = {at: place for place, at in enumerate(kept)}
    items = tuple(question.items[at] for at in kept)
    experts = tuple(_on(expert, index) for expert in question.experts)
    return replace(question, items=items, experts=experts) if len(kept) > 1 else None


def _on(expert: Expert, index: Mapping[int, int]) -> Expert:
    def moved(judgements: Sequence[Judgement]) -> tuple[Judgement, ...]:
        kept = (each for each in judgements if each.a in index and each.b in index)
        return tuple(replace(each, a=index[each.a], b=index[each.b]) for each in kept)

    skipped = (pair_of(index[a], index[b]) for a, b in expert.skipped if a in index and b in index)
    first = expert.first_judgements
    return replace(
        expert,
        judgements=moved(expert.judgements),
        first_judgements=first and moved(first),
        skipped=frozenset(skipped),
    )


def _known(name: str, spelling: Mapping[str, str]) -> str:
    if term(name) in spelling:
        return spelling[term(name)]
    cause = _("{name} has a weight, but is not a criterion.", name=quoted(name))
    for near in get_close_matches(term(name), spelling, 1):
        cause += " " + _("Did you mean {name}?", name=quoted(spelling[near]))
    raise FileError(cause)


def _top_list(
    lists: Mapping[str, list[str]], shares: Mapping[str, float], goal: str
) -> dict[str, list[str]]:
    """Return the list that joins the criteria which have a weight and no parent, if any do."""
    items = {item for title, own in lists.items() for item in own if item != title}
    tops = [title for title in lists if title not in items]
    weighted, others = [t for t in tops if t in shares], [t for t in tops if t not in shares]
    if not weighted:
        return {}
    alternatives = set(leaves_of({title: lists[title] for title in weighted}))
    goals = [title for title in others if alternatives.isdisjoint(lists[title])]
    if len(goals) == 1:
        return {goals[0]: [*(top for top in tops if top != goals[0]), *lists[goals[0]]]}
    return {_("Study") if not goal or goal in {*lists, *items} else goal: tops}


def _uncompared(names: list[str]) -> str:
    return _(
        "Nobody compared {names} with the other criteria, so each of these needs a weight too.",
        names=listed(names),
    )
