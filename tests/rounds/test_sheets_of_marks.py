"""Marks and answers that come to the bot from a form, or from its own export."""

import pytest

from files.reading import FileError
from files.score_sheet import is_score_sheet, read_score_sheet
from reports.formats.answers_csv import answers_csv
from reports.formats.ratings_csv import ratings_csv
from rounds.running import importing
from service.jobs import score_sheets
from tests.bot.world import VIEW
from tests.rounds.desk import FLAT, TREE
from tests.rounds.raters import rate, rated_study

MARKS = {"Rain": 5, "Slope": 4, "Access": 2, "Cost": 1}
GOOGLE = (
    "Timestamp,Your name,How do you rate the cost? [Docks],How do you rate the cost? [Centre],"
    "How do you rate the cost? [Park],Commute [Docks],Commute [Centre],Commute [Park],Comments\n"
    "2027/03/01 9:00,Zoe,4 - Good,2 - Poor,1 - Very poor,5,3,,None\n"
    "2027/03/01 9:30,Yan,2 - Poor,2 - Poor,3 - Fair,5,1,4,Thanks\n"
)
QUALTRICS = (
    "StartDate,Q1_1,Q1_2,Q1_3\n"
    "Start Date,Quality - Alder,Quality - Birch,Quality - Cedar\n"
    '"{""ImportId"":""startDate""}","{""ImportId"":""QID1_1""}",x,y\n'
    "2027-03-01,8,6,2\n2027-03-02,6,6,4\n"
)
MICROSOFT = (
    "ID,Start time,Completion time,Email,Name,Rain,Slope,Access,Cost,Anything else?\n"
    "1,3/1/27 9:00,3/1/27 9:05,anonymous,,5,4,2,1,No\n"
    "2,3/1/27 9:10,3/1/27 9:15,anonymous,,3,4,2,3,\n"
)


def test_a_forms_grid_is_added_to_the_criteria_that_its_questions_name(desk, mod):
    rated_study(desk, TREE.replace("Cost", "Cost = 75%"), opened=False)
    assert "Zoe, Yan" in mod.send_file("Responses.csv", GOOGLE.encode())
    mod.tap("Yes, add to")
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx(
        {"Docks": 45 + 25, "Centre": 30 + 10, "Park": 30 + 20}
    )


def test_a_forms_grid_starts_a_study(desk, mod):
    assert "taken to be 0-10" in mod.send_file("Office.csv", GOOGLE.encode())
    mod.tap("Yes, start")
    assert "Rated: How do you rate the cost?, Commute" in mod.text


def test_a_grid_of_the_items_goes_to_a_rated_list_whatever_its_question(desk, mod):
    rated_study(desk, "Bids\nAlder\nBirch\nCedar", scale="0 to 10", opened=False)
    mod.send_file("Bids.csv", QUALTRICS.encode())
    mod.tap("Yes, add to")
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx({"Alder": 70, "Birch": 60, "Cedar": 30})


def test_a_form_headed_by_items_is_read_only_for_a_rated_list(desk, mod):
    assert "Nothing was imported" in mod.send_file("Form.csv", MICROSOFT.encode())
    rated_study(desk, FLAT, opened=False)
    assert "“Anything else?”" in mod.send_file("Form.csv", MICROSOFT.encode())
    mod.tap("Yes, add to")
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx(
        {"Rain": 80, "Slope": 80, "Access": 40, "Cost": 40}
    )


def test_a_title_and_a_row_of_totals_are_passed_over():
    form = b"Our survey\nTimestamp,Name,Rain,Slope\n1 May,Ann,8,6\n2 May,Bob,6,2\nTotal,,14,8\n"
    (question,) = read_score_sheet(form, "Site.csv").questions
    assert (question.title, question.items) == ("Site", ("Rain", "Slope"))
    marks = {e.key: [each.ratio for each in e.judgements] for e in question.experts}
    assert marks == {"Ann": [0.8, 0.6], "Bob": [0.6, 0.2]}


@pytest.mark.parametrize("headings", ["Cost - Commute,Cost - Noise", "Docks - Park,Docks - Centre"])
def test_a_survey_of_pairs_is_no_form_of_marks_in_a_rated_study(headings):
    survey = f"Name,{headings}\nAnn,3,5\nBob,2,4\n".encode()
    assert not is_score_sheet(survey, ["Cost"], ["Docks", "Centre", "Park"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Q [A],Q [B]\nAnn,1,2\nAnn,3,4\n", "Row 3, column B: “Ann” rates “A” twice."),
        ("Name,Q [A],Q [B]\nAnn,1,2\nBob,3,high\n", "Row 3, column C: “high” is not a mark."),
        ("Name,Q [A vs B],Q [A vs C]\nAnn,1,2\nAnn,3,4\n", "needs a row of headings"),
        ("Name,Q [A vs B],Q [A vs C]\nAnn,1,2\nBob,3,4\n", "needs a row of headings"),
        ("expert,bid,Cost,Team\nAnn,A,1,2\nAnn,B,3,4\n", "needs a row of headings"),
    ],
)
def test_a_faulty_form_is_refused_at_its_own_cell(text, cause):
    with pytest.raises(FileError, match=cause):
        read_score_sheet(text.encode(), "form.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_long_score_sheet_is_known_by_its_beginning(desk, mod, monkeypatch, encoding):
    monkeypatch.setattr(score_sheets, "BEGINNING", 201)
    rows = (f"E{n},{item},{mark}\n" for n in range(9) for item, mark in MARKS.items())
    sheet = "expert,item,Site (1-5)\n" + "".join(rows)
    assert "Answers: 36" in mod.send_file("Site.csv", sheet.encode(encoding))


def revised_ratings(desk):
    *others, dee = rated_study(desk, FLAT, "Ann", "Bob", "Cid", "Dee")
    for expert in others:
        rate(expert, MARKS)
    rate(dee, MARKS | {"Rain": 1})
    desk.moderator.close_round()
    dee.tap("Change mine", "5 · Extremely")
    return ratings_csv


def revised_pairs(desk):
    desk.split_panel()[2].answer(VIEW)
    return answers_csv


@pytest.mark.parametrize("batch", [2, 500])
@pytest.mark.parametrize("course", [revised_ratings, revised_pairs])
def test_an_export_brings_its_first_answers_back(desk, mod, monkeypatch, course, batch):
    monkeypatch.setattr(importing, "BATCH", batch)
    export = course(desk)
    before = desk.dossier()
    mod.send_file("Site.csv", export(before))
    mod.tap("Yes, start")
    mod.close_round()
    after = desk.dossier()
    assert (desk.count("studies"), export(after)) == (2, export(before))
    assert after.turnout.revised == before.turnout.revised > 0
    assert after.first(0).weights == pytest.approx(before.first(0).weights)
    assert after.first(0).weights != pytest.approx(after.latest(0).weights)


@pytest.mark.parametrize("order", [(answers_csv, ratings_csv), (ratings_csv, answers_csv)])
def test_both_files_of_a_mixed_study_bring_each_expert_back_once(desk, mod, order):
    *others, dee = rated_study(desk, TREE, "Ann", "Bob", "Cid", "Dee")
    marks = {"Docks": 5, "Centre": 3, "Park": 2}
    for expert in others:
        expert.tap("Cost", "Strongly")
        rate(expert, marks)
    dee.tap("Commute", "Extremely")
    rate(dee, marks | {"Docks": 1})
    mod.say("/experts")
    mod.tap("Ann", "×2")
    mod.close_round()
    while dee.can_tap("Accept"):
        dee.tap("Accept")
    before = desk.dossier()
    mod.say("/copy")
    for export in order:
        assert "twice" not in mod.send_file("Office.csv", export(before))
        mod.tap("Yes, add to")
        assert "Imported the answers of 4 experts" in mod.text
    assert "counts them twice" in mod.send_file("Office.csv", ratings_csv(before))
    mod.close_round()
    after = desk.dossier()
    assert (after.turnout.answered, after.turnout.revised) == (4, before.turnout.revised)
    assert [export(after) for export in order] == [export(before) for export in order]
    assert b"(first)" in ratings_csv(after)
    assert b"first_ratio" in answers_csv(after)
