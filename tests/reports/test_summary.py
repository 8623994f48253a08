"""What the top of every export says: what is settled, who answered, and what was changed."""

import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from engine.record import Change, Turnout
from engine.results import SideResult
from reports.formats.result_json import result_json
from reports.formats.workbook import workbook
from reports.outcome import Ranked, ranking, tiers_of
from reports.sentences import summary
from reports.sentences.record import change_sentence, revised_sentence, turnout_sentence
from reports.sentences.settled import settled_sentence
from reports.sentences.stakeholders import without_small_groups
from tests.reports.studies import STUDIES, one_round, rated, reshaped, revised_to
from tests.reports.test_report import section
from tests.reports.test_terminal import printed

UP, DOWN = [(0, 1, 3), (1, 2, 3), (0, 2, 9)], [(1, 0, 3), (2, 1, 3), (2, 0, 9)]


def tops(dossier):
    """The report's first page, the workbook's Summary and the terminal."""
    sheet = load_workbook(io.BytesIO(workbook(dossier)))["Summary"]
    book = " ".join(row[0] or "" for row in sheet.values)
    return section(dossier, "answer"), book, " ".join(printed(dossier, 400).split())


@pytest.mark.parametrize(
    ("tiers", "sentence"),
    [
        ("12222222", "“A” is first; places 2 to 8 are open."),
        ("1111", "No place in the ranking is settled."),
        ("1123", "“A” and “B” lead, in an open order; places 3 and 4 are settled."),
        ("12334", "“A” is first; “B” is in place 2; places 3 and 4 are open; “E” is last."),
        ("1111112", "The top 6 lead, in an open order; “G” is last."),
        (
            "122334455",
            "“A” is first; places 2 and 3 are open; places 4 and 5 are open; "
            "the rest form 2 tiers.",
        ),
    ],
)
def test_tiers_in_words(tiers, sentence):
    rows = [Ranked("ABCDEFGHI"[i], i + 1, 0, None, None, None, int(t)) for i, t in enumerate(tiers)]
    assert settled_sentence(rows) == sentence


def test_a_cut_that_revisions_crossed_is_not_settled():
    assert tiers_of({"A": 0.3, "B": 0.5, "C": 0.2}, ["A", "B", "C"]) == {"A": 1, "B": 1, "C": 2}


def test_a_winner_that_only_revisions_made_is_no_close_call():
    before = one_round(rated("Q", "ABC", *[DOWN] * 6))
    dossier = revised_to(before, rated("Q", "ABC", *[[(0, 1, 1.05), (1, 2, 2), (0, 2, 2)]] * 6))
    for text in tops(dossier):
        assert "“A” is ahead only after revisions: the first answers point to “C”." in text
        assert "could still be first" not in text
        assert "comes first" not in text


@pytest.mark.parametrize("experts", [1, 4])
def test_a_narrow_overall_lead_is_warned_of(experts):
    dossier = one_round(
        rated("Goal", "LR", *[[(0, 1, 1.04)]] * experts),
        rated("L", "XYZ", *[UP] * experts),
        rated("R", "XYZ", *[DOWN] * experts),
    )
    assert ("“Z” could still be first" if experts > 1 else "lead over “Z” is slim") in section(
        dossier, "answer"
    )


def test_two_identical_experts_are_not_certain():
    low, high = ranking(one_round(rated("Q", "ABC", UP, UP)))[0].interval
    assert high - low > 0.1


def test_a_wild_consistency_ratio_is_on_the_first_page():
    dossier = one_round(rated("Q", "ABC", UP, UP, [(0, 1, 9), (1, 2, 9), (2, 0, 9)]))
    assert all("contradict each other came from Sam Okafor" in text for text in tops(dossier))


def test_agreement_through_revisions_is_labelled_with_the_share_changed():
    dossier = revised_to(STUDIES["camps"](), rated("Q", "ABC", *[UP] * 6))
    assert summary.status(dossier) == "Agreed after revisions"
    assert json.loads(result_json(dossier))["agreed_after_revisions"]
    assert all("9 of 18 answers (50%) were changed" in text for text in tops(dossier))


def test_a_recount_is_no_round_and_no_feedback():
    assert summary.size_of(reshaped()) == "5 experts · 1 round"
    assert summary.status(reshaped()) == "Agreed (the study is still running)"
    for text in tops(reshaped()):
        assert "5 of the 7 experts asked answered. That leaves out 1 who was removed." in text
        assert "After round 1: Tom Reed was removed from the panel." in text
        assert "not counted in it: The item “Wind” was added." in text
        assert "evisions" not in text.partition("Experts compared")[0]
    assert "Round 1, counted again 7 1 5 5 5" in section(reshaped(), "record")
    result = json.loads(result_json(reshaped()))
    assert [(c["kind"], c["expert"], c["counted"]) for c in result["changes"]] == [
        ("removed", "Tom Reed", True),
        ("item_dropped", None, True),
        ("item_added", None, True),
        ("item_added", None, False),
    ]


def test_without_a_quorum_nothing_is_called_agreed():
    dossier = STUDIES["no quorum"]()
    assert summary.status(dossier) == "Too few finished"
    assert not json.loads(result_json(dossier))["agreed"]
    for text in tops(dossier):
        assert "2 of the 6 experts asked answered. Too few finished" in text
        assert "panel agrees" not in text


def test_a_result_that_was_erased_is_not_called_unanswered():
    assert summary.status(STUDIES["wholly erased"]()) == "Result erased"
    assert all("Nobody" not in text for text in tops(STUDIES["wholly erased"]()))


def test_overall_ranges_are_never_made_from_revised_answers():
    dossier = STUDIES["hierarchy"]()
    rounds = (*dossier.rounds[:-1], replace(dossier.last_tally, overall=None))
    assert dossier.overall_certainty
    assert replace(dossier, rounds=rounds).overall_certainty is None
    assert replace(dossier, rounds=rounds[:1]).overall_certainty is None


@pytest.mark.parametrize(
    ("sizes", "shown"),
    [((3, 4), "AB"), ((2, 2, 3), "C"), ((1, 3, 4), "C"), ((2, 5), ""), ((1, 1), "")],
)
def test_experts_can_work_out_no_figure_of_fewer_than_three(sizes, shown):
    groups = {name: SideResult(size, "agreed") for name, size in zip("ABC", sizes, strict=False)}
    analysis = replace(STUDIES["agreed"]().latest(0), stakeholders=groups)
    assert "".join(without_small_groups(analysis).stakeholders) == shown


def test_the_record_in_words():
    assert turnout_sentence(Turnout(0, 3)).endswith("how many were asked is not on record.")
    assert revised_sentence(Turnout(3, 3, answers=500)) == ""
    assert "1 of 500 answers (<1%)" in revised_sentence(Turnout(3, 3, answers=500, revised=1))
    assert change_sentence(Change("removed", "7"), {}) == "An expert was removed from the panel."


@pytest.mark.parametrize(
    ("setting", "before", "after", "words"),
    [
        ("quorum", 2 / 3, 0.5, "“Quorum” was changed from 67% to 50%."),
        ("equal_say", 0.0, 1.0, "from “Off” to “On”."),
        ("max_inconsistency", None, 0.2, "from “Off” to 0.2."),
        ("method", "balanced", "paper", "from “Balanced” to “Paper”."),
        ("precision", 0.01, 0.0001, "from 0.01 to 0.0001."),
    ],
)
def test_a_changed_setting_in_words(setting, before, after, words):
    assert change_sentence(Change("setting", None, setting, before, after), {}).endswith(words)
