"""What exports call the experts: names that tell them apart, or aliases."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import TypeVar

from engine.names import folded, mentions
from engine.panel import Expert
from engine.record import Change, Event
from engine.results import Analysis, ExpertFigures
from locales import _
from reports.dossier import Dossier, Tally
from reports.sentences.stakeholders import FEWEST_SHOWN, without_small_groups

Member = TypeVar("Member", Expert, ExpertFigures)


def distinct_names(dossier: Dossier) -> dict[str, str]:
    """Return every expert's name by key; namesakes become "Ann", "Ann (2)" and so on."""
    given = {key: dossier.names.get(key, key) for key in _keys(dossier)}
    # A made-up "Ann (2)" must not take the name of someone who is really called that.
    reserved = {folded(name) for name in given.values()}
    used: set[str] = set()
    names = {}
    for key, given_name in given.items():
        name = given_name if given_name.strip() else _("Expert")
        if folded(name) in used:
            numbered = (f"{name} ({n})" for n in count(2))
            name = next(free for free in numbered if folded(free) not in reserved)
        used.add(folded(name))
        reserved.add(folded(name))
        names[key] = name
    return names


def with_aliases(dossier: Dossier) -> Dossier:
    """Return the dossier with "Expert 1", "Expert 2", ... for every name and every key.

    Names in reasons, the purpose and the items' descriptions are blanked out too. A
    stakeholder group of fewer than three loses its name and its figures.
    """
    keys = dict.fromkeys(_keys(dossier))
    alias = {key: _("Expert {number}", number=n) for n, key in enumerate(keys, 1)}
    groups = _group_aliases(dossier)
    mention, blank = _mention_pattern(dossier), _("[name]")
    return replace(
        dossier,
        names={name: name for name in alias.values()},
        questions=tuple(
            replace(question, experts=tuple(_aliased(e, alias, groups) for e in question.experts))
            for question in dossier.questions
        ),
        rounds=tuple(_aliased_round(closed, alias, groups) for closed in dossier.rounds),
        uncounted_changes=_aliased_changes(dossier.uncounted_changes, alias),
        record=tuple(_aliased_event(event, alias, mention) for event in dossier.record),
        purpose=mention.sub(blank, dossier.purpose),
        descriptions={
            item: mention.sub(blank, text) for item, text in dossier.descriptions.items()
        },
        entries=tuple(replace(entry, expert=alias[entry.expert]) for entry in dossier.entries),
        reasons=tuple(
            replace(reason, expert=alias[reason.expert], text=mention.sub(blank, reason.text))
            for reason in dossier.reasons
        ),
    )


def _keys(dossier: Dossier) -> Iterator[str]:
    """Yield every key in the dossier, with repeats."""
    yield from dossier.names
    for question in dossier.questions:
        yield from (expert.key for expert in question.experts)
    for closed in dossier.rounds:
        yield from (change.expert for change in closed.changes if change.expert)
        for analysis in (*closed.analyses, *closed.first_views):
            yield from (expert.key for expert in analysis.experts)
            yield from (revision.expert for revision in analysis.revisions)
            yield from (pair.expert for pair in analysis.joining_pairs)
    yield from (change.expert for change in dossier.uncounted_changes if change.expert)
    yield from (event.change.expert for event in dossier.record if event.change.expert)
    yield from (entry.expert for entry in dossier.entries)
    yield from (reason.expert for reason in dossier.reasons)


def _mention_pattern(dossier: Dossier) -> re.Pattern[str]:
    items = (item for q in range(len(dossier.questions)) for item in dossier.items_ever(q))
    return mentions((dossier.names.get(key, key) for key in _keys(dossier)), items)


def _group_aliases(dossier: Dossier) -> dict[str, str]:
    """Return a number for each stakeholder group whose name would point to one or two people."""
    panels: list[Iterable[Expert | ExpertFigures]] = [
        [expert for expert in question.experts if expert.judgements]
        for question in dossier.questions
    ]
    panels += [analysis.experts for closed in dossier.rounds for analysis in closed.analyses]
    sizes = [Counter(expert.group for expert in panel) for panel in panels]
    named = dict.fromkeys(e.group for question in dossier.questions for e in question.experts)
    named |= dict.fromkeys(group for counts in sizes for group in counts)
    small = [g for g in named if g and max(counts[g] for counts in sizes) < FEWEST_SHOWN]
    numbered = (_("Group {number}", number=n) for n in count(1))
    return dict(zip(small, (name for name in numbered if name not in named), strict=False))


def _aliased(expert: Member, alias: Mapping[str, str], groups: Mapping[str, str]) -> Member:
    return replace(expert, key=alias[expert.key], group=groups.get(expert.group, expert.group))


def _aliased_round(closed: Tally, alias: Mapping[str, str], groups: Mapping[str, str]) -> Tally:
    return replace(
        closed,
        analyses=tuple(_rekeyed(each, alias, groups) for each in closed.analyses),
        first_views=tuple(_rekeyed(each, alias, groups) for each in closed.first_views),
        changes=_aliased_changes(closed.changes, alias),
    )


def _aliased_changes(changes: Iterable[Change], alias: Mapping[str, str]) -> tuple[Change, ...]:
    return tuple(replace(each, expert=each.expert and alias[each.expert]) for each in changes)


def _aliased_event(event: Event, alias: Mapping[str, str], mention: re.Pattern[str]) -> Event:
    """A moderator may be an expert too, and a briefing may name anybody."""
    (change,) = _aliased_changes([event.change], alias)
    if change.kind == "reworded":
        before, after = (mention.sub(_("[name]"), str(x)) for x in (change.before, change.after))
        change = replace(change, before=before, after=after)
    return replace(event, change=change, by=event.by and "")


def _rekeyed(analysis: Analysis, alias: Mapping[str, str], groups: Mapping[str, str]) -> Analysis:
    certainty = analysis.certainty
    if certainty:
        pivotal = {alias[key]: item for key, item in certainty.pivotal.items()}
        certainty = replace(certainty, pivotal=pivotal)
    return replace(
        without_small_groups(analysis),
        certainty=certainty,
        experts=tuple(_aliased(expert, alias, groups) for expert in analysis.experts),
        camps=tuple(tuple(alias[key] for key in camp) for camp in analysis.camps),
        revisions=tuple(replace(each, expert=alias[each.expert]) for each in analysis.revisions),
        joining_pairs=tuple(
            replace(pair, expert=alias[pair.expert]) for pair in analysis.joining_pairs
        ),
    )
