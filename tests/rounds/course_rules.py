"""What holds of every study after every step, for the state machines."""

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import RuleBasedStateMachine, invariant, run_state_machine_as_test
from sqlalchemy import select

from models import Expert, Job, Round, Study
from rounds import record
from rounds.counts import tallies
from rounds.forms.form import forms_of
from rounds.panel import experts_in

ACCOUNTED_FOR_BY = {
    "unassigned": {"restricted", "unrestricted", "item_dropped"},
    "item_added": {"share", "measured", "judged", "rated", "compared"},
    "item_dropped": {"share", "measured", "judged", "rated", "compared"},
    "figures": {"item_added", "item_dropped"},
    "share": {"item_added", "item_dropped"},
    "competence": {"setting"},
}
"""A difference between results is in the record under its own kind, or under one of these."""


def run(machine, number, courses, steps=25):
    quick = settings(
        max_examples=courses,
        stateful_step_count=steps,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(number)(machine), settings=quick)


class CourseRules(RuleBasedStateMachine):
    def __init__(self, desk):
        super().__init__()
        desk.database.empty()
        self.desk, self.results, self.rows = desk, {}, {}

    def allow_losses(self):
        """An erasure may change results and take rows."""
        self.results.clear()
        self.rows.clear()

    @invariant()
    def every_study_is_in_order(self):
        with self.desk.database.snapshot() as session:
            for study in session.scalars(select(Study)).all():
                who_is_awaited_is_who_owes_something(session, study)
                it_never_hangs(session, study)
                agreement_is_announced_only_when_it_is_true(session, study)
                the_record_accounts_for_what_has_changed(session, study)

    @invariant()
    def results_answers_sent_requests_and_the_record_stay(self):
        for question, tally, analysis in self.desk.query(
            "SELECT question_id, tally, analysis FROM results"
        ):
            assert self.results.setdefault((question, tally), analysis) == analysis
        for query in (
            "SELECT a.id, ratio FROM answers a JOIN experts e ON e.id = expert_id"
            " WHERE NOT is_trial",
            "SELECT r.id, a, b FROM requests r JOIN experts e ON e.id = expert_id"
            " JOIN studies s ON s.id = study_id WHERE round <= round_number",
            "SELECT id, kind, subject FROM record",
        ):
            rows = set(self.desk.query(query))
            assert rows >= self.rows.get(query, set())
            self.rows[query] = rows


def who_is_awaited_is_who_owes_something(session, study):
    for form in forms_of(
        session, experts_in(session, study, "active", "left", "removed", "applied")
    ):
        owes = study.state == "open" and form.expert.state == "active" and form.count_left() > 0
        assert form.expert.awaited == owes
        assert not owes or form.is_proposing or study.minutes or form.next_step() is not None


def it_never_hangs(session, study):
    round_ = session.get(Round, (study.id, study.round_number))
    analyses = session.scalars(select(Job).filter_by(kind="analysis", study_id=study.id)).all()
    assert len(analyses) == (study.state == "closing")
    assert (study.state == "open") == (round_ is not None and round_.closed_at is None)
    if study.state == "open" and round_.is_follow_up:
        awaited = select(Expert.id).filter_by(study_id=study.id, awaited=True)
        assert round_.review_at or session.scalar(awaited)


def agreement_is_announced_only_when_it_is_true(session, study):
    if study.state == "agreed":
        (tally,) = tallies.made_tallies(session, study, 1)
        turnout = tallies.turnout_of(tally)
        assert turnout.answered >= 2
        assert turnout.finished >= study.quorum * (turnout.asked - turnout.removed) - 1e-9
        assert {change.kind for change in tallies.uncounted_changes(session, study)} <= {"erased"}


def the_record_accounts_for_what_has_changed(session, study):
    for tally in tallies.made_tallies(session, study, 1):
        events = record.entries(session, study)
        logged = {event.change.kind for event in events if event.after_tally == tally.number}
        for change in tallies.uncounted_changes(session, study):
            assert logged & {change.kind, *ACCOUNTED_FOR_BY.get(change.kind, ())}, change
