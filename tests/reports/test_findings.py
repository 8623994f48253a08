from dataclasses import replace

import pytest

from engine.hierarchy import synthesise
from engine.panel import Judgement
from reports.charts.results import agreement_chart
from reports.findings import Audience, Kind, findings, leading, texts
from reports.formats.report import html_report
from reports.sentences import phrases
from reports.sentences.phrases import agreement_findings
from reports.sentences.sureness import camp_findings, checks, tipping_findings
from tests.reports.studies import NAMES, STUDIES, one_round, rated, revised
from tests.reports.test_terminal import printed


def certainty_of(dossier, names=None):
    names = dossier.names if names is None else names
    return " ".join(each.text for each in findings(dossier, names))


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
    text = certainty_of(one_round(rated("Q", "ABC", [(0, 2, 3)], [(1, 2, 3)])))
    assert text.startswith("“A” and “B” share first place.")
    assert "Too few answers can be checked against others to measure agreement." in text


def test_sampling_is_told_with_its_error():
    sampled = replace(revised().latest(0), exact=False, sampling_error=0.0012)
    assert "at most 0.12 percentage points" in agreement_findings(sampled)[-1]
    assert "sample" not in " ".join(agreement_findings(revised().latest(0)))


def test_contenders_are_those_of_the_first_answers():
    first, closed = revised().first(0), revised().last_tally
    doubtful = replace(first.certainty, chance_first=(0.6, 0.37, 0.03, 0, 0), pivotal={})
    closed = replace(closed, first_views=(replace(first, certainty=doubtful),))
    found = findings(replace(revised(), rounds=(closed,)), {})
    assert texts(found, Kind.HEADLINE, Kind.CHANCES) == [
        "“Rainfall” is ahead, but by the first answers “Road access” could still be first.",
        "Chance of first place, by the first answers: “Rainfall” 60%, “Road access” 37%.",
    ]


def test_camps_and_pivotal_experts_are_named_only_when_names_are_given():
    named, unnamed = certainty_of(STUDIES["camps"]()), certainty_of(STUDIES["camps"](), names={})
    assert "Without Olena Koval, Marta Ruiz, or Sam Okafor, “C” would come first." in named
    assert "(Ivan Petrenko, Lena Vogt, Tom Reed)" in named
    assert "camps: 3 experts and 3 experts" in unnamed
    assert "key-" not in unnamed


def test_a_failed_cross_check_is_a_caveat():
    closed = STUDIES["agreed"]().last_tally
    upset = replace(closed.analyses[0], cross_check=(0.2, 0.7, 0.1))
    dossier = replace(STUDIES["agreed"](), rounds=(replace(closed, analyses=(upset,)),))
    (caveat,) = texts(findings(dossier, {}), Kind.CAVEAT)
    assert "gives first place to “B” instead" in caveat


def test_nothing_is_claimed_about_an_erased_expert():
    whole = revised().first(0)
    erased = replace(whole, experts=whole.experts[1:], camps=((), ("key-1", "key-2")))
    text = " ".join(checks(erased, erased, revised().names))
    assert "stays first" not in text
    assert camp_findings(erased, erased, revised().names) == []


def test_no_certainty_is_claimed_without_a_panel():
    assert "rests on one expert" in certainty_of(STUDIES["one expert"]())
    assert "hance" not in certainty_of(STUDIES["unconnected"]())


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


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_has_one_headline_at_most_one_next_step_and_no_sentence_twice(study):
    dossier = STUDIES[study]()
    found = findings(dossier, dossier.names)
    assert texts(found, Kind.HEADLINE) == [found[0].text]
    assert len(texts(found, Kind.NEXT_STEP)) <= 1
    assert len({each.text for each in found}) == len(found)


@pytest.mark.parametrize("study", STUDIES)
def test_experts_read_no_name_no_index_and_no_split_of_answers(study):
    dossier = STUDIES[study]()
    text = " ".join(each.text for each in findings(dossier, dossier.names, Audience.EXPERTS))
    assert not any(name in text for name in NAMES)
    assert not any(word in text for word in ("Kendall", "Disputed", "consistency", "Mayor"))


def test_a_share_of_the_findings_keeps_the_headline_and_ends_with_the_next_step():
    found = findings(revised(), {})
    assert leading(found, 1) == found[:1]
    short, whole = leading(found, 40), leading(found)
    assert sum(len(each.text.split()) for each in short) <= 40
    assert set(short) < set(whole)
    assert short[-1].kind == whole[-1].kind == Kind.NEXT_STEP


def test_a_shared_order_is_told_apart_from_a_disputed_one():
    (shared,), (opposed,) = (
        texts(findings(STUDIES[name](), {}), Kind.AGREEMENT) for name in ("revised", "camps")
    )
    assert "share one order (Kendall's W 0.88 out of 1), and differ on how much" in shared
    assert "differ on the order itself (Kendall's W 0.00 out of 1)" in opposed


@pytest.mark.parametrize(("equal_on", "is_named"), [("L", False), ("LR", True)])
def test_one_all_equal_question_raises_no_warning(equal_on, is_named):
    up, equal = [(0, 1, 3), (1, 2, 3), (0, 2, 9)], [(0, 1, 1), (1, 2, 1), (0, 2, 1)]
    lower = (rated(t, "XYZ", up, up, up, equal if t in equal_on else up) for t in "LR")
    text = certainty_of(one_round(rated("Goal", "LR", *[[(0, 1, 2)]] * 4), *lower))
    assert ("equal” came from Ivan Petrenko" in text) == ("“equal”" in text) == is_named


@pytest.mark.parametrize(("index", "shown"), [(0.6996, "0.699"), (0.7004, "0.701")])
def test_an_index_is_never_rounded_onto_the_threshold(index, shown):
    closed = STUDIES["agreed"]().last_tally
    near = replace(closed.analyses[0], agreement=(index,) * 3)
    dossier = replace(STUDIES["agreed"](), rounds=(replace(closed, analyses=(near,)),))
    for text in (html_report(dossier), printed(dossier), agreement_chart(dossier, 0).svg()):
        assert shown in text
        assert "0.700" not in text
