"""Joining a score sheet to files of comparisons, and weighting the criteria that none compares."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from engine.hierarchy import leaves_of
from engine.names import folded, term
from engine.panel import Question
from files.reading import FileError, Imported
from files.reading.words import listed
from files.shares import GivenShare
from locales import _


def with_ratings(compared: Imported, sheet: Imported) -> Imported:
    """Return both as one study, in which names are spelt as in `compared`."""
    names = {term(name): name for q in compared.questions for name in (q.title, *q.items)}
    people = {folded(e.key): e for question in compared.questions for e in question.experts}

    def respelt(question: Question) -> Question:
        known = ((each, people.get(folded(each.key), each)) for each in question.experts)
        return replace(
            question,
            title=names.get(term(question.title), question.title),
            items=tuple(names.get(term(item), item) for item in question.items),
            experts=tuple(
                replace(e, key=same.key, group=e.group or same.group) for e, same in known
            ),
        )

    rated = {question.title: question for question in map(respelt, sheet.questions)}
    if twice := [question.title for question in compared.questions if question.title in rated]:
        raise FileError(_("{names} is both compared and rated. Keep one.", names=listed(twice)))
    if compared.options and sheet.options and compared.options != sheet.options:
        raise FileError(_("The files ask for different methods or settings."))
    return replace(
        compared,
        questions=(*compared.questions, *rated.values()),
        layout="mixed",
        options=compared.options or sheet.options,
    )


def equal_shares(
    given: Sequence[GivenShare], lists: Mapping[str, Sequence[str]], rated: Collection[str]
) -> list[GivenShare]:
    """Divide what the `given` weights leave among the criteria that no list holds.

    That is done only beside `rated` ones, and only if no file compares criteria.
    """
    held = {term(item) for title, own in lists.items() for item in own if item != title}
    held |= {term(each.criterion) for each in given if each.parent}
    tops = [title for title in lists if term(title) not in held]
    loose = [title for title in tops if title in rated]
    if not loose or len(lists) < 2:
        return []
    shares = {term(each.criterion): each.share or 0 for each in given}
    free = [title for title in tops if term(title) not in shares]
    alternatives = set(leaves_of({title: lists[title] for title in loose}))
    if any(alternatives.isdisjoint(lists[title]) for title in free):
        if strays := [title for title in loose if title in free]:
            raise FileError(
                _(
                    "The score sheet has {names}, which nobody compared with the other criteria. "
                    "Check the spelling, or give each a fixed weight.",
                    names=listed(strays),
                )
            )
        return []
    rest = 1 - sum(shares.get(term(title), 0) for title in tops)
    return (
        [GivenShare(title, rest / len(free)) for title in free]
        if len(free) > 1 and rest > 1e-9
        else []
    )
