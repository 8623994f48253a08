"""The library, as a researcher calls it."""

import base64
import inspect
import json
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import pairpanel
from cli.analyse import analyse as command
from tests.cli.test_analyse import result as printed
from tests.engine.helpers import ROOT

PAPER = ROOT / "tests" / "cases" / "paper_example.csv"
MATRIX = [[1, 2, 8], [1 / 2, 1, 4], [1 / 8, 1 / 4, 1]]
WEIGHTS = [8 / 13, 4 / 13, 1 / 13]
NAMES = ["Ціна", "<b>Speed</b>", "Looks, mostly"]


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    manual = (ROOT / "docs" / "library.md").read_text()
    example = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    assert len(example.splitlines()) <= 10
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    assert re.match(r"(True|False) \{'Cost': 0\.6", capsys.readouterr().out)
    assert "Looks" in (tmp_path / "report.html").read_text()


def test_every_flag_is_a_keyword_and_gives_the_commands_json(capsys):
    flags = inspect.signature(command).parameters.keys() - {"files", "as_json"}
    assert flags <= inspect.signature(pairpanel.analyse).parameters.keys()
    result = pairpanel.analyse(PAPER, method="paper", threshold=0.2, aliases=True)
    assert capsys.readouterr() == ("", "")
    assert result.to_dict() == printed(
        PAPER, "--method", "paper", "--threshold", "0.2", "--aliases"
    )
    assert result.agreed is True
    assert list(result.weights) == ["O4", "O2", "O3", "O1"]


def test_a_table_gives_what_its_file_gives_also_when_it_was_reordered():
    table = pd.read_csv(PAPER).sample(frac=1, random_state=1)
    assert pairpanel.analyse(table).weights == pytest.approx(pairpanel.analyse(PAPER).weights)


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        np.array(MATRIX),
        np.array(MATRIX, dtype=np.float32),
        pd.DataFrame(MATRIX),
        [[1, 2, None], [None, 1, 4], [np.nan, Fraction(1, 4), 1]],
        [[1, 2, 8], ["1/2", 1, 4], ["1/8", "1/4", 1]],
        [MATRIX, MATRIX],
        np.array([MATRIX] * 3),
    ],
)
def test_a_matrix_in_any_form(matrix):
    weights = pairpanel.analyse(matrix).weights
    assert weights == pytest.approx(dict(zip(["Item 1", "Item 2", "Item 3"], WEIGHTS, strict=True)))


@pytest.mark.parametrize("index", [NAMES, None])
def test_a_table_of_ratios_keeps_its_names(index):
    result = pairpanel.analyse([pd.DataFrame(MATRIX, index, NAMES)] * 2)
    assert result.weights == pytest.approx(dict(zip(NAMES, WEIGHTS, strict=True)))
    frame = result.to_frame()
    assert list(frame.index) == NAMES
    assert list(frame.place) == [1, 2, 3]
    assert (frame.low < frame.weight).all()


def test_ratings_fixed_weights_and_a_budget_come_from_tables():
    marks = pd.DataFrame(
        [("Ann", "A", 8, 6), ("Ann", "B", 4, np.nan), ("Bob", "A", 6, 6), ("Bob", "B", 4, 10)],
        columns=["expert", "item", "Quality", "Support"],
    )
    items = pd.DataFrame({"cost": [1.125, 1.0]}, index=pd.Index(["A", "B"], name="item"))
    result = pairpanel.analyse(
        ratings=marks,
        rating_scale="0-10",
        weight={"Quality": 70, "Support": 30},
        items=items,
        budget=1.001,
    )
    assert result.scores == pytest.approx({"A": 67, "B": 58})
    assert list(result.to_frame().points) == pytest.approx([67, 58])
    assert result.to_dict()["portfolio"]["chosen"] == ["B"]


def test_a_notebook_shows_a_table_and_a_chart_with_names_as_text():
    result = pairpanel.analyse(pd.DataFrame(MATRIX, NAMES, NAMES), language="es")
    html = result._repr_html_()
    assert "<td>0.615</td>" in html
    assert "<b>" not in html
    assert "&lt;b&gt;Speed" in html
    assert b"<svg" in base64.b64decode(re.search(r'base64,([^"]+)', html)[1])
    assert "Ціна" in repr(result)


def test_saving_follows_the_ending_and_spares_the_input(tmp_path):
    result = pairpanel.analyse(MATRIX, report=tmp_path / "book.xlsx")
    result.save(str(tmp_path / "result.json"))
    assert json.loads((tmp_path / "result.json").read_text()) == result.to_dict()
    with pytest.raises(pairpanel.InputError, match=r"must end in one of: \.html"):
        result.save(tmp_path / "result.doc")
    with pytest.raises(pairpanel.InputError, match="No such file"):
        result.save(tmp_path / "nowhere" / "result.json")
    assert (tmp_path / "book.xlsx").read_bytes().startswith(b"PK")
    pd.read_csv(PAPER).to_excel(tmp_path / "answers.xlsx", index=False)
    with pytest.raises(pairpanel.InputError, match="would overwrite"):
        pairpanel.analyse(tmp_path / "answers.xlsx").save(tmp_path / "answers.xlsx")


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (None, {}, "Give a file"),
        ([], {}, "Give a file"),
        ("missing.csv", {}, "no file missing.csv"),
        ([[1, 2, 3], [1, 2]], {}, "must be square"),
        ([1, 2], {}, "a row of numbers"),
        ([[1, -2], [0, 1]], {}, "Matrix"),
        ([[1, np.inf], [0, 1]], {}, "Matrix"),
        (pd.DataFrame(), {}, "Table"),
        (MATRIX, {"method": "best"}, "balanced or paper, not best"),
        (MATRIX, {"threshold": 2}, "threshold"),
        (MATRIX, {"threshold": "high"}, "threshold must be a number"),
        (MATRIX, {"synthesis": "best"}, "distributive, ideal"),
        (MATRIX, {"rating_scale": "1-5"}, "--rating-scale is the keyword rating_scale"),
        (MATRIX, {"language": "xx"}, "en, uk, es"),
        (MATRIX, {"weight": {"Price": 30}}, "Price"),
    ],
)
def test_bad_input_raises_with_its_cause(source, options, cause):
    with pytest.raises(pairpanel.InputError, match=cause):
        pairpanel.analyse(source, **options)


def test_unlinked_items_have_no_weights_and_the_error_says_so():
    table = pd.DataFrame({"expert": "Ann", "a": ["A", "C"], "b": ["B", "D"], "ratio": 2})
    result = pairpanel.analyse(table)
    assert result.to_dict()["questions"][0]["verdict"] == "unconnected"
    assert "<table>" not in result._repr_html_()
    with pytest.raises(pairpanel.InputError, match=r"link|group"):
        result.to_frame()


def test_it_needs_neither_pandas_nor_the_bot():
    script = (
        "import sys; sys.modules['pandas'] = None; import pairpanel\n"
        "result = pairpanel.analyse([[1, 2], [0.5, 1]]); result.weights\n"
        "assert not {'cli', 'models', 'settings', 'typer', 'telegram'} & sys.modules.keys()\n"
        "result.to_frame()"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.stderr.endswith("ImportError: to_frame needs pandas: pip install pandas\n")
