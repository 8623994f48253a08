"""Choosing when a round opens and closes."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from enum import IntEnum

from handlers.screens.parts import Button, Screen, bold, button, when, zone_name
from handlers.screens.study import back_button
from locales import _
from models import Study
from rounds.typed.times import END_OF_WORK, START_OF_WORK


class Purpose(IntEnum):
    DEADLINE = 0
    OPENING = 1
    OPEN_NOW_UNTIL = 2


def ask_time(study: Study, purpose: Purpose, after: datetime) -> Screen:
    if purpose == Purpose.OPENING:
        question, hour, none = _("When should the round open?"), START_OF_WORK, _("No set time")
    else:
        question, hour, none = _("When should the round close?"), END_OF_WORK, _("No deadline")
    day = after.astimezone(study.zone).date()
    moments = [datetime.combine(day + timedelta(days), hour, study.zone) for days in (1, 2, 3, 7)]
    return Screen(
        [
            bold(question),
            _("Tap a time, or type one: 3d, friday 18:00 or 24.12.2026 17:00."),
            _("Times are in {zone}; /settings changes that.", zone=zone_name(study.zone, after)),
        ],
        [
            *([_time_button(when(m, study.zone), study, purpose, m)] for m in moments),
            [_time_button(none, study, purpose, None), back_button(study)],
        ],
    )


def which_time(study: Study, purpose: Purpose, moments: Sequence[datetime]) -> Screen:
    labels = [when(moment, study.zone) for moment in moments]
    if len(set(labels)) < len(labels):  # the hour that the clocks repeat
        offsets = (f"UTC{moment.astimezone(study.zone):%z}" for moment in moments)
        labels = [f"{offset} · {label}" for offset, label in zip(offsets, labels, strict=True)]
    rows = [[_time_button(t, study, purpose, m)] for t, m in zip(labels, moments, strict=True)]
    return Screen(
        [_("That can be read in two ways. Which do you mean?")], [*rows, [back_button(study)]]
    )


def _time_button(label: str, study: Study, purpose: Purpose, moment: datetime | None) -> Button:
    minutes = int(moment.timestamp()) // 60 if moment else 0
    return button(label, "time", study.id, study.round_number, purpose, minutes)
