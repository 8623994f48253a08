import io
import zipfile
from dataclasses import replace
from datetime import timedelta, timezone

import pytest
from openpyxl import load_workbook

from reports.findings import label
from reports.formats.workbook import workbook
from tests.reports import studies
from tests.reports.studies import AWKWARD, STUDIES, one_round, rated, revised


def opened(dossier):
    return load_workbook(io.BytesIO(workbook(dossier)))


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_makes_a_workbook_with_its_weights(study):
    dossier = STUDIES[study]()
    book = opened(dossier)
    assert book["Summary"]["A2"].value.startswith(label(dossier))
    rows = records(book["Results"]) if "Results" in book else []
    weights = [w for analysis in dossier.analyses for w in sorted(analysis.weights, reverse=True)]
    assert [row["Weight"] for row in rows] == pytest.approx(weights)


def test_users_text_is_never_a_formula_or_an_error():
    dossier = studies.awkward()
    saved = workbook(replace(dossier, names=dossier.names | {"key-2": "#N/A", "key-3": "@A1"}))
    cells = [cell for sheet in load_workbook(io.BytesIO(saved)) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    assert {AWKWARD[0], "#N/A"} <= {cell.value for cell in cells}
    assert any("=1+1" in str(cell.value) for cell in cells)
    assert all(cell.quotePrefix for cell in cells if cell.value in (AWKWARD[0], "@A1"))
    with zipfile.ZipFile(io.BytesIO(saved)) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())


def test_a_matrix_is_reciprocal_and_leaves_gaps_empty():
    sheet = opened(one_round(rated("Q", "ABC", [(0, 1, 4), (2, 1, 2)])))["Matrices"]
    assert list(sheet.values)[-4:] == [
        ("Olena Koval", "A", "B", "C"),
        ("A", 1, 4, None),
        ("B", 0.25, 1, 0.5),
        ("C", None, 2, 1),
    ]


def test_every_answer_and_revision_is_listed_by_round():
    rows = records(opened(revised())["Answers"])
    assert [row["Round"] for row in rows] == [entry.round for entry in revised().entries]
    accepted = [row for row in rows if row["Action"] == "Accepted the suggestion"]
    kept = [row for row in rows if row["Action"] == "Kept the answer"]
    assert {row["Answer"] == row["Suggestion"] for row in accepted} == {True}
    assert {row["Answer"] == row["Suggestion"] for row in kept} == {False}


def test_answers_from_a_file_are_listed_though_they_have_no_history():
    question = rated("Q", "ABC", [(1, 0, 4), (1, 2, 2)])
    expert = replace(question.experts[0], skipped=frozenset({(0, 2)}))
    rows = records(opened(one_round(replace(question, experts=(expert,))))["Answers"])
    assert [(r["Item A"], r["Item B"], r["Action"], r["Ratio of A to B"]) for r in rows] == [
        ("A", "B", "Answered", 0.25),
        ("A", "C", "Skipped", None),
        ("B", "C", "Answered", 2),
    ]


def test_times_are_in_utc():
    at = studies.START.astimezone(timezone(timedelta(hours=2)))
    dossier = replace(revised(), record=(replace(revised().record[0], at=at),))
    assert opened(dossier)["Changes"]["A2"].value == studies.START.replace(tzinfo=None)


def test_the_parts_of_an_alternative_add_up_to_its_weight():
    book = opened(studies.hierarchy())
    for row in records(book["Overall"]):
        parts = [each for each in records(book["Parts"]) if each["Item"] == row["Item"]]
        assert len(parts) == 4
        assert sum(p["Part of the weight"] for p in parts) == pytest.approx(row["Overall weight"])


def test_four_hundred_experts_all_appear():
    book = opened(one_round(studies.simulated("Q", "ABC", experts=400, noise=0.1)))
    assert (len(records(book["Experts"])), len(records(book["Answers"]))) == (400, 1200)


def test_text_that_looks_like_the_writers_own_markup_stays_text():
    name = "<r><t>x</t></r>"
    book = opened(replace(studies.disagreed(), names={"key-0": name}))
    assert records(book["Experts"])[0]["Expert"] == name


def test_the_summary_prints_one_page_wide_with_room_for_every_line():
    sheet = opened(studies.hierarchy())["Summary"]
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
    width = sheet.column_dimensions["A"].width
    long = [cell for cell in sheet["A"] if len(cell.value or "") > width]
    assert long
    for cell in long:
        assert 15 * len(cell.value) / width < sheet.row_dimensions[cell.row].height <= 409


def test_answers_and_earlier_results_keep_their_own_items():
    book = opened(studies.reshaped())
    rounds = records(book["Rounds"])
    assert [row["Item"] for row in rounds if not row["Recount"]] == list(studies.SITE)
    assert "Rainfall" not in {row["Item"] for row in rounds if row["Recount"]}
    first = records(book["Answers"])[0]
    assert (first["Item A"], first["Item B"]) == ("Road access", "Slope")
    assert records(book["Reasons"])[0]["Item A"] == "Rainfall"


def test_a_dropped_questions_results_stay_on_record():
    rows = records(opened(studies.question_added())["Rounds"])
    assert {(row["Question"], row["Round"]) for row in rows} == {
        ("Q", 1),
        ("C", 1),
        ("Q", 2),
        ("A", 2),
    }


def test_each_group_and_each_expert_has_their_own_weights():
    latest, book = studies.stakeholders().latest(0), opened(studies.stakeholders())
    farmers = [row["Weight"] for row in records(book["Groups"]) if row["Group"] == "Farmers"]
    assert farmers == pytest.approx(latest.stakeholders["Farmers"].weights)
    own = [row["Eigenvector"] for row in records(book["Own weights"])[:5]]
    assert own == pytest.approx(sorted(latest.experts[0].eigenvector, reverse=True))


def test_the_cut_off_is_shown_both_ways():
    rows = records(opened(STUDIES["cut off"]())["Who counts"])
    everyone = STUDIES["suspects"]().latest(0)
    assert {row["Item"]: row["Without the cut-off"] for row in rows} == pytest.approx(
        dict(zip(everyone.items, everyone.weights, strict=True))
    )
