"""The record, in the reader's language and the study's time zone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from engine.record import Change, Event
from handlers.screens.parts import Screen, button, shortened, when
from handlers.screens.rankings import more
from locales import _
from models import Study
from reports.sentences.record import change_sentence
from rounds.design.settings import OPTIONS

LISTED = 8
LONGEST_LINE = 400


def in_words(study: Study, event: Event) -> Event:
    """Return it with the settings and times that the record stores as they are shown."""
    return replace(event, change=_worded(study, event.change))


def changed(study: Study, who: str, changes: Sequence[Change], names: Mapping[str, str]) -> Screen:
    sentences = (change_sentence(_worded(study, each), names) for each in changes[:LISTED])
    lines = [f"• {shortened(sentence, LONGEST_LINE)}" for sentence in sentences]
    return Screen(
        [
            _("{name} has changed “{title}”:", name=who, title=study.title),
            *lines,
            *more(len(changes) - LISTED),
        ],
        [[button(_("Status"), "status", study.id)]],
    )


def _worded(study: Study, change: Change) -> Change:
    ends = change.before, change.after
    match change.kind:
        case "deadline" | "scheduled":
            before, after = (x and when(datetime.fromisoformat(str(x)), study.zone) for x in ends)
        case "reworded":
            before, after = (OPTIONS["wording"].in_words(x) for x in ends)
        case "option":
            option = OPTIONS[change.subject]
            change = replace(change, subject=option.label)
            is_list = isinstance(option.value(study), tuple)
            before, after = (
                option.in_words(tuple(filter(None, [x])) if is_list else x) for x in ends
            )
        case _:
            return change
    return replace(change, before=before, after=after)
