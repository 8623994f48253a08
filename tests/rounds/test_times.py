from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from rounds.refusal import Refusal
from rounds.typed.times import parse_time, parse_zone

KYIV = ZoneInfo("Europe/Kyiv")
NOW = datetime(2026, 12, 20, 12, tzinfo=KYIV).astimezone(UTC)  # a Sunday


def read(text, now=NOW):
    return [f"{moment.astimezone(KYIV):%Y-%m-%d %H:%M%z}" for moment in parse_time(text, now, KYIV)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3d", "2026-12-23 12:00"),
        ("in 1 day 6 hours", "2026-12-21 18:00"),
        ("90m", "2026-12-20 13:30"),
        ("1.5h", "2026-12-20 13:30"),
        ("через 2 дні", "2026-12-22 12:00"),
        ("Friday 18:00", "2026-12-25 18:00"),
        ("fri at 6pm", "2026-12-25 18:00"),
        ("у п'ятницю о 18:00", "2026-12-25 18:00"),
        ("el miércoles a las 9:30", "2026-12-23 09:30"),
        ("sunday 11:00", "2026-12-27 11:00"),
        ("tomorrow 12am", "2026-12-21 00:00"),
        ("hasta el próximo viernes a las 18", "2026-12-25 18:00"),
        ("dentro de 3 días", "2026-12-23 12:00"),
        ("Tue 22 Dec 2026, 18:00", "2026-12-22 18:00"),
        ("mar 22 dic 2026, 18:00", "2026-12-22 18:00"),
        ("Mar 22 2027", "2027-03-22 23:59"),
        ("9:00", "2026-12-21 09:00"),
        ("24.12.2026 17:00", "2026-12-24 17:00"),
        ("24.12.", "2026-12-24 23:59"),
        ("5.1 10:00", "2027-01-05 10:00"),
        ("12/24/2026 5:30 pm", "2026-12-24 17:30"),
        ("24 Dec 17:00", "2026-12-24 17:00"),
        ("January 5th, 2027", "2027-01-05 23:59"),
        ("24 грудня 17:00", "2026-12-24 17:00"),
        ("2026-12-24", "2026-12-24 23:59"),
        ("2026-12-24 17:00", "2026-12-24 17:00"),
        ("2026-12-24T17:00:00Z", "2026-12-24 19:00"),
        ("2026-12-24T17:00+01:00", "2026-12-24 18:00"),
    ],
)
def test_times_as_people_type_them(text, expected):
    assert read(text) == [f"{expected}+0200"]


def test_ambiguous_times_give_both_readings():
    assert read("03/04/2027 10:00") == ["2027-03-04 10:00+0200", "2027-04-03 10:00+0300"]
    assert read("31.10.2027 03:30") == ["2027-10-31 03:30+0300", "2027-10-31 03:30+0200"]


def test_days_follow_the_wall_clock_and_hours_the_stopwatch():
    eve = datetime(2027, 3, 27, 12, tzinfo=KYIV)
    assert read("1d", eve) == ["2027-03-28 12:00+0300"]
    assert read("20h", eve) == ["2027-03-28 09:00+0300"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("19.12.2026 17:00", "in the past"),
        ("19.12", "in the past"),
        ("today 11:00", "in the past"),
        ("28.03.2027 03:30", "does not exist"),
        ("24.12.2099", "ten years"),
        *((text, "could not read") for text in ("", "0d", "3", "31.02.2027", "25:00", "99999w")),
        ("9999-12-31T23:59-12:00", "could not read"),
    ],
)
def test_impossible_times_are_refused(text, message):
    with pytest.raises(Refusal, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        ("new york", "America/New_York"),
        ("utc", "UTC"),
        ("Bogotá", "America/Bogota"),
        ("GMT -3", "Etc/GMT+3"),
        ("+2", "Etc/GMT-2"),
    ],
)
def test_zones_by_city_or_offset(text, zone):
    assert parse_zone(text) == zone
