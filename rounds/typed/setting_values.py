"""The values of settings, as people type them and as they are written back."""

import re
from collections.abc import Sequence
from datetime import timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from babel.numbers import format_decimal, format_percent

from engine.names import term
from locales import _, current_language, ngettext
from rounds.limits import MAX_NAME, checked
from rounds.refusal import Refusal
from rounds.typed.times import parse_duration, parse_zone

HOURS_IN_A_DAY = 24
LONGEST_HOURS = 90 * HOURS_IN_A_DAY
MOST_GROUPS = 12


def parse_figure(text: str) -> float | str:
    """Text that is no number is returned as it is, for the setting to refuse with its range."""
    return float(text.replace(",", ".")) if re.fullmatch(r"\d*[.,]?\d+", text) else text


def parse_count(text: str) -> object:
    return int(text) if text.isdecimal() and len(text) < 10 else text


def parse_minutes(text: str) -> object:
    """Take a count, with or without its unit. None is no limit."""
    if text.casefold() in ("0", "off", _("Off").casefold(), _("No limit").casefold()):
        return None
    if text.isdecimal():
        return parse_count(text)
    if duration := parse_duration(text):
        return round(duration / timedelta(minutes=1))
    raise Refusal(_("Send whole minutes, such as 10."))


def parse_percentage(text: str) -> object:
    found = parse_figure(text.rstrip("% "))
    return found / 100 if isinstance(found, float) else found


def parse_hours(text: str) -> int:
    hours = round((parse_duration(text) or timedelta()) / timedelta(hours=1))
    if not 1 <= hours <= LONGEST_HOURS:
        raise Refusal(_("Send a length from one hour to 90 days, such as 36h or 2d."))
    return hours


def parse_span(text: str) -> str:
    found = re.fullmatch(r"(\d{1,2})(?::00)? ?[-–—] ?(\d{1,2})(?::00)?", text)
    first, last = (int(found[1]), int(found[2])) if found else (0, 0)
    if max(first, last) > HOURS_IN_A_DAY or (first - last) % HOURS_IN_A_DAY == 0:
        raise Refusal(_("Send two different whole hours, such as 23-7."))
    return f"{first % HOURS_IN_A_DAY}-{last % HOURS_IN_A_DAY}"


def parse_groups(text: str) -> list[str]:
    """Read names on lines of their own, or else between semicolons or commas."""
    separator = next((mark for mark in "\n;" if mark in text), ",")
    parts = (re.sub(r"^\s*[-•*]\s", "", part) for part in text.split(separator))
    return checked_groups([part for part in parts if part.strip()])


def checked_groups(groups: Sequence[str]) -> list[str]:
    names = {term(name): name for name in (checked(group, MAX_NAME) for group in groups)}
    if not 2 <= len(names) <= MOST_GROUPS:
        raise Refusal(_("Send 2 to {most} groups, such as: Farmers, Scientists", most=MOST_GROUPS))
    return list(names.values())


def known_zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return parse_zone(name)


def figure(value: float) -> str:
    return format_decimal(value, locale=current_language())


def percentage(share: float) -> str:
    return format_percent(share, locale=current_language())


def minutes_in_words(minutes: int | None) -> str:
    return _("{n} min", n=minutes) if minutes else _("No limit")


def hours_in_words(hours: int) -> str:
    days, rest = divmod(hours, HOURS_IN_A_DAY)
    if rest or not days:
        return ngettext("{n} hour", "{n} hours", hours)
    return ngettext("{n} day", "{n} days", days)


def zone_in_words(name: str) -> str:
    offset = re.fullmatch(r"Etc/GMT([+-]\d+)", name)
    return f"UTC{-int(offset[1]):+}" if offset else name


def span_in_words(hours: str) -> str:
    return "–".join(f"{int(hour):02}:00" for hour in hours.split("-"))
