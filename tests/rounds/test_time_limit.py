"""A limit on each expert's time, through the real conversation."""

import random
import re
from collections import Counter
from itertools import groupby

import pytest

from demo.experts import SimulatedExpert, items_on
from rounds.forms import picture
from rounds.forms.allowance import fitted
from tests.rounds.raters import mark_to_tap, rated_study

CRITERIA = ["Cost", "Quality", "Speed", "Looks"]
BIDDERS = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Oak"]
SMALL = "\n".join(["Tender", *CRITERIA, "Alternatives:", *BIDDERS])
LARGE = "\n".join(
    [
        "Tender",
        *(f"Criterion {number}" for number in range(1, 9)),
        "Alternatives:",
        *(f"Bidder {number}" for number in range(1, 13)),
    ]
)
VIEW = {"Cost": 9, "Quality": 6, "Speed": 2.5, "Looks": 1} | dict(
    zip(BIDDERS, (7, 2.8, 2.5, 2, 1, 1), strict=True)
)


def limited(desk, minutes, *names, outline=SMALL, hidden=False):
    desk.study(outline, opened=False)
    desk.moderator.say(f"/minutes {minutes}")
    if hidden:
        desk.moderator.set("Hide names", "On")
    experts = [desk.join(name) for name in names]
    desk.moderator.say("/open")
    return experts


def position(expert):
    found = re.search(r"Question (\d+) of (\d+)", expert.text)
    return found and (int(found[1]), int(found[2]))


def topic(expert):
    found = re.search(r"^Tender › (.+)$", expert.text, re.MULTILINE)
    return found[1] if found else "Tender"


def step(expert, view=VIEW):
    """Answer the pair on the screen, and return where it stood and what it was."""
    shown = position(expert), topic(expert), frozenset(items_on(expert.screen))
    simulated = SimulatedExpert(view)
    expert.press(simulated.choose(expert.screen).data)
    if "Can't say how much" in expert.labels:
        expert.press(simulated.choose(expert.screen).data)
    return shown


def steps(expert, view=VIEW):
    shown = []
    while "Equal" in expert.labels:
        shown.append(step(expert, view))
    return shown


def answers_by_question(desk):
    rows = desk.query(
        "SELECT title FROM answers JOIN questions ON questions.id = question_id WHERE version = 1"
    )
    return Counter(title for (title,) in rows)


def verdicts(desk):
    return {each.title: each.verdict for each in desk.dossier().analyses}


def test_only_a_long_draft_offers_the_limit(desk, mod):
    desk.study(opened=False)
    assert "/minutes" not in mod.text
    mod.say("/settings")
    assert not mod.can_tap("Time for each expert")

    desk.study(LARGE, opened=False)
    assert "208 questions, about 42 min" in mod.text
    mod.tap("Limit it to 10 min")
    assert "Each expert gets 50 questions, about 10 min.\n" in mod.text
    assert "3 experts should answer" in mod.text
    assert "about 10 min" in desk.join("Ann").heard
    desk.join("Bob"), desk.join("Cid")
    assert "should answer" not in mod.say("/status")
    assert "208 questions" in mod.say("/minutes off")


@pytest.mark.parametrize("typed", ["soon", "-3", "2.5", "9999"])
def test_a_limit_that_cannot_be_read_changes_nothing(desk, mod, typed):
    limited(desk, 4)
    assert ("1 min to 240 min" if typed.isdecimal() else "whole minutes") in mod.say(
        f"/minutes {typed}"
    )
    assert desk.query("SELECT minutes FROM studies") == [(4,)]


def test_a_copy_keeps_the_limit(desk, mod):
    limited(desk, 4)
    mod.say("/copy")
    assert desk.query("SELECT minutes FROM studies") == [(4,), (4,)]


def test_the_count_is_true_and_an_expert_stays_with_a_criterion(desk):
    (ann,) = limited(desk, 5, "Ann")
    shown = steps(ann)
    assert [place for place, _topic, _pair in shown] == [(n, 25) for n in range(1, 26)]
    runs = [len(list(run)) for _topic, run in groupby(each[1] for each in shown)]
    assert min(runs[:-1]) >= 3
    assert "Thank you" in ann.text


def test_the_pair_on_the_screen_stays_while_others_answer(desk):
    ann, bob = limited(desk, 4, "Ann", "Bob")
    for _ in range(6):
        step(ann)
    before = ann.labels
    bob.answer(VIEW)
    ann.say("/next")
    assert ann.labels == before


def test_back_retraces_the_steps_across_criteria_and_a_change_costs_nothing(desk):
    (ann,) = limited(desk, 4, "Ann")
    shown = [step(ann) for _ in range(7)]
    assert len({each[1] for each in shown}) > 1
    for expected in reversed(shown):
        ann.tap("Back")
        assert (position(ann), topic(ann), frozenset(items_on(ann.screen))) == expected
    ann.tap("Equal")
    assert position(ann) == (8, 20)


def test_a_second_look_takes_the_place_of_another_pair(desk):
    (ann,) = limited(desk, 3, "Ann", outline="\n".join(["Tender", *BIDDERS, "Pine", "Yew"]))
    places = []
    while "Equal" in ann.labels:
        places.append(position(ann))
        ann.tap(ann.labels[0], "Extremely")
    assert "once more" in ann.heard
    assert places == [(n, 15) for n in range(1, 16)]
    assert desk.count("answers") == 15


def test_not_my_field_frees_the_time_and_a_skip_does_not(desk):
    (ann,) = limited(desk, 4, "Ann")
    ann.tap("Skip")
    ann.tap("Not my field")
    shown = steps(ann)
    assert [each[0] for each in shown] == [(n, 20) for n in range(2, 21)]
    assert "Tender" not in {each[1] for each in shown}


def test_an_expert_can_answer_more_and_stop(desk):
    (ann,) = limited(desk, 2, "Ann")
    steps(ann)
    ann.tap("Answer more")
    assert "Optional: 10 more questions" in ann.text
    step(ann)
    assert "Optional: 9 more questions" in ann.text
    ann.tap("Finish")
    assert "Thank you" in ann.text
    ann.tap("Answer more")
    assert len(steps(ann)) == 10
    assert desk.count("answers") == 21


def test_a_generous_limit_asks_no_more_than_none(desk):
    (ann,) = limited(desk, 60, "Ann")
    assert position(ann) == (1, 6 + 4 * 12)


def test_a_dropped_item_gives_no_time_back(desk, mod):
    (ann,) = limited(desk, 4, "Ann")
    for _ in range(12):
        step(ann)
    mod.say("/edit")
    mod.tap("Cost", "Drop", "Yes")
    ann.say("/next")
    assert [each[0] for each in steps(ann)] == [(n, 20) for n in range(13, 21)]


def test_a_change_of_the_limit_calls_back_or_lets_go(desk, mod):
    ann, bob = limited(desk, 2, "Ann", "Bob")
    steps(ann)
    mod.say("/minutes 3")
    assert position(ann) == (11, 15)
    for _ in range(6):
        step(bob)
    assert "2 of 2" in mod.say("/minutes 1")


@pytest.mark.parametrize("together", [False, True])
def test_as_many_experts_as_the_draft_asks_for_link_every_question(desk, mod, together):
    experts = limited(desk, 3, *"ABCDEF")
    needed = int(re.search(r"(\d+) experts should answer", mod.heard)[1])
    assert needed == 3
    step(experts[-1])  # and leaves, with pairs that were dealt
    answering, chance = experts[:needed], random.Random(1)
    while waiting := [each for each in answering if "Equal" in each.labels]:
        step(chance.choice(waiting) if together else waiting[0])
    mod.close_round()
    assert not {"unconnected", "empty"} & set(verdicts(desk).values())


def test_answers_go_to_the_heavy_criteria(desk):
    for expert in limited(desk, 4, *"ABCDE"):
        expert.answer(VIEW)
    counts = answers_by_question(desk)
    assert counts["Cost"] > 2 * counts["Looks"]


@pytest.mark.parametrize("hidden", [False, True])
def test_with_hidden_names_the_pairs_do_not_show_who_answered_first(desk, hidden):
    def pairs_of_bob(*, first):
        desk.database.empty()
        ann, bob = limited(desk, 3, "Ann", "Bob", hidden=hidden)
        if hidden:  # the same number under another id, as if Bob had joined at another time
            with desk.database.transaction() as session:
                session.connection().exec_driver_sql(
                    "UPDATE experts SET alias = CASE name WHEN 'Bob' THEN 500 ELSE 600 END"
                )
        if not first:
            ann.answer(VIEW)
        bob.say("/next")
        return steps(bob)

    assert (pairs_of_bob(first=True) == pairs_of_bob(first=False)) == hidden


def test_with_hidden_names_the_limit_cannot_change_during_a_round(desk, mod):
    ann, _bob = limited(desk, 3, "Ann", "Bob", hidden=True)
    step(ann)
    assert "only between rounds" in mod.say("/minutes 2")
    assert desk.query("SELECT minutes FROM studies") == [(3,)]


def test_a_trial_shows_nothing_of_the_answers(desk, mod):
    (ann,) = limited(desk, 2, "Ann")
    mod.say("/try")
    before = steps(mod)
    ann.answer(VIEW)
    mod.say("/try")
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(picture.Picture, "add_latest")
        assert len(steps(mod)) == len(before) == 10


def test_only_the_end_of_a_run_reads_the_panel_and_then_a_bounded_part(desk, monkeypatch):
    experts = limited(desk, 3, *(f"Expert {n}" for n in range(20)))
    for expert in experts[1:]:
        expert.tap("Equal")
    sizes, stakes = [], picture.Picture.stakes
    monkeypatch.setattr(
        picture.Picture, "stakes", lambda self: sizes.append(len(self.competences)) or stakes(self)
    )
    steps(experts[0])
    assert set(sizes) == {17}
    assert len(sizes) <= 5


@pytest.mark.parametrize(
    ("rival", "hidden", "told"), [(2.8, False, True), (7, False, False), (2.8, True, False)]
)
def test_status_tells_when_more_answers_are_unlikely_to_matter(desk, mod, rival, hidden, told):
    sentence = "More answers are unlikely to change what comes first."
    first, *others = limited(desk, 5, *"ABCD", hidden=hidden)
    first.answer(VIEW | {"Birch": rival})
    assert sentence not in mod.say("/status")
    for expert in others:
        expert.answer(VIEW | {"Birch": rival})
    assert (sentence in mod.say("/status")) == told
    assert "%" not in mod.text


@pytest.mark.parametrize("held", [False, True])
def test_a_follow_up_keeps_the_limit_and_begins_with_the_leaders(desk, mod, held):
    experts = limited(desk, 20, *"ABCD")
    contrary = VIEW | {"Alder": 2, "Birch": 9, "Fir": 3, "Oak": 0.3}
    for expert, view in zip(experts, (VIEW, VIEW, VIEW, contrary), strict=True):
        expert.answer(view)
    if held:  # the requests have been worked out for the earlier limit
        mod.set("Preview revisions", "On")
        mod.close_round()
    mod.say("/minutes 1")
    mod.press("go_on:1:1") if held else mod.close_round()
    assert desk.state == ("open", 2)
    asked = desk.query("SELECT count(*) FROM requests GROUP BY expert_id")
    assert max(asked) == (5,)
    assert position(experts[-1]) == (1, 5)
    assert topic(experts[-1]) != "Looks"
    assert re.search("Look again: .*(Alder|Birch)", experts[-1].text)


def test_answers_go_to_the_criterion_with_a_large_fixed_weight(desk):
    outline = "\n".join(["Tender", "Cost = 5%", "Looks = 95%", "Alternatives:", *BIDDERS])
    for expert in limited(desk, 2, *"ABCD", outline=outline):
        expert.answer(VIEW)
    counts = answers_by_question(desk)
    assert counts["Looks"] > 2 * counts["Cost"] >= 10


def test_a_thin_question_is_not_agreed_and_does_not_keep_the_study_going(desk, mod):
    outline = "\n".join(["Tender", "Cost = 98%", "Looks = 2%", "Alternatives:", *BIDDERS])
    chance = random.Random(2)
    for expert in limited(desk, 2, *"ABCDE", outline=outline):
        while "Equal" in expert.labels:
            at_random = {name: chance.uniform(1, 9) ** 2 for name in BIDDERS}
            step(expert, VIEW if topic(expert) == "Cost" else at_random)
    mod.close_round()
    cost, looks = desk.dossier().analyses
    assert (cost.agreed, cost.thin) == (True, False)
    assert (looks.agreed, looks.thin) == (False, True)
    assert desk.state == ("finished", 1)
    assert desk.count("requests") == 0


def test_ratings_and_pairs_share_the_time_under_one_true_count(desk, mod):
    experts = rated_study(desk, SMALL, *"ABC", opened=False)
    assert "Each expert gets 18 questions, about 2 min." in mod.say("/minutes 2")
    mod.say("/open")
    marks = dict(zip(BIDDERS, (5, 4, 3, 2, 2, 1), strict=True))
    for expert in experts:
        places, seconds = [], 0
        while place := position(expert):
            label = mark_to_tap(expert.text, expert.labels, marks)
            expert.tap(label) if label else step(expert)
            places.append(place)
            seconds += 6 if label else 12
        assert (places, seconds) == ([(n, 18) for n in range(1, 19)], 120)
    mod.close_round()
    scores = desk.dossier().synthesis.scores
    assert scores == pytest.approx({name: 20 * mark for name, mark in marks.items()})


@pytest.mark.parametrize("seed", range(20))
def test_the_count_of_pairs_and_ratings_holds_in_any_order_and_fills_the_time(seed):
    chance = random.Random(seed)
    seconds, spent = 60 * chance.randint(1, 12), Counter()
    whole = Counter({12: chance.randint(0, 60), 6: chance.randint(0, 99)})
    planned = fitted(seconds, whole, spent)
    while left := +fitted(seconds, whole - spent, spent):
        assert left + spent == +planned
        spent[chance.choice(list(left))] += 1
    taken = 12 * spent[12] + 6 * spent[6]
    assert taken <= seconds
    assert spent == +whole or taken > seconds - 12


def test_ratings_that_did_not_fit_are_asked_in_the_follow_up(desk, mod):
    experts = rated_study(desk, "\n".join(["Tender", *(f"Item {n}" for n in range(30))]), *"AB")
    assert "4 experts should answer" in mod.say("/minutes 1")
    for _turn in range(3):
        for expert in experts:
            while "3 · Moderately" in expert.labels:
                expert.tap("3 · Moderately")
        if desk.state == ("open", 1):
            mod.close_round()
    counts = desk.query("SELECT count(*) FROM answers GROUP BY round, expert_id ORDER BY round")
    assert counts[:4] == [max(counts)] * 4 == [(10,)] * 4
    assert len(desk.dossier().synthesis.scores) == 30


def test_an_item_that_comes_after_the_time_is_spent_is_linked_in_the_follow_up(desk, mod):
    experts = limited(desk, 2, *"ABC", outline="\n".join(["Tender", *BIDDERS]))
    for expert in experts:
        expert.answer(VIEW)
    mod.say("/edit")
    mod.tap("Add an item")
    mod.say("Yew")
    assert desk.query("SELECT count(*) FROM experts WHERE awaited") == [(0,)]
    mod.close_round()
    if desk.state == ("paused", 1):
        mod.tap("Ask")
    assert all("Yew" in each[2] for expert in experts for each in steps(expert))
    assert "Yew" in desk.dossier().synthesis.overall


def test_a_long_list_is_linked_within_the_limit(desk, mod):
    view = {f"Item {n}": 1.07**n for n in range(30)}
    for expert in limited(desk, 3, *"ABC", outline="\n".join(["Tender", *view])):
        assert position(expert) == (1, 15)
        expert.answer(view)
    assert "3 experts should answer" in mod.heard
    mod.close_round()
    assert len(desk.dossier().synthesis.overall) == 30


def test_change_mine_and_then_skip_keeps_the_earlier_answer(desk):
    _ann, _bob, cid = desk.split_panel()
    before = cid.exported_rows()
    own = re.search("Your answer: (.*)", cid.text)[1]
    assert own in cid.tap("Change mine", "Skip")
    assert desk.query("SELECT reply FROM requests WHERE reply IS NOT NULL") == [("kept",)]
    assert len(before) == desk.query("SELECT count(*) FROM answers WHERE ratio > 0")[0][0] - 1
