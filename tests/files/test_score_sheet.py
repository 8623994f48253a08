from pathlib import Path

import pytest

from engine.panel import Expert, Judgement, Options, Question
from engine.ratings.scale import FIVE_LEVELS, ZERO_TO_TEN, Level, RatingScale
from files.reading import FileError
from files.score_sheet import ANY, is_score_sheet, read_scale, read_score_sheet
from reports.dossier import Dossier
from reports.formats.ratings_csv import ratings_csv

SHEET = "expert,item,Quality,Team\nAnn,A,8,6\nAnn,B,0,\nBob,A,7.5,skip\nBob,B,3,10\n"
MARKS = {
    "Quality": {"Ann": {"A": 8, "B": 0}, "Bob": {"A": 7.5, "B": 3}},
    "Team": {"Ann": {"A": 6}, "Bob": {"B": 10}},
}


def read(text, scales=None):
    return read_score_sheet(text.encode(), "tender.csv", scales)


def marks(imported):
    return {
        q.title: {
            e.key: {q.items[j.a]: q.scale.mark_of(j.ratio) for j in e.judgements} for e in q.experts
        }
        for q in imported.questions
    }


@pytest.mark.parametrize(
    "text",
    [
        SHEET,
        SHEET.replace(",", ";").replace("7.5", "7,5"),
        "Tender 12\n\n" + SHEET.replace("expert,item", "Evaluator name,Bidder"),
        "expert,item,Quality,Team\nAnn,A,8,6\n,B,0,n/a\nBob,a,7.5,\n,B,3,10\n",
        "expert,item,Quality,Comment,Team,Total\nAnn,A,8 - Good,Fine,6,14\nAnn,B,0,,,0\n"
        "Ann,Total,8,,6,\nBob,A,7.5,,,7.5\nBob,B,3,,10,13\n",
    ],
)
def test_sheets_as_people_keep_them_give_the_same_marks(text):
    assert is_score_sheet(text.encode())
    assert marks(read(text)) == MARKS


def test_an_assumed_scale_is_said_and_a_headings_own_scale_comes_first():
    assert "“Quality”, “Team” was taken to be 0-10" in read(SHEET).notes[0]
    found = read(SHEET.replace("Team", "Team (0/6/10)"), {ANY: read_scale("0-100")})
    assert [q.scale.marks[:3] for q in found.questions] == [(0, 10, 20), (0, 6, 10)]
    assert found.questions[0].experts[0].judgements[0].ratio == 0.08
    assert found.notes == found.doubts == ()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("8,6", "11,6", "Row 2, column C: The mark “11” is not on the scale from 0 to 10"),
        ("8,6", "-1,6", "not on the scale"),
        ("8,6", "8/10,6", "“8/10” is not a mark"),
        ("7.5,skip", "7,5,6", "stands under no heading"),
        ("Bob,B", "Bob,A", "“Bob” rates “A” twice"),
        ("Ann,A", ",A", "no expert"),
        ("Team", "quality", "two columns named"),
        ("expert", "who", "needs a row of headings"),
        (",B,", ",Total,", "at least two items"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(FileError, match=cause):
        read(SHEET.replace(old, new))


@pytest.mark.parametrize("text", ["10", "10-0", "5-5", "-1-5", "0/0", "high"])
def test_what_is_no_scale_is_refused(text):
    with pytest.raises(FileError, match="is no rating scale"):
        read_scale(text)


def test_no_file_of_comparisons_is_taken_for_a_score_sheet():
    tests = Path(__file__).parent.parent
    samples = [path.read_bytes() for path in (tests / "files/samples").glob("*.csv")]
    stacked = "expert,item,A,B\nAnn,A,1,3\nAnn,B,1/3,1\nBob,A,1,2\nBob,B,1/2,1"
    listed = "expert,item,other,ratio\nAnn,A,B,3\nAnn,B,C,2\nAnn,C,A,2"
    survey = "respondent,project,A vs B,A vs C\nAnn,North,3,2\nBob,South,2,2"
    assert not any(map(is_score_sheet, [*samples, *map(str.encode, (stacked, listed, survey))]))


def test_an_export_reads_back_whole_whatever_things_are_called():
    def given(scale, *own):
        return tuple(Judgement.marked(item, mark, scale) for item, mark in enumerate(own))

    levels, skipped = RatingScale((Level(0), Level(2.5), Level(7))), frozenset({(1, 1)})
    revised = Expert("=Ann", given(FIVE_LEVELS, 4, 5, 1), 2.0, group="Staff")
    revised = Expert(**vars(revised) | {"first_judgements": given(FIVE_LEVELS, 1, 5)})
    questions = (
        Question("Age (0-5)", ("Total", "=B", "7"), (revised,), FIVE_LEVELS),
        Question(
            "group",
            ("=B", "Other"),
            (Expert("=Ann", given(levels, 2.5), 0.5, skipped, group="Staff"),),
            levels,
        ),
        Question("Unrated", ("Total", "7"), (), ZERO_TO_TEN),
    )
    options = Options(threshold=0.6, equal_say=True)
    found = read_score_sheet(ratings_csv(Dossier("Tender", options, questions)), "tender.csv")
    assert (found.questions, found.options, found.notes) == (questions, options, ())
