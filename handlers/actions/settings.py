"""Changing a study's settings."""

from handlers import announcements
from handlers.screens import settings
from handlers.screens.settings import Option
from handlers.visit import Visit
from models import Study
from rounds.design.settings import change_setting
from rounds.refusal import Outdated


def show_settings(visit: Visit, study: Study) -> None:
    visit.show(settings.overview(study))


def show_option(visit: Visit, study: Study, index: int) -> None:
    option = _option(index)
    if option.parse:
        visit.expect("option", study.id, index)
    visit.show(settings.one_option(study, index, option))


def choose(visit: Visit, study: Study, index: int, position: int) -> None:
    option = _option(index)
    if position >= len(option.choices):
        raise Outdated
    _change(visit, study, option, list(option.choices)[position])


def take_value(visit: Visit, study: Study, index: int) -> None:
    option = _option(index)
    assert option.parse
    _change(visit, study, option, option.parse(visit.text))


def _change(visit: Visit, study: Study, option: Option, value: object) -> None:
    news = change_setting(visit.session, study, option.column, value, visit.now)
    announcements.announce(visit, study, news)
    visit.toast = f"{option.label}: {option.shown(study)}"
    show_settings(visit, study)


def _option(index: int) -> Option:
    everything = settings.all_options()
    if index >= len(everything):
        raise Outdated
    return everything[index]
