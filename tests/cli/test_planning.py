import html
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.cli.test_analyse import result, run

ANSWERS = """expert,question,a,b,ratio
Ann,Goal,Price,Use,1
Ann,Use,A,B,2
Ann,Use,B,<C>,1
"""
ITEMS = "item,description,Price (lower),cost,needs\nA,Big,10,60,\nB,,10,50,\n<C>,,20,45,\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("answers.csv").write_text(ANSWERS)
    Path("items.csv").write_text(ITEMS)


def test_figures_and_a_budget_give_a_portfolio():
    found = result("answers.csv", "--items", "items.csv", "--budget", "100")
    assert found["overall"] == pytest.approx({"A": 0.45, "B": 0.325, "<C>": 0.225})
    plan = found["portfolio"]
    assert (plan["chosen"], plan["cost"], plan["left_over"]) == (["B", "<C>"], 95, 5)
    assert (plan["value"], plan["gain"]) == pytest.approx((0.55, 0.1))
    assert found["descriptions"] == {"A": "Big"}


def test_the_ideal_mode_divides_by_the_largest():
    found = result("answers.csv", "--items", "items.csv", "--synthesis", "ideal")
    assert found["overall"] == pytest.approx({"A": 2 / 4.5, "B": 1.5 / 4.5, "<C>": 1 / 4.5})
    assert found["portfolio"] is None


def test_the_terminal_and_the_reports_show_the_plan_and_the_facts():
    flags = "answers.csv", "--items", "items.csv", "--budget", "100", "--report"
    printed = " ".join(run(*flags, "out.html").stdout.split())
    page = Path("out.html").read_text()
    assert "<C>" not in page
    for text in (printed, html.unescape(page)):
        assert "The budget of 100 funds “B” and “<C>”, for 95." in text
        assert "Price (lower is better)" in text
    assert "gains 10 percentage points" in page
    run(*flags, "out.xlsx")
    rows = list(load_workbook("out.xlsx")["Portfolio"].values)
    assert [row[1:3] for row in rows[1:]] == [("A", "No"), ("B", "Yes"), ("<C>", "Yes")]


def test_a_winner_that_depends_on_the_mode_is_said_so():
    Path("answers.csv").write_text("expert,a,b,ratio\nAnn,X,Y,1\nAnn,Y,Z,1")
    rows = "item,X (higher),Y (higher),Z (higher)\nA,1,9,8\nB,9,1,9\nC,1,1,1\n"
    for copy in ("", "D,9,1,9"):
        Path("items.csv").write_text(rows + copy)
        printed = " ".join(run("answers.csv", "--items", "items.csv").stdout.split())
        assert ("in the ideal mode “B” comes first" in printed) == bool(copy)


@pytest.mark.parametrize(
    ("items", "budget", "words"),
    [
        (None, "5", "Add --items"),
        ("item,cost\nA,1\nB,2\n<C>,", "5", "have none: “Price”, “<C>”"),
        (ITEMS, "-5", "cannot be negative"),
        (ITEMS, "lots", "not a number"),
        (
            "item,Price (lower),cost,fund,needs\nA,1,1,yes,B\nB,1,1,no,\n<C>,1,1,yes,",
            "9",
            "cannot all hold: “A” must be funded; “B” must not be funded; “A” needs “B”.",
        ),
    ],
)
def test_what_cannot_be_funded_is_refused_with_its_cause(items, budget, words):
    Path("items.csv").write_text(items or "")
    outcome = run("answers.csv", "--budget", budget, *(["--items", "items.csv"] if items else []))
    assert outcome.exit_code == 2
    assert words in outcome.stderr
