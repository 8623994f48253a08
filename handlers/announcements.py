"""Telling everybody concerned what has just happened in a study."""

from collections.abc import Sequence
from functools import partial

from sqlalchemy import delete

from handlers import views
from handlers.post import Post
from handlers.screens import expert, results
from handlers.screens import study as study_screens
from handlers.screens.parts import Screen
from models import Expert, OutboxMessage, Person, Request, Study
from rounds import lifecycle
from rounds.answering import note_progress, readers_of_reason
from rounds.closing import Conclusion
from rounds.panel import awaited_experts, count_experts, experts_in
from rounds.results import latest_analyses
from rounds.worksheet import Worksheet, load_worksheets


def round_opened(post: Post, study: Study, worksheets: Sequence[Worksheet]) -> None:
    for worksheet in worksheets:
        prompt(post, worksheet)
    update_group(post, study)
    lifecycle.close_if_all_replied(post.session, study, post.now)


def prompt(post: Post, worksheet: Worksheet) -> None:
    """Send an expert their next question, so that they need no tap to begin."""

    def draw() -> Screen:
        screen = views.next_for(post.session, worksheet, post.now)
        return screen.below(*expert.round_opened(worksheet))

    post.tell([worksheet.expert.person], worksheet.study, draw)


def reason_given(post: Post, study: Study, request: Request) -> None:
    """Redraw the prompt of those who have this very pair before them, drawn without the reason."""
    others = readers_of_reason(post.session, request)
    for worksheet in load_worksheets(post.session, study, others):
        step = worksheet.next_step()
        if step and (step.sheet.question.id, *step.pair) == (
            request.question_id,
            request.a,
            request.b,
        ):
            draw = partial(views.step_screen, post.session, worksheet, step)
            post.tell([worksheet.expert.person], study, draw, silent=True)


def round_concluded(post: Post, study: Study, conclusion: Conclusion) -> None:
    round_, analyses, asked = conclusion.round, conclusion.analyses, conclusion.asked
    post.tell_moderators(study, lambda: results.summary(study, round_, analyses, asked))
    if study.ended:
        study_ended(post, study)
    elif study.state == "open":
        round_opened(post, study, asked)
    else:
        update_group(post, study)


def study_ended(post: Post, study: Study) -> None:
    draw = partial(results.final, study, latest_analyses(post.session, study))
    post.tell((who.person for who in experts_in(post.session, study, "active")), study, draw)
    post.tell_group(study, draw)


def status_changed(post: Post, study: Study, *, but: Person | None = None) -> None:
    post.tell_moderators(study, lambda: views.status(post, study), but=but)


def deadline_moved(post: Post, study: Study) -> None:
    for worksheet in load_worksheets(post.session, study, awaited_experts(post.session, study)):
        post.tell([worksheet.expert.person], study, partial(expert.deadline_moved, worksheet))
    update_group(post, study)


def remind(post: Post, study: Study, experts: Sequence[Expert]) -> None:
    # While Telegram is out of reach, a new reminder replaces the one that is still waiting.
    unsent = delete(OutboxMessage).filter_by(study_id=study.id, purpose="reminder", leased=False)
    post.session.execute(unsent.where(OutboxMessage.chat_id.in_([e.person_id for e in experts])))
    for worksheet in load_worksheets(post.session, study, experts):
        draw = partial(expert.reminder, worksheet)
        post.tell([worksheet.expert.person], study, draw, purpose="reminder")


def update_group(post: Post, study: Study) -> None:
    post.tell_group(study, lambda: views.group_status(post.session, study))


def progressed(post: Post, worksheet: Worksheet) -> None:
    """Note what an expert has left, and move the round on if they were the last."""
    if note_progress(worksheet, post.now):
        one_fewer_awaited(post, worksheet.study)


def one_fewer_awaited(post: Post, study: Study) -> None:
    if lifecycle.close_if_all_replied(post.session, study, post.now):
        count = count_experts(post.session, study, Expert.state == "active")
        post.tell_moderators(study, lambda: study_screens.all_finished(study, count))
