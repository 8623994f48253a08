import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from openpyxl import load_workbook
from typer.testing import CliRunner

from cli.analyse import analyse
from engine import analysis
from engine.panel import Expert, Judgement, Options, Question
from files.reading import combine, read_file
from reports.dossier import Dossier
from reports.formats import pdf
from reports.formats.answers_csv import answers_csv
from tests.files.reading.helpers import DATA, HEADER, MATRIX, needs_data
from tests.reports.studies import STUDIES

ROOT = Path(__file__).parents[2]
CITIES = {"": "crit", "Envi": "env", "Soci": "soc", "Econ": "eco"}
PANEL = HEADER + "Олена,Ціна,Risk,Ціна,3,9,1\nBob,Ціна,Risk,Ціна,3,9,1\n"


def run(*arguments):
    app = typer.Typer()
    app.command()(analyse)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def result(*arguments):
    outcome = run(*arguments, "--json")
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("panel.csv").write_bytes(PANEL.encode())
    Path("matrix.csv").write_text(MATRIX)
    Path("signed.csv").write_text("A_B\n-3")


def test_the_result_is_readable_and_notes_go_to_standard_error():
    Path("old.csv").write_bytes(PANEL.encode("cp1251"))
    outcome = run("old.csv")
    assert "Ціна" in outcome.stdout
    assert "75.0%" in outcome.stdout
    assert outcome.stderr.startswith("Note: The file is not in UTF-8")
    assert "Note" not in run("old.csv", "--encoding", "cp1251").stderr


def test_an_export_gives_the_bots_weights_and_flags_override_its_settings():
    ann = (Judgement.graded(0, 1, 3, 5), Judgement.graded(2, 1, 2, 3), Judgement.graded(0, 2, 7))
    experts = (Expert("1", ann, 2.5), Expert("2", (Judgement.equal(1, 2), Judgement(1, 0, 0.3))))
    question, options = Question("Q", ("A", "B", "C"), experts), Options("paper", "arithmetic", 0.6)
    dossier = Dossier("Q", options, (question,), names={"1": "Ann", "2": "Ann"})
    Path("export.csv").write_bytes(answers_csv(dossier))
    weights = analysis.analyse(question, options).weights
    assert list(result("export.csv")["overall"].values()) == pytest.approx(weights, abs=1e-12)
    overridden = result("export.csv", "--method", "balanced", "--precision", "0.05")
    settings = [overridden[name] for name in ("method", "mean", "threshold", "precision")]
    assert settings == ["balanced", "arithmetic", 0.6, 0.05]


def test_a_file_may_refine_an_item_and_either_may_hold_an_equals_sign():
    Path("top=1.csv").write_text(",a=b,C\na=b,1,3\nC,,1")
    assert result("top=1.csv", "a=b=signed.csv", "--negative", "second")[
        "overall"
    ] == pytest.approx({"A": 0.1875, "B": 0.5625, "C": 0.25})


def test_reports_are_written_with_aliases_on_request():
    assert list(
        result("panel.csv", "--aliases", "--report", "r.html")["questions"][0]["trees"]
    ) == [
        "Expert 1",
        "Expert 2",
    ]
    page = Path("r.html").read_text(encoding="utf-8")
    assert "Ціна" in page
    assert "Олена" not in page
    assert run("panel.csv", "--report", "r.XLSX").exit_code == 0
    with Path("r.XLSX").open("rb") as file:
        assert "Олена" in {
            cell for sheet in load_workbook(file) for row in sheet.values for cell in row
        }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "There is no file absent.csv"),
        (".", "Is a directory"),
        ("signed.csv", "Add --negative first if it favours “A”, or --negative second if “B”"),
        ("panel.csv --encoding ascii", "--encoding cp1251"),
        ("panel.csv --encoding klingon", "no text encoding “klingon”"),
        ("panel.csv --threshold 70", "threshold"),
        ("panel.csv --threshold nan", "threshold"),
        ("panel.csv --precision 0", "precision"),
        ("panel.csv --method best", "best"),
        ("panel.csv --language xx", "en, uk, es"),
        ("panel.csv --report r.doc", ".html, .pdf, .xlsx"),
        ("panel.csv --max-inconsistency -1", "consistency"),
        ("panel.csv --report absent/r.html", "No such file or directory"),
        ("matrix.csv Price=panel.csv", "cannot refine “Price”"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(arguments, message):
    outcome = run(*arguments.split())
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_results_workbook_is_not_taken_for_answers():
    run("panel.csv", "--report", "results.xlsx")
    assert "Use the answers table" in run("results.xlsx").stderr


def test_a_report_never_overwrites_its_input():
    Path("data.xlsx").write_text(MATRIX)
    assert "would overwrite" in run("data.xlsx", "--report", "./data.xlsx").stderr
    assert Path("data.xlsx").read_text() == MATRIX


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_the_real_command_is_light_and_prints_any_name_in_an_ascii_locale(flags):
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-X", "importtime", ROOT / "bot.py", "analyse", "panel.csv", *flags],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | ascii_locale,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"telegram", "sqlalchemy", "matplotlib", "openpyxl"}
    assert "Ціна" in done.stdout


@needs_data
def test_saatys_drinks_come_near_his_weights_with_water_first():
    weights = result(DATA / "saaty_drinks.csv")["overall"]
    published = [0.177, 0.019, 0.042, 0.116, 0.190, 0.129, 0.327]
    assert list(weights.values()) == pytest.approx(published, abs=0.01)
    assert max(weights, key=weights.get) == "Water"


@needs_data
def test_saatys_cities_keep_his_ranking():
    weights = result(DATA / "saaty_city.csv")["overall"]
    assert sorted(weights, key=weights.get) == [
        "Transportation",
        "Housing",
        "Culture",
        "Jobs",
        "Family",
    ]


@needs_data
def test_the_incomplete_house_matrix_has_its_trees_and_its_least_squares_fit():
    (question,) = result(DATA / "bozoki_house_incomplete.csv")["questions"]
    published = [0.1770, 0.0676, 0.1770, 0.0197, 0.0367, 0.0415, 0.1422, 0.3385]
    assert list(question["trees"].values()) == [2000]
    assert list(question["cross_check"].values()) == pytest.approx(published, abs=1e-4)


@needs_data
@pytest.mark.parametrize("layout", ["answers", "signed"])
@pytest.mark.slow
def test_the_climate_panel_gives_its_weights_and_published_consistency_ratios(layout):
    (question,) = result(DATA / f"climate_stations_{layout}.csv", "--negative", "first")[
        "questions"
    ]
    weights = [0.137719, 0.157811, 0.279359, 0.097896, 0.075793, 0.066564, 0.083731, 0.101127]
    published = [0.09, 0.07, 0.47, 0.07, 0.23, 0.15, 0.17, 0.60, 0.06]
    assert list(question["weights"].values()) == pytest.approx(weights, abs=1e-6)
    assert list(question["consistency_ratio"].values()) == pytest.approx(published, abs=0.005)
    assert not question["agreed"]


@needs_data
@pytest.mark.slow
def test_edible_cities_overall_weights_are_products_from_four_files_or_one_table():
    paths = {item: DATA / "edible_cities" / f"{name}.tsv" for item, name in CITIES.items()}
    from_files = result(
        *(f"{item}={path}".lstrip("=") for item, path in paths.items()), "--negative", "first"
    )
    parts = [read_file(path.read_bytes(), path.name, negative="first") for path in paths.values()]
    study = combine(parts, refines=list(paths))
    Path("cities.csv").write_bytes(answers_csv(Dossier("", Options(), study.questions)))
    from_table = result("cities.csv")

    top, *below = from_table["questions"]
    products = {
        item: top["weights"][question["title"]] * weight
        for question in below
        for item, weight in question["weights"].items()
    }
    assert [len(question["trees"]) for question in from_table["questions"]] == [141] * 4
    assert len(products) == 9
    assert from_table["overall"] == pytest.approx(products, abs=1e-12)
    assert from_files["overall"] == pytest.approx(products, abs=1e-12)


def test_the_cut_off_gives_the_result_both_ways():
    Path("six.csv").write_bytes(answers_csv(STUDIES["suspects"]()))
    whole = result("six.csv")["questions"][0]
    cut = result("six.csv", "--max-inconsistency", "0.2")["questions"][0]
    assert whole["suspects"] == {"Lena Vogt": "random", "Tom Reed": "equal"}
    assert (whole["left_out"], cut["left_out"]) == ([], ["Lena Vogt"])
    assert cut["without_cut_off"]["weights"] == pytest.approx(whole["weights"])
    assert cut["weights"] != pytest.approx(whole["weights"])
    assert "Without the cut-off" in run("six.csv", "--max-inconsistency", "0.2").stdout


def test_groups_and_their_equal_say_survive_an_export():
    dossier = STUDIES["stakeholders"]()
    Path("groups.csv").write_bytes(answers_csv(dossier))
    even = result("groups.csv")["questions"][0]
    by_head = result("groups.csv", "--no-equal-say")["questions"][0]
    assert list(even["weights"].values()) == pytest.approx(dossier.latest(0).weights)
    assert set(even["stakeholders"]) == {"Farmers", "Officials", "Mayor"}
    assert even["influence"]["key-6"] > 2 * by_head["influence"]["key-6"]
    assert "changes nothing" in run("panel.csv", "--equal-say").stderr


@needs_data
@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("saaty_drinks", [0.177, 0.019, 0.042, 0.116, 0.190, 0.129, 0.327]),
        ("saaty_city", [0.152, 0.433, 0.072, 0.305, 0.038]),
    ],
)
def test_saatys_published_eigenvectors(name, published):
    (own,) = result(DATA / f"{name}.csv")["questions"][0]["eigenvector"].values()
    assert [round(weight, 3) for weight in own.values()] == published


def test_without_the_extra_a_pdf_is_refused_before_the_work(monkeypatch):
    monkeypatch.setattr(pdf, "can_make_pdf", lambda: False)
    outcome = run("panel.csv", "--report", "r.pdf")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "pairpanel[pdf]" in outcome.stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_pdfs_first_page_has_the_answer_and_no_detail(caplog):
    if not pdf.can_make_pdf():
        pytest.skip("needs WeasyPrint and Pango")
    assert run("panel.csv", "--report", "r.pdf").exit_code == 0
    first, *rest = subprocess.check_output(["pdftotext", "r.pdf", "-"], text=True).split("\f")
    assert "Ціна" in first
    assert "75.0%" in first
    assert "Олена" not in first
    assert "Kendall" in "".join(rest)
    assert [record for record in caplog.records if record.levelname == "WARNING"] == []
