"""Reading and changing a study's settings, which `setting_model` declares."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from engine.record import Change
from locales import _
from models import Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.counts.basis import present_settings
from rounds.design.corrections import record_correction
from rounds.design.setting_model import Group, Settings, Shown
from rounds.panel import has_answers, require_running
from rounds.people import anonymity
from rounds.refusal import Outdated, Refusal
from rounds.running import reminders

_SHAPE_REMINDERS = ("time_zone", "reminder_hours", "reminder_limit", "quiet_hours")


@dataclass(frozen=True)
class Option:
    """One setting, as a screen or a form needs it."""

    name: str
    shown: Shown
    limits: tuple[float, float] | None
    """The least and the most, for a number."""

    @property
    def number(self) -> int:
        return self.shown.number

    @property
    def group(self) -> Group:
        return self.shown.group

    @property
    def label(self) -> str:
        return self.shown.label()

    @property
    def explanation(self) -> str:
        return self.shown.explanation()

    @property
    def choices(self) -> dict[Any, str]:
        """The values to offer, with their labels."""
        known = self.shown.choices()
        return {value: known[value] for value in self.shown.offered or known}

    @property
    def takes_text(self) -> bool:
        return self.shown.parse is not None

    def position_of(self, choice: object) -> int:
        return list(self.shown.choices()).index(choice)

    def choice_at(self, position: int) -> object:
        known = list(self.shown.choices())
        if not 0 <= position < len(known):
            raise Outdated
        return known[position]

    def parse(self, text: str) -> object:
        """Return the value that was typed, for `change_settings` to check."""
        if self.shown.parse is None:
            raise self.refusal()
        return self.shown.parse(text)

    def value(self, study: Study) -> object:
        stored = getattr(study, self.name)
        return tuple(stored) if isinstance(stored, list | tuple) else stored

    def in_words(self, value: object) -> str:
        return self.shown.choices().get(value) or self.shown.display(value)

    def is_default(self, study: Study) -> bool:
        default = Study.__table__.c[self.name].default
        return self.value(study) in (getattr(default, "arg", None), ())

    def refusal(self) -> Refusal:
        if self.limits is None:
            choices = ", ".join(self.choices.values())
            return Refusal(_("“{name}” can be: {choices}.", name=self.label, choices=choices))
        least, most = map(self.shown.display, self.limits)
        return Refusal(
            _("“{name}” can be from {least} to {most}.", name=self.label, least=least, most=most)
        )


def _option(name: str) -> Option:
    marks = Settings.model_fields[name].metadata
    bounds = [getattr(mark, end) for end in ("ge", "le") for mark in marks if hasattr(mark, end)]
    shown = next(mark for mark in marks if isinstance(mark, Shown))
    return Option(name, shown, (bounds[0], bounds[1]) if bounds else None)


OPTIONS = {name: _option(name) for name in Settings.model_fields}


def options_for(study: Study) -> list[Option]:
    """Return those that mean something in this study."""
    return [option for option in OPTIONS.values() if option.shown.applies(study)]


def option_by_number(number: int) -> Option:
    for option in OPTIONS.values():
        if option.number == number:
            return option
    raise Outdated


def change_settings(act: Act, study: Study, changes: Mapping[str, object]) -> None:
    """Set the fields of `Settings` that `changes` names."""
    access.require_moderator(act, study)
    require_running(study)
    for name, value in _validated(changes).items():
        before = getattr(study, name)
        if name == "hides_names":
            anonymity.check_switch(act.session, study, hidden=bool(value))
        elif name == "minutes" and value != before:
            _require_even_limit(act, study)
        setattr(study, name, value)
        if name in _SHAPE_REMINDERS and value != before:
            reminders.reschedule(act.session, study, act.now)
        elif name == "hides_names":
            anonymity.give_aliases(act.session, study)
        if value != (tuple(before) if isinstance(value, tuple) else before):
            _record(act, study, OPTIONS[name], before, value)
    reconcile.after_change(act, study, None if "minutes" in changes else [])


def _require_even_limit(act: Act, study: Study) -> None:
    if anonymity.is_veiled(study) and has_answers(act.session, study):
        raise Refusal(
            _(
                "Names are hidden, so the time can change only between rounds: a count of answers "
                "would show who had finished before."
            )
        )


def _record(act: Act, study: Study, option: Option, before: Any, after: Any) -> None:
    if option.name == "wording":
        record_correction(act, study, before, after)
    elif option.name in present_settings(study):
        record.append(act, study, Change("setting", None, option.name, before, after))
    else:
        ends = (", ".join(x) if isinstance(x, list | tuple) else x for x in (before, after))
        record.append(act, study, Change("option", None, option.name, *ends))


def _validated(changes: Mapping[str, object]) -> dict[str, object]:
    # One by one: what an earlier version stored must not bar the change of another setting.
    settings = Settings.model_construct()
    for name, value in changes.items():
        if name not in OPTIONS:
            raise Refusal(_("There is no setting “{name}”.", name=name))
        try:
            setattr(settings, name, value)
        except ValidationError:
            raise OPTIONS[name].refusal() from None
    return {name: getattr(settings, name) for name in changes}
