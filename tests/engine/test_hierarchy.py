import pytest

from engine.hierarchy import synthesise
from engine.panel import Options
from engine.results import Analysis


def weighed(title, **weights):
    return Analysis(title, tuple(weights), Options(), "agreed", weights=tuple(weights.values()))


def choice(cost=0.6, speed=0.5):
    return [
        weighed("Speed", A=0.2, B=0.7, C=0.1),
        weighed("Goal", Cost=cost, Quality=1 - cost),
        weighed("Cost", A=0.7, B=0.2, C=0.1),
        weighed("Quality", Speed=speed, Safety=1 - speed),
        weighed("Safety", C=0.1, B=0.5, A=0.4),
    ]


def test_one_question_is_its_own_result():
    result = synthesise([weighed("Cost", Cost=0.7, Time=0.3)])
    assert (result.overall, result.criteria) == ({"Cost": 0.7, "Time": 0.3}, {})


def test_alternatives_add_up_across_criteria():
    result = synthesise(choice())
    assert result.tops == ("Goal",)
    assert result.overall == pytest.approx({"A": 0.54, "B": 0.36, "C": 0.1})
    assert result.criteria == pytest.approx(
        {"Cost": 0.6, "Quality": 0.4, "Speed": 0.2, "Safety": 0.2}
    )
    assert result.contributions["A"] == pytest.approx({"Cost": 0.42, "Speed": 0.04, "Safety": 0.08})


def test_an_item_that_nothing_refines_is_a_leaf():
    result = synthesise([weighed("Goal", X=0.75, Y=0.25), weighed("X", P=0.2, Q=0.8)])
    assert result.overall == pytest.approx({"Y": 0.25, "P": 0.15, "Q": 0.6})


def test_criteria_that_cannot_change_the_winner_have_no_tipping_point():
    tippings = {t.criterion: t.tipping_weight for t in synthesise(choice()).tippings}
    assert tippings == pytest.approx({"Cost": 0.375, "Quality": 0.625})


@pytest.mark.parametrize(("criterion", "weight"), [("Cost", "cost"), ("Speed", "speed")])
def test_the_winner_changes_exactly_at_the_tipping_point(criterion, weight):
    tippings = synthesise(choice(cost=0.4)).tippings
    changes = [round(abs(t.tipping_weight - t.weight), 9) for t in tippings]
    assert changes == sorted(changes)
    tipping = next(t for t in tippings if t.criterion == criterion)
    for part, winner in [(0.99, "A"), (1.01, tipping.new_winner)]:
        moved = tipping.weight + part * (tipping.tipping_weight - tipping.weight)
        overall = synthesise(choice(**{"cost": 0.4, weight: moved})).overall
        assert max(overall, key=overall.get) == winner
    assert tipping.new_winner == "B"


def test_a_question_without_weights_leaves_no_overall_result():
    assert (
        synthesise([*choice()[:-1], Analysis("Safety", ("A", "B"), Options(), "empty")]).overall
        == {}
    )
    assert synthesise([]).overall == {}


def test_unrelated_questions_are_not_merged():
    result = synthesise([weighed("Lunch", A=0.5, B=0.5), weighed("Venue", C=0.1, D=0.9)])
    assert (result.overall, result.tops) == ({}, ("Lunch", "Venue"))


@pytest.mark.parametrize(
    ("analyses", "cause"),
    [
        ([weighed("X", Y=0.5, A=0.5), weighed("Y", X=0.5, B=0.5)], 'cycle: "X" refines "Y"'),
        ([*choice(), weighed("A", P=0.5, Q=0.5)], '"A" could refine an item of "Speed" or'),
        ([*choice(), weighed("Cost", P=0.5, Q=0.5)], 'two questions are titled "Cost"'),
    ],
)
def test_a_malformed_hierarchy_is_refused(analyses, cause):
    with pytest.raises(ValueError, match=cause):
        synthesise(analyses)
