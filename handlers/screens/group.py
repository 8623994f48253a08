"""All that a group chat ever sees besides the final ranking: states and counts."""

from collections.abc import Sequence

from handlers.screens.parts import Screen, notice
from handlers.screens.study import deadline_line, headline, progress_count
from locales import _, ngettext
from models import Expert, Round, Study
from models.states import StudyState


def progress(study: Study, round_: Round | None, experts: Sequence[Expert]) -> Screen:
    if round_ is None or study.state != StudyState.OPEN:
        return notice(headline(study))
    if round_.is_follow_up:
        count = ngettext(
            "Waiting for {n} expert.",
            "Waiting for {n} experts.",
            sum(expert.awaited for expert in experts),
        )
    else:
        count = progress_count(experts)
    privately = _("Experts answer in their private chat with me.")
    return notice(headline(study), deadline_line(study, round_), count, privately)


def linked(study: Study) -> Screen:
    return notice(
        _(
            "I will announce rounds, progress and the final result of “{title}” here. Nobody's "
            "answers will appear in this chat.",
            title=study.title,
        )
    )


def purpose(link_command: str) -> Screen:
    return notice(
        _(
            "In a group I only announce the studies that a moderator has linked with {command}. "
            "For everything else, write to me privately.",
            command=link_command,
        )
    )


def refused(study: Study, link_command: str) -> Screen:
    """For the study's moderators."""
    return notice(
        _(
            "Telegram does not let me write in the group of “{title}”, so I have unlinked it. Its "
            "topic may be closed, or I may lack the right to post. Once that is mended, send "
            "{command} where the announcements should go.",
            title=study.title,
            command=link_command,
        )
    )
