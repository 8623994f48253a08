from pathlib import Path

import pytest

from tests.cli.test_analyse import result, run

FILES = {
    "scores.csv": "expert,item,Quality,Team\nAnn,A,8,4\nAnn,B,6,10\nBob,A,10,4\nBob,B,6,8\n",
    "list.csv": "expert,item,rating\nAnn,A,5\nAnn,B,2\nBob,A,4\nBob,B,4\n",
    "criteria.csv": "expert,question,a,b,ratio\nann,Goal,quality,Team,3\n",
    "other.csv": "expert,question,a,b,ratio\nAnn,Goal,Quality,Staff,3\n",
    "looks.csv": "expert,question,a,b,ratio\nAnn,Looks,A,B,4\n",
    "prices.csv": "item,Price (lower)\nA,200\nB,100\n",
    "extras.csv": "item,Extras (higher)\nA,0\nB,3\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("flags", "a", "b"),
    [
        ("", 45 + 20, 30 + 45),
        ("--rating-scale 0-20", 32.5, 37.5),
        ("--weight Quality=80", 72 + 8, 48 + 18),
        ("criteria.csv", 67.5 + 10, 45 + 22.5),
        ("--items prices.csv --weight Price=40", 20 + 27 + 12, 40 + 18 + 27),
        ("--items extras.csv --weight Extras=40", 0 + 27 + 12, 40 + 18 + 27),
        ("--items prices.csv", (50 + 90 + 40) / 3, (100 + 60 + 90) / 3),
        ("criteria.csv --items prices.csv --weight Price=20", 10 + 54 + 8, 20 + 36 + 18),
        ("looks.csv --weight Looks=20", 20 + 36 + 16, 5 + 24 + 36),
    ],
)
def test_points_equal_a_hand_calculation(flags, a, b):
    found = result("--ratings", "scores.csv", *flags.split())
    assert found["scores"] == pytest.approx({"A": a, "B": b})
    assert found["overall"]["A"] == pytest.approx(a / (a + b))


def test_one_column_is_a_screening():
    found = result("--ratings", "list.csv", "--rating-scale", "1-5")
    assert found["scores"] == pytest.approx({"A": 90, "B": 60})
    ratings = found["questions"][0]["ratings"]
    assert (ratings["mean"], ratings["high_share"]) == ({"A": 4.5, "B": 3}, {"A": 1, "B": 0.5})
    assert ratings["spread"]["B"] == pytest.approx(2**0.5)


def test_what_was_assumed_is_said():
    notes = run("--ratings", "scores.csv").stderr
    assert "was taken to be 0-10" in notes
    assert "“Quality”, “Team” count equally" in notes


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "or a score sheet with --ratings"),
        ("criteria.csv --rating-scale 1-5", "needs a score sheet"),
        ("--ratings scores.csv --rating-scale 1-5", "“8” is not on the scale from 1 to 5"),
        ("--ratings scores.csv --rating-scale ten", "is no rating scale"),
        ("--ratings criteria.csv", "needs a row of headings"),
        ("--ratings missing.csv", "missing.csv: No such file"),
        ("--ratings scores.csv other.csv", "has “Team”, which nobody compared"),
        ("--ratings scores.csv --weight Quality=100", "leaves nothing for “Team”"),
        ("scores.csv", "--ratings"),
    ],
)
def test_bad_input_is_refused_with_its_cause(flags, cause):
    outcome = run(*flags.split())
    assert outcome.exit_code == 2
    assert cause in outcome.stderr
