from dataclasses import replace

import pytest

from engine.hierarchy import synthesise
from engine.panel import Judgement
from reports.sentences import phrases
from reports.sentences.phrases import agreement_findings
from reports.sentences.sureness import certainty_findings, tipping_findings
from tests.reports.studies import STUDIES, one_round, rated, revised


def certainty_of(dossier, names=None):
    names = dossier.names if names is None else names
    return " ".join(certainty_findings(dossier.first(0), dossier.latest(0), names))


def test_figures_follow_the_language(monkeypatch):
    assert (phrases.percent(0.2794), phrases.number(1234.5)) == ("27.9%", "1,234.5")
    assert (phrases.number(3.0), phrases.number(3.0, fixed=True)) == ("3", "3.00")
    monkeypatch.setattr(phrases, "current_language", lambda: "uk")
    assert (phrases.percent(0.2794), phrases.number(4.5)) == ("27,9%", "4,5")


def test_a_huge_figure_is_written_short():
    assert phrases.number(1.5e40) == "1.5E40"


def test_an_estimated_chance_is_never_certain():
    assert [phrases.chance(share) for share in (0, 0.5, 1)] == ["<1%", "50%", ">99%"]


def test_a_coarse_scale_shows_a_subset_of_the_words():
    words = [phrases.strength_word(grade, 5) for grade in range(2, 6)]
    assert words == ["Moderately", "Strongly", "Very strongly", "Extremely"]


@pytest.mark.parametrize(
    ("judgement", "words"),
    [
        (Judgement.graded(0, 1, 3, 5), "Rainfall over Slope, strongly (×4.5)"),
        (Judgement.graded(1, 0, 9), "Slope over Rainfall, extremely (×9)"),
        (Judgement.graded(1, 0, 2, 2), "Slope over Rainfall, without saying by how much"),
        (Judgement.equal(0, 1), "Rainfall and Slope are equal"),
        (Judgement(0, 1, 1.25), "Rainfall over Slope (×1.25)"),
        (Judgement(0, 1, 0.25), "Slope over Rainfall (×4)"),
    ],
)
def test_a_judgement_in_words(judgement, words):
    assert phrases.judgement_in_words(judgement, ["Rainfall", "Slope"]) == words


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ("agreed", "The panel agrees on every item."),
        ("disagreed", "has not reached agreement"),
        ("empty", "Nobody has compared any pair"),
        ("unconnected", "(A, B) and (C, D)"),
        ("one expert", "Only one expert answered"),
        ("all equal", "there is no winner"),
    ],
)
def test_every_verdict_has_its_sentence(study, words):
    assert words in " ".join(agreement_findings(STUDIES[study]().latest(0)))


def test_disputed_items_are_named_worst_first():
    analysis = replace(revised().latest(0), verdict="disagreed", agreement=(0.9, 0.7, 0.4, 0.8, 1))
    verdict, scale, _miss = agreement_findings(analysis)
    assert verdict.endswith("on 2 items out of 5: “Slope” and “Road access”.")
    assert scale.endswith("The lowest is 0.400 (very low), for “Slope”.")


def test_a_shared_first_place_and_unchecked_answers_are_told():
    dossier = one_round(rated("Q", "ABC", [(0, 2, 3)], [(1, 2, 3)]))
    assert agreement_findings(dossier.latest(0)) == [
        "Too few answers can be checked against others to measure agreement.",
        "“A” and “B” share first place.",
    ]


def test_sampling_is_told_with_its_error():
    sampled = replace(revised().latest(0), exact=False, sampling_error=0.0012)
    assert "at most 0.12 percentage points" in agreement_findings(sampled)[-1]
    assert "sample" not in " ".join(agreement_findings(revised().latest(0)))


def test_uncertainty_is_that_of_the_first_answers():
    first = revised().first(0)
    doubtful = replace(first.certainty, chance_first=(0.6, 0.37, 0.03, 0, 0), pivotal={})
    text = " ".join(certainty_findings(replace(first, certainty=doubtful), revised().latest(0), {}))
    assert "“Rainfall” 60%, “Road access” 37%." in text
    assert "“Rainfall” stays first" in text
    assert "come from the first answers" in text


def test_camps_and_pivotal_experts_are_named_only_when_names_are_given():
    named, unnamed = certainty_of(STUDIES["camps"]()), certainty_of(STUDIES["camps"](), names={})
    assert "Without Olena Koval, Marta Ruiz, or Sam Okafor, “C” would come first." in named
    assert "(Ivan Petrenko, Lena Vogt, Tom Reed)" in named
    assert "camps: 3 experts and 3 experts" in unnamed
    assert "key-" not in unnamed


def test_a_changed_winner_and_a_failed_cross_check_are_told():
    first = revised().first(0)
    latest = replace(first, weights=first.weights[::-1])
    text = " ".join(certainty_findings(first, latest, {}))
    assert "from “Rainfall” to “Distance to water”" in text
    assert "gives first place to “Rainfall” instead" in text


def test_nothing_is_claimed_about_an_erased_expert():
    whole = revised().first(0)
    erased = replace(whole, experts=whole.experts[1:], camps=((), ("key-1", "key-2")))
    text = " ".join(certainty_findings(erased, erased, revised().names))
    assert "Chance of coming first" in text
    assert "stays first" not in text
    assert "camps" not in text


def test_no_certainty_is_claimed_without_a_panel():
    assert "rests on one expert" in certainty_of(STUDIES["one expert"]())
    assert certainty_of(STUDIES["unconnected"]()) == ""


def test_tipping_points():
    def told(second):
        dossier = one_round(
            rated("Goal", ["Cost", "Speed"], [(0, 1, 3)]),
            rated("Cost", "XY", [(0, 1, 4)]),
            rated("Speed", "XY", [(0, 1, second)]),
        )
        return tipping_findings(synthesise(dossier.analyses))

    assert "If “Cost” weighed 50.0% instead of 75.0%, “Y” would take first place." in told(1 / 4)
    assert told(2) == ["No change in the weight of one criterion would change the winner."]
    assert tipping_findings(synthesise(revised().analyses)) == []
