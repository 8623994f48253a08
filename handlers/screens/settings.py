"""A study's settings, as `rounds.design.setting_model` declares them."""

from handlers.screens.parts import Button, Screen, bold, button, rows_of, shortened, ticked
from handlers.screens.study import back_button
from locales import _
from models import Study
from rounds.design.settings import OPTIONS, Option, options_for


def overview(study: Study) -> Screen:
    listed = options_for(study)
    return Screen(
        [
            bold(_("Settings of “{title}”", title=study.title)),
            *(shortened(stated(study, each), 100) for each in listed if not each.is_default(study)),
            _("The rest are as usual. Tap one to see or change it."),
        ],
        [
            *rows_of([option_button(study, option.name) for option in listed], 2),
            [button(_("Team"), "team", study.id), back_button(study)],
        ],
    )


def one_option(study: Study, option: Option) -> Screen:
    present, about = option.value(study), (study.id, option.number)
    choices = [
        button(ticked(label, value == present), "choose", *about, option.position_of(value))
        for value, label in option.choices.items()
    ]
    return Screen(
        [bold(stated(study, option)), option.explanation],
        [
            *rows_of(choices, 3 if len(choices) == 3 else 2),
            [button(_("Back"), "settings", study.id)],
        ],
    )


def stated(study: Study, option: Option) -> str:
    return f"{option.label}: {option.in_words(option.value(study))}"


def option_button(study: Study, name: str) -> Button:
    return button(OPTIONS[name].label, "option", study.id, OPTIONS[name].number)


def wording_in_words(wording: str) -> str:
    return OPTIONS["wording"].in_words(wording)
