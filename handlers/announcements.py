"""Telling everybody concerned what has just happened in a study."""

from collections.abc import Sequence
from functools import partial

from sqlalchemy import delete

from handlers import views
from handlers.post import Post
from handlers.screens import results
from handlers.screens import study as study_screens
from models import Expert, OutboxMessage, Person, Request, Study
from rounds import lifecycle
from rounds.answering import note_progress, readers_of_reason
from rounds.closing import Conclusion
from rounds.panel import count_experts, experts_in, is_called
from rounds.results import latest_analyses
from rounds.worksheet import Worksheet, worksheets_of


def round_opened(post: Post, study: Study) -> None:
    if study.state == "open":
        post.prompt(study, is_called(study), "round")
    update_group(post, study)
    lifecycle.close_if_all_replied(post.session, study, post.now)


def reason_given(post: Post, request: Request) -> None:
    """Redraw the prompt of those who have this very pair before them, drawn without the reason."""
    about = (request.question_id, request.a, request.b)
    for worksheet in worksheets_of(post.session, readers_of_reason(post.session, request)):
        step = worksheet.next_step()
        if step and (step.sheet.question.id, *step.pair) == about:
            post.prompt(worksheet.study, Expert.id == worksheet.expert.id, "reason")


def round_concluded(post: Post, study: Study, conclusion: Conclusion) -> None:
    post.tell_moderators(study, lambda: views.summary(post.session, study, conclusion))
    if study.ended:
        study_ended(post, study)
    else:
        round_opened(post, study)


def study_ended(post: Post, study: Study) -> None:
    draw = partial(results.final, study, latest_analyses(post.session, study))
    post.tell((who.person for who in experts_in(post.session, study, "active")), study, draw)
    post.tell_group(study, draw)


def status_changed(post: Post, study: Study, *, but: Person | None = None) -> None:
    post.tell_moderators(study, lambda: views.status(post, study), but=but)


def deadline_moved(post: Post, study: Study) -> None:
    post.prompt(study, Expert.awaited.expression, "deadline")
    update_group(post, study)


def remind(post: Post, study: Study, experts: Sequence[Expert]) -> None:
    # While Telegram is out of reach, a new reminder replaces the one that is still waiting.
    unsent = delete(OutboxMessage).filter_by(study_id=study.id, purpose="reminder", leased=False)
    post.session.execute(unsent.where(OutboxMessage.chat_id.in_([e.person_id for e in experts])))
    post.prompt(study, Expert.id.in_([expert.id for expert in experts]), "reminder")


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
