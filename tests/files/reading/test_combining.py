import pytest

from engine.panel import Options
from files.reading import FileError, combine
from tests.files.reading.helpers import HEADER, MATRIX, RATIOS, only, ratios, read

CHOICE = ",X,Y\nX,1,2\nY,,1"


def test_each_matrix_file_is_an_expert_whatever_its_items_order():
    reordered = ",risk,quality,cost\nrisk,1,1/5,1/2\nquality,5,1,3\ncost,2,1/3,1"
    whole = combine(
        [read(MATRIX, "Ann.csv"), read(reordered, "Bob.csv"), read(MATRIX, "b/Ann.csv")]
    )
    assert only(whole) == {"Ann": RATIOS, "Bob": RATIOS, "Ann (2)": RATIOS}
    assert (whole.title, whole.layout) == ("Study", "matrix")
    assert "Each counts as a separate expert" in whole.notes[0]


def test_layouts_mix_and_keep_skips_competence_and_settings():
    table = "question,expert,a,b,ratio,competence,method\nGoal,Eve,Risk,Cost,skip,3,paper"
    whole = combine([read(MATRIX, "Ann.csv"), read(table)])
    (question,) = whole.questions
    eve, _ann = question.experts
    assert (whole.title, whole.layout, whole.options) == ("Goal", "mixed", Options(method="paper"))
    assert (eve.competence, eve.skipped) == (3, {(0, 1)})
    assert ratios(question)["Ann"] == RATIOS
    assert whole.notes == ("Only some of the files have these items: “Quality”.",)


def test_a_file_refines_an_item_by_its_name_or_when_told_to():
    parts = [read(CHOICE, "cost.csv"), read(CHOICE, "other.csv"), read(MATRIX, "Ann.csv")]
    whole = combine(parts, refines=["", "risk", ""])
    assert [question.title for question in whole.questions] == ["Study", "Cost", "Risk"]


def test_a_file_named_after_its_own_item_refines_nothing():
    whole = combine([read(MATRIX, "Cost.csv"), read(MATRIX, "Risk.csv")])
    assert only(whole) == {"Cost": RATIOS, "Risk": RATIOS}


def test_a_file_that_could_answer_several_questions_is_refused():
    parts = [read(MATRIX), *(read(CHOICE, f"{name}.csv") for name in ("Cost", "Risk", "Ann"))]
    with pytest.raises(FileError, match="“Ann” could answer any of the questions “Cost”, “Risk”"):
        combine(parts)


def test_refining_an_unknown_item_is_refused():
    with pytest.raises(FileError, match="“b” cannot refine “Price”"):
        combine([read(MATRIX), read(CHOICE, "b.csv")], refines=["", "Price"])


def test_files_with_different_settings_are_refused():
    table = HEADER.replace("\n", ",threshold\n") + "Ann,A,B,A,2,9,1,"
    with pytest.raises(FileError, match="different methods or settings"):
        combine([read(table + "0.5"), read(table + "0.6")])
