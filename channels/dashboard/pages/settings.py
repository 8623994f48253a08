"""The settings, drawn from the model that declares them."""

from typing import NamedTuple

from channels.dashboard.forms import beside, whole_number
from channels.dashboard.visit import Done, Visit
from locales import _
from models import Study
from rounds.design import settings
from rounds.design.setting_model import Group
from rounds.design.settings import Option

RARE = (Group.ROUNDS, Group.METHOD)
TYPED = "typed"
"""The choice that stands for a value of the moderator's own."""


class Field(NamedTuple):
    option: Option
    choices: list[tuple[str, str]]
    chosen: str
    typed: str


def groups_of(study: Study) -> list[tuple[Group, bool, list[Field]]]:
    """Return each group, whether it is rare, and its settings."""
    fields = [_field(option, study) for option in settings.options_for(study)]
    groups = sorted(Group, key=lambda group: group in RARE)
    return [(g, g in RARE, [f for f in fields if f.option.group is g]) for g in groups]


def save(visit: Visit, study: Study) -> Done:
    form, present = visit.form, dict[str, str]()
    fields = [_field(option, study) for option in settings.options_for(study)]
    for field in fields:
        name = f"set.{field.option.name}"
        present |= {name: field.chosen, f"{name}.{TYPED}": field.typed}
    changes = form.changes(present)
    for field in fields:
        option, name = field.option, f"set.{field.option.name}"
        is_typed, own = form[name] == TYPED, f"{name}.{TYPED}"
        if name in changes or (is_typed and own in changes):
            with beside(own if is_typed else name):
                value = (
                    option.parse(form[own])
                    if is_typed
                    else option.choice_at(whole_number(form[name]))
                )
                settings.change_settings(visit, study, {option.name: value})
    return Done(_("Saved."), section="settings")


def _field(option: Option, study: Study) -> Field:
    value = option.value(study)
    offered = option.choices
    if value in option.shown.choices():  # perhaps one that is no longer offered
        offered = offered | {value: option.in_words(value)}
    choices = [(str(option.position_of(each)), label) for each, label in offered.items()]
    if option.takes_text or value not in offered:
        choices.append((TYPED, _("Type your own…")))
    if value in offered:
        return Field(option, choices, str(option.position_of(value)), "")
    return Field(option, choices, TYPED, option.in_words(value))
