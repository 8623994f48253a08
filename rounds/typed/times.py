"""Reading times and time zones as people type them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from babel.dates import get_day_names, get_month_names

from locales import LANGUAGES, _
from rounds.refusal import Refusal

FURTHEST = timedelta(days=3660)
END_OF_DAY = time(23, 59)
START_OF_WORK = time(9)
END_OF_WORK = time(18)

# People mix languages, so the words of all of them are always understood.
_UNITS = {
    r"m|mins?|minutes?|minutos?|хв|хвилин[иу]?": timedelta(minutes=1),
    r"h|hrs?|hours?|horas?|г|год|годин[иу]?": timedelta(hours=1),
    r"d|days?|d[ií]as?|д|дн|день|дні|днів": timedelta(days=1),
    r"w|weeks?|semanas?|тиж|тиждень|тижні|тижнів": timedelta(weeks=1),
}
_DAYS_AHEAD = {"today": 0, "hoy": 0, "сьогодні": 0, "tomorrow": 1, "mañana": 1, "завтра": 1}
_FILLERS = re.compile(
    r"\b(?:in|at|on|by|until|next|of|en|el|de|a las?|hasta|dentro|pr[oó]ximo|через|до|о|об|у|в)\b"
)
_BARE_HOUR = re.compile(r"\b(?:at|a las?|об?) (\d{1,2})$")
_UNACCENTED = str.maketrans("áéíóúã", "aeioua", ".'’ʼ")
_AMOUNT = re.compile(r"(\d{1,5}(?:[.,]\d+)?) ?([^\W\d]+) ?")
_CLOCK = re.compile(
    r"(?<![\d./-])(\d{1,2})(?::(\d\d)(?::\d\d)? ?([ap]m)?|(?:\.(\d\d))? ?([ap]m))\b"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-])(\d{1,2})(?:\2(\d{4}|\d\d))?\.?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[t ]\d\d:\d\d\S*")


def parse_duration(text: str) -> timedelta | None:
    """Return the length that `text` gives, such as ``3d`` or ``1 day 12 hours``, if any."""
    rest = " ".join(_FILLERS.sub(" ", text.lower()).split()).removeprefix("+")
    total = timedelta()
    while found := _AMOUNT.match(rest):
        unit = next((u for names, u in _UNITS.items() if re.fullmatch(names, found[2])), None)
        if unit is None:
            return None
        total += unit * float(found[1].replace(",", "."))
        rest = rest[found.end() :]
    return total if total and not rest and total <= FURTHEST else None


def later(start: datetime, length: timedelta, zone: ZoneInfo) -> datetime:
    """Add whole days by the wall clock and the rest by the stopwatch, as people mean them."""
    days = timedelta(days=length.days)
    moved = start.astimezone(zone) + days if days else start
    return moved.astimezone(UTC) + (length - days)


def parse_time(
    text: str, now: datetime, zone: ZoneInfo, default_time: time = END_OF_DAY
) -> list[datetime]:
    """Return the moments after `now` that `text` can mean; several mean that it is ambiguous."""
    if length := parse_duration(text):
        return [later(now, length, zone)]
    try:
        readings = _readings(text.lower().strip(), now, zone, default_time)
    except (ValueError, OverflowError):
        raise Refusal(
            _(
                "I could not read “{text}” as a time. Try 3d, friday 18:00 or 24.12.2026 17:00.",
                text=text[:60],
            )
        ) from None
    if not readings:
        raise Refusal(_("That time does not exist: the clocks go forward then. Choose another."))
    coming = sorted({moment for moment in readings if moment > now})
    require_future(max(readings), now)
    return coming


def require_future(moment: datetime, now: datetime) -> None:
    if moment <= now:
        raise Refusal(_("That time is in the past. Choose a later one."))
    if moment - now > FURTHEST:
        raise Refusal(_("That is more than ten years away. Check the year."))


def parse_zone(text: str) -> str:
    """Return the zone that a name (``Europe/Kyiv``), a city or an offset (``UTC+2``) means."""
    wanted = text.strip().casefold().replace(" ", "_").translate(_UNACCENTED)
    if offset := re.fullmatch(r"(?:utc|gmt)?_?([+-]\d{1,2})(?::00)?", wanted):
        wanted = f"etc/gmt{-int(offset[1]):+}"  # these zones' names have the sign reversed
    for name in sorted(available_timezones(), key=lambda name: (len(name), name)):
        if wanted in (name.casefold(), name.rpartition("/")[2].casefold()):
            return name
    raise Refusal(
        _("I do not know that time zone. Try a large city in Latin letters, such as Madrid.")
    )


def _readings(text: str, now: datetime, zone: ZoneInfo, default_time: time) -> list[datetime]:
    if _ISO.fullmatch(text):
        exact = datetime.fromisoformat(text.upper())
        return [exact.astimezone(UTC)] if exact.tzinfo else _on_wall_clock(exact, zone)
    clock, text = default_time, _BARE_HOUR.sub(r"\1:00", text)
    if found := _CLOCK.search(text):
        hour, half = int(found[1]), found[3] or found[5]
        if half and not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + 12 * (half == "pm") if half else hour
        clock = time(hour, int(found[2] or found[4] or 0))
        text = text.replace(found[0], " ")
    words = _FILLERS.sub(" ", text).replace(",", " ").split()
    if not (words or found):
        raise ValueError
    local = now.astimezone(zone)
    days = _days(words, local.date(), passed_today=clock <= local.time())
    return [m for day in days for m in _on_wall_clock(datetime.combine(day, clock), zone)]


def _days(words: list[str], today: date, *, passed_today: bool) -> list[date]:
    earliest = today + timedelta(days=passed_today)
    text = " ".join(words)
    if not words:
        return [earliest]
    if text in _DAYS_AHEAD:
        return [today + timedelta(days=_DAYS_AHEAD[text])]
    if (weekday := _weekdays().get(_plain(text))) is not None:
        return [earliest + timedelta(days=(weekday - earliest.weekday()) % 7)]
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return [date.fromisoformat(text)]
    if found := _NUMERIC_DATE.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        # With dots the day comes first everywhere; with slashes it depends on the country.
        orders = [(first, second)] if found[2] == "." else [(first, second), (second, first)]
        return _dates(orders, found[4], today)
    if len(words) > 2 and _plain(words[0]) in _weekdays() and not words[2].isdecimal():
        return _days(words[1:], today, passed_today=passed_today)  # as the bot writes a date
    months = [_months()[_plain(word)] for word in words if _plain(word) in _months()]
    numbers = re.findall(r"\d+", text)
    if len(months) == 1 and len(numbers) == len(words) - 1 and len(numbers) in (1, 2):
        return _dates([(int(numbers[0]), months[0])], "".join(numbers[1:]), today)
    raise ValueError


def _dates(orders: Iterable[tuple[int, int]], year: str | None, today: date) -> list[date]:
    dates = []
    for day, month in orders:
        with suppress(ValueError):
            if year:
                dates.append(date(int(year) + 2000 * (len(year) == 2), month, day))
            else:
                # A date just gone is a slip to refuse, not a wish to wait for a year.
                long_gone = (today - date(today.year, month, min(day, 28))).days > 60
                dates.append(date(today.year + long_gone, month, day))
    if not dates:
        raise ValueError
    return dates


def _on_wall_clock(wall: datetime, zone: ZoneInfo) -> list[datetime]:
    """Return when the clocks show `wall`: once as a rule, twice or never as they change."""
    moments = {wall.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1)}
    return [m for m in moments if m.astimezone(zone).replace(tzinfo=None) == wall]


def _plain(word: str) -> str:
    # The last two turn Ukrainian "in Friday" forms into the names that Babel lists.
    word = word.lower().translate(_UNACCENTED)
    return re.sub("у$", "а", re.sub("ю$", "я", word))


@cache
def _weekdays() -> dict[str, int]:
    return {
        _plain(name): weekday
        for language in LANGUAGES
        for width in ("wide", "abbreviated")
        for weekday, name in get_day_names(width, locale=language).items()
    }


@cache
def _months() -> dict[str, int]:
    return {
        _plain(name): month
        for language in LANGUAGES
        for width in ("wide", "abbreviated")
        for month, name in get_month_names(width, locale=language).items()
    }
