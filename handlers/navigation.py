"""Choosing the screen for a state, and reading what it needs."""

from datetime import datetime
from typing import cast

from sqlalchemy.orm import Session

from handlers.messenger import Messenger
from handlers.screens import (
    answering,
    briefing,
    course,
    dashboard,
    expert,
    group,
    guests,
    rating,
    results,
    stakeholders,
    time_limit,
)
from handlers.screens import ideas as idea_screens
from handlers.screens import planning as plan_screens
from handlers.screens import proposals as proposal_screens
from handlers.screens import study as study_screens
from handlers.screens.parts import Screen
from models import Expert, Study
from models.states import ExpertState, ProposalStage, StudyState
from reports.sentences.planning import coverage_sentence
from rounds.counts import requests, tallies
from rounds.counts.course import Outcome
from rounds.counts.results import Results, latest
from rounds.design import proposals
from rounds.design.briefings import owes_consent
from rounds.design.ideas import shown_ideas
from rounds.forms import prospects, sharing
from rounds.forms.form import Form, Step
from rounds.panel import count_experts, current_round, experts_in
from rounds.people import anonymity, invitations, readers
from rounds.people.stakeholders import owes_choice
from rounds.running.reasons import others_reasons


def next_for(session: Session, form: Form, now: datetime) -> Screen:
    """Return whatever an expert should see now."""
    study, who = form.study, form.expert
    if study.ended and not who.is_trial:
        return results.final(study, latest(session, study))
    if owes_consent(who):
        return briefing.ask_consent(who)
    if owes_choice(who):
        return stakeholders.own_choice(who)
    if study.self_rated and who.self_rating is None and not study.ended:
        return expert.self_rating(who)
    if not form.accepts(now):
        return expert.waiting(study)
    if form.is_proposing:
        return proposal_screens.call(form, proposals.own_proposals(session, who))
    sharing.deal_due(session, form)
    step = form.next_step()
    return step_screen(session, form, step) if step else expert.done(form)


def welcome(session: Session, form: Form, now: datetime) -> Screen:
    if owes_consent(form.expert):
        return briefing.ask_consent(form.expert)
    deadline = expert.deadline_line(form) if form.accepts(now) else None
    return next_for(session, form, now).below(*expert.welcome(form.study), deadline)


def step_screen(session: Session, form: Form, step: Step) -> Screen:
    if request := form.open_revision(step):
        draw = rating.revision if step.section.question.is_rated else answering.revision
        return draw(form, step, request, others_reasons(session, step))
    return question_screen(form, step)


def question_screen(form: Form, step: Step) -> Screen:
    draw = rating.question if step.section.question.is_rated else answering.direction
    return draw(form, step)


def status(messenger: Messenger, study: Study) -> Screen:
    if study.proposal_stage:
        return dashboard.offered(_proposals_status(messenger, study), messenger.installation, study)
    if study.state == StudyState.CLOSING:
        return study_screens.closing(study)
    coverage = [] if anonymity.is_veiled(study) else _coverage(messenger.session, study)
    screen = plan_screens.with_plan(_status(messenger, study), study, coverage)
    screen = _with_limit(messenger.session, study, screen)
    return dashboard.offered(screen, messenger.installation, study)


def _with_limit(session: Session, study: Study, screen: Screen) -> Screen:
    panel = count_experts(session, study, Expert.state == ExpertState.ACTIVE)
    settled = prospects.looks_settled(session, study)
    return time_limit.with_limit(screen, study, panel, settled=settled)


def _coverage(session: Session, study: Study) -> list[str]:
    return [
        coverage_sentence(row.title, judges)
        for row in sharing.long_lists(study)
        if any((judges := sharing.judges_of(session, row)).values())
    ]


def _proposals_status(messenger: Messenger, study: Study) -> Screen:
    session, link = messenger.session, invitation_link(messenger, study)
    experts = experts_in(session, study, ExpertState.ACTIVE)
    if study.proposal_stage == ProposalStage.PLANNED:
        return proposal_screens.planned(study, link, experts)
    if study.proposal_stage == ProposalStage.SORTING:
        return idea_screens.sorting(study, shown_ideas(session, study), 0)
    count = proposals.count_proposals(session, study)
    return proposal_screens.collecting(study, current_round(session, study), experts, count, link)


def _status(messenger: Messenger, study: Study) -> Screen:
    session = messenger.session
    if study.ended:
        return study_screens.ended(study)
    experts = experts_in(
        session, study, ExpertState.ACTIVE, ExpertState.APPLIED, ExpertState.OFFLINE
    )
    countable = tallies.can_recount(session, study)
    if study.state == StudyState.DRAFT:
        return study_screens.draft(
            study, invitation_link(messenger, study), experts, countable=countable
        )
    if study.state == StudyState.OPEN:
        round_ = current_round(session, study)
        screen = study_screens.open_round(study, round_, experts, invitation_link(messenger, study))
        awaited = [who for who in experts if who.awaited]
        unheard = guests.out_of_reach(awaited, sends_mail=messenger.installation.sends_mail)
        return Screen([*screen.lines, "", unheard], screen.keyboard)
    pause = pause_of(session, study, latest(session, study), countable=countable)
    return study_screens.paused(study, course.decision(study, pause), experts)


def summary(session: Session, study: Study) -> Screen:
    """The result that has just been stored, and what follows from it."""
    found = latest(session, study)
    assert found
    everyone = readers.labels(session, study)
    if study.state == StudyState.PAUSED:
        sequel = course.decision(study, pause_of(session, study, found, countable=False))
    elif study.state == StudyState.OPEN:
        asked = course.Asked(
            *requests.of_round(session, study, study.round_number, course.IN_SUMMARY)
        )
        awaited = count_experts(session, study, Expert.awaited.expression)
        sequel = course.follow_up(study, current_round(session, study), asked, awaited, everyone)
    else:
        sequel = course.conclusion(study)
    changes, recount = (
        tallies.latest_changes(session, study),
        tallies.is_recount(session, found.tally),
    )
    if coverage := _coverage(session, study):
        sequel = sequel.below(*coverage)
    return results.summary(study, found, changes, everyone, sequel, recount=recount)


def pause_of(
    session: Session, study: Study, found: Results | None, *, countable: bool
) -> course.Pause:
    tally = tallies.last_tally(session, study)
    assert tally
    return course.Pause(
        outcome=cast(Outcome, tally.outcome),
        found=found,
        names=readers.labels(session, study),
        held=course.Asked(
            *requests.of_round(session, study, study.round_number + 1, course.LISTED)
        ),
        unanswered=requests.count_unanswered(session, study),
        uncounted=tallies.uncounted_changes(session, study) if countable else [],
        countable=countable,
    )


def group_status(session: Session, study: Study) -> Screen:
    if study.ended:
        return results.final(study, latest(session, study), in_group=True)
    round_ = current_round(session, study) if study.state != StudyState.DRAFT else None
    return group.progress(study, round_, experts_in(session, study, ExpertState.ACTIVE))


def invitation_link(messenger: Messenger, study: Study) -> str:
    return messenger.installation.link(invitations.token_for(messenger.session, study, "expert"))
