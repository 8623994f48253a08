import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rounds.refusal import Refusal
from rounds.typed.outline import parse_outline

TREE = {"Goal": ["Cost", "Quality"], "Cost": ["Rent", "Power"]}


@pytest.mark.parametrize(
    "body",
    [
        "Cost\n  Rent\n  Power\nQuality",
        "Cost\n\tRent\n\tPower\nQuality",
        "Cost\n Rent\n Power\nQuality",
        "Cost\n\u00a0\u00a0Rent\n\u00a0\u00a0Power\nQuality ",
        "Cost\n- Rent\n– Power\nQuality",
        "Cost\n-Rent\n-Power\nQuality",
        "- Cost\n-- Rent\n— Power\n- Quality",
        "• Cost\n◦ Rent\n◦ Power\n•Quality",
        "* Cost\n    * Rent\n    * Power\n* Quality",
        "1. Cost\n1.1 Rent\n1.2. Power\n2) Quality",
        "1 Cost\n1.1 Rent\n1.2 Power\n2 Quality",
        "1.Cost\na) Rent\nb) Power\n2.Quality",
        "\r\nCriteria:\r\n\r\nCost\r\n- Rent\r\n - Power\r\n Quality",
        "Cost:\n- Rent\n- Power\nQuality",
    ],
)
def test_outlines_as_people_type_them(body):
    assert parse_outline(f"Goal\n{body}").questions == TREE


@pytest.mark.parametrize(
    "names",
    [
        ["2.5 GHz", "5 GHz", "2.4 GHz"],
        ["1 day", "2 days", "3 days"],
        ["-5 °C", "+5 °C", "*x_y*"],
        ["A. Smith", "B. Jones", "Other"],
        ["Ratio: 1:2", "a|b"],
        ["1.0", "1.1", "2.0"],
        ["Windows 8", "10", "11."],
    ],
)
def test_names_that_look_like_markers_are_kept(names):
    assert parse_outline("\n".join(["Goal", *names])).questions == {"Goal": names}


@pytest.mark.parametrize("section", ["Alternatives:\n- X | Near\n- Y", "альтернативи: X | Near, Y"])
def test_alternatives_go_under_each_lowest_criterion(section):
    outline = parse_outline(f"Goal\nCost\n- Rent\n- Power\nQuality\n{section}")
    assert outline.questions == TREE | {name: ["X", "Y"] for name in ("Rent", "Power", "Quality")}
    assert outline.descriptions == {"X": "Near"}


def nested(levels):
    return "\n".join("  " * level + f"{name}{level}" for level in range(levels) for name in "AB")


def test_five_levels_are_allowed():
    assert len(parse_outline(f"Goal\n{nested(5)}").questions) == 5


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("A", "at least two items"),
        ("A\n\n- Only\nB", "Line 4: “Only” is alone under “A”"),
        ("A\nB\na", "Line 4: “a” already stands on line 2"),
        ("A\n- Goal\n- C\nB", "Line 3: “Goal” is the title too"),
        ("A\n      B\n      C\n   D\nE", "Line 5: Its indent"),
        ("A\n\u200d\u200e", "Line 3: The text is empty"),
        ("A\nSkip", "Line 3: “Skip” is a word that answers use"),
        ("A\n" + "x" * 101, "Line 3: .* the limit is 100"),
        ("\n".join(f"Item {n}" for n in range(201)), "Line 202: Too many items"),
        (nested(6), "Line 12: Too many levels"),
        ("A\nB\nAlternatives:\nX", "Line 5: “X” is alone"),
        ("A\nB\nAlternatives:", "Line 4: No alternatives"),
    ],
)
def test_a_mistake_is_named_with_its_line(body, message):
    with pytest.raises(Refusal, match=message):
        parse_outline(f"Goal\n{body}")


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.text(" \t-•1.2)ab|:", max_size=7), max_size=9))
def test_any_text_gives_a_sound_outline_or_a_refusal(lines):
    try:
        outline = parse_outline("\n".join(lines))
    except Refusal:
        return
    assert all(2 <= len(set(items)) == len(items) for items in outline.questions.values())
