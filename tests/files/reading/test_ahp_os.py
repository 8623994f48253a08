import json

import pytest

from tests.files.reading.helpers import ratios, read, refusal


def project(outline, *comparisons, alternatives=()):
    keys = ("pwc_part", "pwc_node", "pwc_ab", "pwc_intense")
    return json.dumps(
        {
            "pj": [{"project_name": "New office", "project_hText": outline}],
            "pwc": [dict(zip(keys, row, strict=True)) for row in comparisons],
            "alt": [{"alt": name} for name in alternatives],
        }
    )


@pytest.mark.parametrize("sides", ["010", 10])
def test_digits_follow_the_order_of_the_pairs(sides):
    outline = "Goal: A=0.3, B, R&amp;D;\r\nA: A1, A2;"
    imported = read(project(outline, ("Ann", "Goal", sides, "362"), ("Bob", "A", "1", "4")))
    goal, a = imported.questions
    assert (imported.title, imported.layout, goal.title, a.title) == (
        "New office",
        "ahp-os",
        "Goal",
        "A",
    )
    assert ratios(goal) == {"Ann": {("A", "B"): 3, ("A", "R&D"): 0.166667, ("B", "R&D"): 2}}
    assert ratios(a) == {"Bob": {("A1", "A2"): 0.25}}


def test_alternatives_stand_under_every_leaf_and_fixed_weights_stand_in():
    imported = read(project("Goal: A=0.75, B=0.25;", ("Ann", "A", "0", "5"), alternatives="XY"))
    assert {
        question.title: (question.items, ratios(question)) for question in imported.questions
    } == {
        "Goal": (("A", "B"), {"Given weights": {("A", "B"): 3}}),
        "A": (("X", "Y"), {"Ann": {("X", "Y"): 5}}),
        "B": (("X", "Y"), {}),
    }
    assert "the weights in the hierarchy stand in" in imported.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (project("G: A, B;", ("Ann", "H", "0", "3")), "Entry 1 of “pwc”: The hierarchy has no"),
        (project("G: A, B, C;", ("Ann", "G", "01", "33")), "a digit for each of its pairs (3)"),
        (project("G: A, B;", ("Ann", "G", "0", "0")), "1 to 9 in “pwc_intense”"),
        (project("G: A, B;", ("Ann", "G", "0", "3"), ("Ann", "G", "1", "3")), "already compared"),
        (project("G: A, a;"), "two or more different items"),
        (project("G: A, B;", alternatives="X"), "two or more alternatives"),
        (project(None), "“project_hText” is missing"),
        ('{"weights": {}}', "not one AHP-OS project"),
        ('{"pj": [3]}', "“pj” must be a list of records"),
        ('{\n"pj": [,]}', "Line 2, character 8: This is not valid JSON"),
        pytest.param("[" * 100_000, "not valid JSON", id="deep"),
    ],
)
def test_a_bad_project_is_refused(text, message):
    assert message in refusal(text, "project.json")
