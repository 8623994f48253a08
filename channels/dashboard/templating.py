"""The report's Jinja environment, with the dashboard's templates and helpers beside its own."""

from datetime import datetime
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

import segno
from babel.dates import format_datetime
from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from channels.dashboard import forms, progress
from files.amounts import amount
from handlers.screens.parts import when
from handlers.screens.study import state_label
from locales import current_language


@cache
def environment() -> Environment:
    # A bot whose dashboard nobody opens never pays for importing the charts.
    from reports.formats import templating

    loaders = [PackageLoader("channels.dashboard"), PackageLoader("reports")]
    found = templating.environment().overlay(loader=ChoiceLoader(loaders), auto_reload=False)
    found.filters = {**found.filters, "zip": lambda one, other: list(zip(one, other, strict=True))}
    found.globals = {
        **found.globals,
        "amount": amount,
        "mark": forms.mark,
        "qr_code": qr_code,
        "short_time": _short_time,
        "state_label": state_label,
        "tone_of": progress.tone_of,
        "when": when,
    }
    return found


@lru_cache(64)
def qr_code(link: str) -> Markup:
    """It holds only squares, whatever the link says."""
    drawing = segno.make_qr(link, error="m").svg_inline(omitsize=True, border=4)
    return Markup(drawing)  # noqa: S704


def _short_time(moment: datetime, zone: ZoneInfo) -> str:
    return format_datetime(moment, "d MMM, HH:mm", tzinfo=zone, locale=current_language())
