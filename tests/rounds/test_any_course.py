"""Whatever moderators and experts do, in any order, the rules hold."""

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import (
    initialize,
    rule,
)

from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.course_rules import CourseRules, run
from tests.rounds.desk import TREE, TREE_VIEW, Desk

NAMES = ("Ann", "Bob", "Cid", "Dee")
VIEWS = (VIEW | TREE_VIEW, VIEW | TREE_VIEW, OPPOSITE | {"Park": 9})
SETTINGS = (
    ("Agreement needed", "0.55"),
    ("Quorum", "Everyone"),
    ("Preview", "On"),
    ("Round limit", "2"),
    ("Approve", "On"),
)
HARMLESS = {
    "results",
    "export",
    "experts",
    "settings",
    "edit",
    "copy",
    "deadline",
    "schedule",
    "try",
}

anyone, any_index = st.sampled_from(NAMES), st.integers(0, 20)


class AnyCourse(CourseRules):
    def __init__(self, database):
        super().__init__(Desk(database))
        self.mod = self.desk.moderator

    @initialize(
        outline=st.sampled_from(["Site\nRain\nSlope\nAccess", TREE]), begun=st.integers(0, 3)
    )
    def begin(self, outline, begun):
        experts = self.desk.study(outline, *NAMES[:3])
        self.experts = dict(zip(NAMES, (*experts, self.desk.person("Dee")), strict=True))
        for expert, view in zip(experts[:begun], VIEWS, strict=False):
            expert.answer(view)

    @rule(name=anyone, view=st.sampled_from(VIEWS), keeps=st.sampled_from([0, 1]))
    def answer(self, name, view, keeps):
        self.experts[name].follow(self.desk.link)
        self.experts[name].answer(view, keeps=keeps)

    @rule(name=anyone, message=any_index, key=any_index)
    def tap_any_old_button(self, name, message, key):
        expert = self.experts[name]
        if shown := [m for m in expert.received if m.buttons]:
            old = shown[-1 - message % len(shown)]
            expert.press(old.buttons[key % len(old.buttons)].data, old)

    @rule(name=anyone, how=st.sampled_from(["/leave", "/forget"]), choice=st.integers(0, 1))
    def go_away(self, name, how, choice):
        expert = self.experts[name]
        expert.say(how)
        if yes := [b for b in expert.screen.buttons if b.text.startswith("Yes")]:
            expert.press(yes[choice % len(yes)].data)
            self.allow_losses()

    @rule()
    def close(self):
        self.mod.close_round()

    @rule(key=any_index)
    def take_a_choice_that_is_offered(self, key):
        self.mod.say("/status")
        if choices := [b for b in self.mod.screen.buttons if b.data.split(":")[0] not in HARMLESS]:
            toast = self.mod.press(choices[key % len(choices)].data)
            assert "out of date" not in toast
            if self.mod.can_tap("Yes"):
                self.mod.tap("Yes")

    @rule(
        expert=st.integers(1, 4),
        action=st.sampled_from(
            ["remove_yes:1:{}", "admit:1:{}", "competence:1:{}:0:200", "assign:1:{}:1:0:0"]
        ),
    )
    def change_the_panel(self, expert, action):
        self.mod.press(action.format(expert))

    @rule(name=st.sampled_from(["Rain", "Wind", "Park", "Cost"]), question=st.integers(1, 2))
    def add_or_drop(self, name, question):
        self.mod.say("/edit")
        if name in self.mod.labels:
            self.mod.tap(name, "Drop")
            if self.mod.can_tap("Yes"):
                self.mod.tap("Yes")
        elif not self.mod.press(f"add_to:1:{question}"):
            self.mod.say(name)

    @rule(setting=st.sampled_from(SETTINGS))
    def change_a_setting(self, setting):
        self.mod.set(*setting)

    @rule(
        days=st.sampled_from([0.01, 4]),
        plan=st.sampled_from(["/help", "/schedule 2d", "/deadline 3d"]),
    )
    def wait(self, days, plan):
        self.mod.say(plan)
        self.desk.advance(days=days)

    @rule(runs=st.booleans())
    def let_the_analysis_lag(self, runs):
        self.desk.runs_jobs = runs
        self.desk.settle()

    def teardown(self):
        if self.desk.query("SELECT 1 FROM results"):
            self.mod.say("/results")
            assert self.desk.result(aliases=True)["questions"]


@pytest.mark.parametrize(
    ("number", "courses"), [(2, 6), pytest.param(1, 25, marks=pytest.mark.slow)]
)
def test_any_course_of_a_study_keeps_the_rules(desk, number, courses):
    run(lambda: AnyCourse(desk.database), number, courses)
