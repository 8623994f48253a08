"""Changing a study's settings."""

from handlers.screens import settings as screens
from handlers.visit import Visit
from models import Study
from rounds.design.settings import Option, change_settings, option_by_number


def show_settings(visit: Visit, study: Study) -> None:
    visit.show(screens.overview(study))


def show_option(visit: Visit, study: Study, number: int) -> None:
    option = option_by_number(number)
    if option.takes_text:
        visit.expect("option", study.id, number)
    visit.show(screens.one_option(study, option))


def choose(visit: Visit, study: Study, number: int, position: int) -> None:
    option = option_by_number(number)
    _change(visit, study, option, option.choice_at(position))


def take_value(visit: Visit, study: Study, number: int) -> None:
    option = option_by_number(number)
    _change(visit, study, option, option.parse(visit.text))


def _change(visit: Visit, study: Study, option: Option, value: object) -> None:
    change_settings(visit, study, {option.name: value})
    visit.toast = screens.stated(study, option)
    show_settings(visit, study)
