"""Lists as word processors, spreadsheets, Markdown and phones produce them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rounds.refusal import Refusal
from rounds.typed.outline import read_outline
from rounds.typed.pasting import is_list, text_of_rows
from rounds.typed.pasting.guesses import Point

FLAT = {"Goal": ["Rain", "Slope", "Access"]}
TREE = {"Goal": ["Cost", "Quality"], "Cost": ["Rent", "Power"]}
DEEP = TREE | {"Rent": ["Base", "Extras"]}
BOTH = TREE | {"Quality": ["Light", "Noise"]}

PASTES = [
    (FLAT, "·\tRain\n·\tSlope\n·\tAccess"),
    (FLAT, "o\tRain\no\tSlope\no\tAccess"),
    (FLAT, "\uf0d8 Rain\n\uf0d8 Slope\n\uf0d8 Access"),
    (FLAT, "Ø\tRain\nØ\tSlope\nØ\tAccess"),
    (FLAT, "A.\tRain\nB.\tSlope\nC.\tAccess"),
    (FLAT, "(a) Rain;\n(b) Slope; and\n(c) Access."),
    (FLAT, "i. Rain\nii. Slope\niii. Access"),
    (FLAT, "- [ ] Rain\n- [x] Slope\n- [ ] Access"),
    (FLAT, "☐ Rain\n☑ Slope\n☐ Access"),
    (FLAT, "🔹 Rain\n🔹 Slope\n🔹 Access"),
    (FLAT, "1\ufe0f\u20e3 Rain\n2\ufe0f\u20e3 Slope\n3\ufe0f\u20e3 Access"),
    (FLAT, "• Rain\n- Slope\n• Access"),
    (FLAT, "```\n1. **Rain**\n2. [Slope](https://example.org)\n3. `Access`\n```"),
    (FLAT, "Rain\u2028Slope\u2028Access"),
    (FLAT, "    Rain\n    Slope\n    Access"),
    (FLAT, "\t•\tRain\n\t•\tSlope\n\t•\tAccess"),
    (FLAT, "Suppliers:\nRain\nSlope\nAccess"),
    (FLAT, "Suppliers:\n  Rain\n  Slope\n  Access"),
    (FLAT, "Suppliers\n- Rain\n- Slope\n- Access"),
    (FLAT, "These are the things that we must rank.\nRain\nSlope\nAccess"),
    (FLAT, "Hi all,\n\nPlease rank the following:\n\n1. Rain\n2. Slope\n3. Access\n\nThanks!\nAnn"),
    (FLAT, "Rain\tSlope\tAccess"),
    (FLAT, "Rain, Slope, Access"),
    (FLAT, "1\tRain\n2\tSlope\n3\tAccess"),
    (FLAT, "Item\nRain\nSlope\nAccess"),
    (FLAT, "No.\tName\tNotes\n1\tRain\tMuch\n2\tSlope\t\n3\tAccess\tEasy"),
    (
        FLAT,
        "| # | Item | Notes |\n|--|:--|---|\n| 1 | Rain | a |\n| 2 | Slope | |\n| 3 | Access | b |",
    ),
    (DEEP, "·\tCost\no\tRent\n§\tBase\n§\tExtras\no\tPower\n·\tQuality"),
    (DEEP, "· Cost\no Rent\n§ Base\n§ Extras\no Power\n· Quality"),
    (DEEP, "\uf0b7\tCost\no\tRent\n\uf0a7\tBase\n\uf0a7\tExtras\no\tPower\n\uf0b7\tQuality"),
    (DEEP, "1.\tCost\na.\tRent\ni.\tBase\nii.\tExtras\nb.\tPower\n2.\tQuality"),
    (DEEP, "I. Cost\nA. Rent\n1. Base\n2. Extras\nB. Power\nII. Quality"),
    (DEEP, "● Cost\n○ Rent\n■ Base\n■ Extras\n○ Power\n● Quality"),
    (DEEP, "1. Cost\n   1. Rent\n      1. Base\n      2. Extras\n   2. Power\n2. Quality"),
    (DEEP, "Cost\tRent\tBase\n\t\tExtras\n\tPower\nQuality"),
    (TREE, "• Cost\n- Rent\n- Power\n• Quality"),
    (TREE, "  Cost\n    Rent\n    Power\n  Quality"),
    (TREE, "We agreed on these:\nCost\n- Rent\n- Power\n\nQuality"),
    (BOTH, "Cost:\nRent\nPower\n\nQuality:\n\nLight\nNoise"),
    (BOTH, "1. Cost\nRent\nPower\n2. Quality\nLight\nNoise"),
    (TREE, "Cost\n- Rent\n- Power\nQuality"),
    (BOTH, "Cost:\nRent\nPower\nQuality:\nLight\nNoise"),
    (BOTH, "Our criteria:\nCost:\n- Rent\n- Power\nQuality:\n- Light\n- Noise"),
    (BOTH, "# Office\n\n## Cost\n- Rent\n- Power\n\n---\n## Quality\n- Light\n- Noise"),
    (BOTH, "**Cost**\nRent\nPower\n**Quality**\nLight\nNoise"),
    (BOTH, "Cost\tRent\nCost\tPower\nQuality\tLight\nQuality\tNoise"),
    (BOTH, "Criterion\tSub-criterion\nCost\tRent\n\tPower\nQuality\tLight\n\tNoise\n"),
]


@pytest.mark.parametrize(("meant", "paste"), PASTES)
def test_a_paste_is_read_as_it_was_meant(meant, paste):
    assert read_outline(paste.strip(), "Goal").outline.questions == meant
    if "\n" in paste and not paste.startswith("Item"):
        assert read_outline(f"Goal\n{paste}").outline.questions == meant


@pytest.mark.parametrize(
    "names",
    [
        ["o Porto", "o Brasil", "Lisboa"],
        ["§ 12", "§ 14"],
        ["> 5 km", "< 5 km"],
        ["🍕 Pizza", "🍜 Noodles"],
        ["Yahoo!", "Google", "Wham!"],
        ["Is it cheap?", "Is it near?", "Is it quiet?"],
        ["We should build it in the north.", "We should build it in the south."],
        ["Acme - Berlin", "Acme - Paris"],
        ["Smith, John", "Jones, Mary"],
        ["C#", "C++", "a*b**c"],
        ["I. Newton", "V. Hugo"],
    ],
)
def test_names_stay_whole(names):
    assert read_outline("\n".join(names), "Goal").outline.questions == {"Goal": names}


@pytest.mark.parametrize(
    "paste",
    [
        "Rain\tHow much falls\nSlope\t\nAccess",
        'Supplier\tDescription\nRain\t"How much\nfalls"\nSlope\nAccess',
        "Notes\tItem\tChecked\nHow much falls\tRain\tyes\n\tSlope\n\tAccess\tno",
        "Report\nExported:\ttoday\nItem\tDescription\nRain\tHow much falls\nSlope\nAccess",
        "Report\nItem\tDescription\nRain\tHow much falls\nSlope\nAccess",
        "- Rain | How much falls\n- Slope\n- Access",
    ],
)
def test_a_second_column_is_a_description(paste):
    outline = read_outline(paste, "Goal").outline
    assert (outline.questions, outline.descriptions) == (FLAT, {"Rain": "How much falls"})


@pytest.mark.parametrize(
    "paste",
    [
        "## Criteria\n- Cost\n- Quality\n## Options\n- X\n- Y",
        "- Cost\n- Quality\nAlternatives:\nX\nY",
        "Criteria\tAlternatives\nCost\tX\nQuality\tY",
        "Cost\n- X\n- Y\nQuality\n- Y\n- X",
    ],
)
def test_alternatives_in_other_layouts(paste):
    questions = read_outline(f"Goal\n{paste}").outline.questions
    assert questions == {"Goal": ["Cost", "Quality"], "Cost": ["X", "Y"], "Quality": ["X", "Y"]}


@pytest.mark.parametrize(
    ("paste", "title"),
    [
        ("- Rain\n- Slope\n- Access", ""),
        ("1. Rain\n  2. Slope\n  3. Access", ""),
        ("Rain\nSlope\nAccess", ""),
        ("Rain | Wet\nSlope\nAccess", ""),
        ("Suppliers:\nRain\nSlope\nAccess", "Suppliers"),
        ("Site\n\nRain\nSlope\nAccess", "Site"),
        ("# Site\nRain\nSlope\nAccess", "Site"),
        ("Which site?\nRain\nSlope\nAccess", "Which site?"),
        ("Dear all,\nSite\n- Rain\n- Slope\n- Access", "Site"),
    ],
)
def test_a_bare_list_keeps_its_first_item(paste, title):
    outline = read_outline(paste, title_expected=False).outline
    assert outline.questions == {title: FLAT["Goal"]}


@pytest.mark.parametrize(
    ("paste", "point", "likely", "other"),
    [
        (
            "Rain\n  Slope\n  Access",
            Point.TRIMMED,
            ["Rain", "Slope", "Access"],
            ["Slope", "Access"],
        ),
        ("Why not?\nA\nB", Point.HEADING, ["A", "B"], ["Why not?", "A", "B"]),
        ("A\nB\n\nDo nothing!", Point.CLOSING, ["A", "B"], ["A", "B", "Do nothing!"]),
        ("A: one\nB: two", Point.DESCRIPTIONS, ["A: one", "B: two"], ["A", "B"]),
    ],
)
def test_a_guess_is_owned_up_to_and_can_be_reversed(paste, point, likely, other):
    reading = read_outline(paste, "Goal")
    assert reading.outline.questions["Goal"] == likely
    assert [guess.point for guess in reading.doubts] == [point]
    assert read_outline(paste, "Goal", reversed_=point).outline.questions["Goal"] == other


def test_a_plain_list_raises_no_doubt_and_a_sure_heading_is_still_mentioned():
    assert read_outline("A\nB\nC", "Goal").doubts == []
    reading = read_outline("Suppliers:\n- A\n- B", "Goal")
    assert (reading.doubts, reading.left_out) == ([], ["Suppliers:"])


def test_a_name_under_two_criteria_is_two_things():
    text = "Cost\n- Risk | Of overruns\n- Price\nTime\n- Risk\n- Speed\nAlternatives: X, Y"
    outline = read_outline(text, "Goal").outline
    assert outline.questions["Cost"] == ["Risk (Cost)", "Price"]
    assert outline.questions["Risk (Cost)"] == outline.questions["Risk (Time)"] == ["X", "Y"]
    assert outline.descriptions == {"Risk (Cost)": "Of overruns"}
    with pytest.raises(Refusal, match=r"Line 3: .* already stands on line 2"):
        read_outline("Cost\n- Risk\n- risk\nTime\n- Risk\n- Speed", "Goal")


def test_tables_of_answers_are_no_lists():
    assert is_list(text_of_rows([("Rain", "How much\nfalls"), ("Slope",)]))
    assert not is_list(text_of_rows([("", "A", "B"), ("A", "1", "3"), ("B", "1/3", "1")]))
    assert not is_list("expert\ta\tb\tpreferred\nAnn\tRain\tSlope\tRain")


PIECES = [
    "\t",
    " ",
    "|",
    " | ",
    "- ",
    "o\t",
    "1.",
    "a",
    "B",
    ":",
    "?",
    ",",
    "**",
    "# ",
    "Item",
    '"',
]


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(
    st.lists(st.lists(st.sampled_from([*PIECES, "Options", "1"]), max_size=5), max_size=7),
    st.sampled_from([None, "Goal"]),
    st.integers(0, 127),
)
def test_any_paste_gives_a_sound_outline_or_a_refusal(rows, title, reversed_):
    try:
        reading = read_outline("\n".join(map("".join, rows)), title, reversed_=reversed_)
    except Refusal:
        return
    for items in reading.outline.questions.values():
        assert 2 <= len(set(items)) == len(items)
        assert all(items)


def test_a_title_may_be_a_word_that_heads_columns():
    assert read_outline("Criteria\nA, B").outline.questions == {"Criteria": ["A", "B"]}
