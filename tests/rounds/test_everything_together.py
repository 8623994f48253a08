"""All capabilities in one seeded state machine, with each erasure checked against every table."""

import os
from collections import defaultdict

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from demo.experts import SimulatedExpert
from tests.rounds.course_rules import CourseRules, run
from tests.rounds.erasure import deleting_checked, forgetting_checked
from tests.rounds.web_desk import Guest, WebDesk

ALTERNATIVES = "Alternatives:\nDocks\nCentre\nPark"
OUTLINES = (
    "Office\nDocks\nCentre\nPark",
    f"Office\nCost\nCommute\n{ALTERNATIVES}",
    f"Office\nCost = 40%\nCommute\nLight\n{ALTERNATIVES}",
)
VIEWS = (
    {"Cost": 3, "Commute": 1, "Docks": 6.5, "Centre": 2.5},
    {"Cost": 3, "Commute": 1, "Docks": 6.5, "Centre": 2.5},
    {"Commute": 5, "Park": 9, "Centre": 3},
)
NAMES = ("Annika Ashworth", "Bartek Birchall", "Cedric Coldwell", "Delphine Dunmore")
ANSWERS = b"question,expert,a,b,ratio\n%s,Fenwick,Docks,Centre,3\n%s,Fenwick,Centre,Park,2\n"
COMMANDS = "status status status plan experts edit results message briefing settings team invite"
TYPED = defaultdict(
    lambda: "2",
    add_item="Harbour",
    rename="Quayside",
    describe="Close to the river",
    retitle="Our next office",
    briefing="We move in spring.",
    message="Please answer this week.",
    reply="Thank you.",
    note="Are you still there?",
    time="2d",
    figures="Docks 10\nCentre 30\nPark 20",
    costs="Docks 5\nCentre 4\nPark 3",
    budget="8",
    addresses="Eudora Eastlake <eudora@example.org>",
)
ELSEWHERE = {"delete_yes", "forget_yes", "export", "charts", "pdf", "dismiss", "call", "dashboard"}
"""Buttons that have a rule of their own, are slow, or would give two people one name."""

anyone, either, any_index = st.sampled_from(NAMES), st.integers(0, 1), st.integers(0, 30)
features = st.sets(
    st.sampled_from(["proposals", "hidden", "groups", "measured", "budget", "rated", "minutes"])
)


class EverythingTogether(CourseRules):
    def __init__(self, database):
        super().__init__(WebDesk(database))
        self.said = 0

    @initialize(outline=st.sampled_from(OUTLINES), wanted=features, begun=st.integers(0, 3))
    def begin(self, outline, wanted, begun):
        desk = self.desk
        mod = desk.moderate_on_the_page("Morgana Mayhew")
        desk.study(outline, opened=False)
        mod.press("colleague:1")
        self.moderators = [mod, desk.person("Cleo Copeland")]
        self.moderators[1].follow(mod.link)
        self.switch_on(mod, wanted, is_tree="Cost" in outline)
        desk.invite(f"Dr {NAMES[2]} <cedric@example.org>")
        mod.say("/open")
        invited = desk.guest(NAMES[2], desk.mailed_link("cedric@example.org"))
        people = desk.join(NAMES[0]), desk.guest(NAMES[1]), invited, desk.person(NAMES[3])
        self.experts = dict(zip(NAMES, people, strict=True))
        for name, view in zip(NAMES[:begun], VIEWS, strict=False):
            self.answer(name, view, 0)

    def switch_on(self, mod, wanted, *, is_tree):
        if "hidden" in wanted:
            mod.set("Hide names", "On")
        if "groups" in wanted:
            mod.set("Stakeholder groups", "Staff, Board")
        if "minutes" in wanted:
            mod.say("/minutes 1")
        if "measured" in wanted and is_tree:
            mod.say("/plan")
            mod.tap("Measured criteria", "Cost", "Lower")
            mod.say(TYPED["figures"])
        if "rated" in wanted:
            mod.say("/plan")
            mod.tap("Rat")
            if not mod.can_tap("10"):  # there are several lists to choose from
                mod.tap("Commute")
            mod.tap("10")
        if "budget" in wanted:
            for action in ("costs", "budget"):
                assert not mod.press(f"{action}:1")
                mod.say(TYPED[action])
        if "proposals" in wanted:
            assert "out of date" not in mod.press("proposals:1")

    def own_words(self):
        self.said += 1
        return f"Thought {self.said:03} of mine"

    @rule(name=anyone, view=st.sampled_from(VIEWS), keeps=either)
    def answer(self, name, view, keeps):
        expert = self.experts[name]
        expert.say("/next")
        simulated = SimulatedExpert(view, keeps=keeps)
        for _step in range(60):
            actions = {button.data.split(":")[0]: button for button in expert.screen.buttons}
            if "no_ideas" in actions:
                expert.say(self.own_words())
                return
            plain = actions.keys() & {"my_group", "rate", "mark"}
            button = actions[min(plain)] if plain else simulated.choose(expert.screen)
            if button is None:
                return
            expert.press(button.data)

    @rule(name=anyone, key=any_index)
    def write(self, name, key):
        """As a proposal, a reason or a message, whichever the bot offers."""
        expert = self.experts[name]
        expert.say(self.own_words())
        self.tap_one(expert, key)

    @rule(name=anyone, message=any_index, key=any_index)
    def tap_any_old_button(self, name, message, key):
        expert = self.experts[name]
        if shown := [m for m in expert.received if m.buttons]:
            self.tap_one(expert, key, shown[-1 - message % len(shown)])

    @rule(name=anyone, leaves=either)
    def come_or_go(self, name, leaves):
        expert = self.experts[name]
        if leaves:
            expert.say("/leave")
            self.tap_one(expert, 0)
        elif not isinstance(expert, Guest):
            expert.follow(self.desk.link)

    @rule(
        who=either,
        command=st.sampled_from(COMMANDS.split()),
        keys=st.lists(any_index, min_size=1, max_size=4),
    )
    def wander(self, who, command, keys):
        mod = self.moderators[who]
        mod.say(f"/{command}")
        for key in keys:
            self.tap_one(mod, key)
            for (dialogue,) in self.desk.query(
                "SELECT dialogue ->> 'action' FROM people WHERE id = :id AND dialogue IS NOT NULL",
                id=mod.id,
            ):
                mod.say(TYPED[dialogue])

    @rule(who=either, command=st.sampled_from(["/close", "/close", "/open", "/finish", "/copy"]))
    def move_on(self, who, command):
        mod = self.moderators[who]
        mod.say(command)
        for label in ("Office", "Yes", "Bring the panel along"):
            if mod.can_tap(label):
                mod.tap(label)

    @rule(question=st.sampled_from([b"Office", b"Commute"]))
    def import_answers(self, question):
        mod = self.moderators[1]
        mod.send_file("answers.csv", ANSWERS % (question, question))
        if mod.can_tap("Yes, add"):
            mod.tap("Yes, add")

    @rule(name=st.sampled_from([*NAMES, None]), with_answers=either)
    def forget(self, name, with_answers):
        person = self.experts[name] if name else self.moderators[1]
        with forgetting_checked(self.desk, person.id, with_answers=bool(with_answers)):
            person.press(f"forget_yes:{with_answers}")
        self.allow_losses()

    @rule(key=any_index)
    def delete(self, key):
        studies = self.desk.query("SELECT id FROM studies ORDER BY id")
        if len(studies) > 1:  # or the rest of the course would have nothing to do
            (study_id,) = studies[key % len(studies)]
            with deleting_checked(self.desk, study_id):
                self.moderators[0].press(f"delete_yes:{study_id}")
            self.allow_losses()

    @rule(days=st.sampled_from([0.01, 4]))
    def wait(self, days):
        self.desk.advance(days=days)

    @invariant()
    def no_expert_hears_of_another(self):
        for name, expert in self.experts.items():
            assert not [other for other in NAMES if other != name and other in expert.heard]

    def tap_one(self, person, key, message=None):
        buttons = (message or person.screen).buttons
        if fitting := [b for b in buttons if b.data.split(":")[0] not in ELSEWHERE]:
            person.press(fitting[key % len(fitting)].data, message)

    def teardown(self):
        for (study_id,) in self.desk.query("SELECT study_id FROM tallies WHERE basis IS NOT NULL"):
            assert self.desk.dossier(aliases=True, study_id=study_id).analyses


@pytest.mark.parametrize(
    ("number", "courses"), [(3, 6), pytest.param(4, 30, marks=pytest.mark.slow)]
)
def test_all_capabilities_together_keep_the_rules(desk, number, courses):
    number = int(os.environ.get("COURSE_SEED", number))
    run(lambda: EverythingTogether(desk.database), number, courses, steps=30)
