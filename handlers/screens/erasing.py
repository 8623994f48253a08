"""What people are told when somebody or something has been erased."""

from handlers.screens.parts import Screen, notice
from handlers.screens.study import back_button
from locales import _
from models import Person, Study


def forgotten(person: Person, *, is_whole: bool) -> Screen:
    advice = None if person.is_guest else _("You can now delete this chat.")
    rest = _(
        "A moderator made the link to this chat, so it does not reach your other studies. To be "
        "forgotten there too, send /forget in the chat that you use for them."
    )
    done = " ".join(filter(None, [_("Done: I have forgotten you."), advice]))
    return notice(done, None if is_whole else rest)


def withdrawn(study: Study) -> Screen:
    text = _(
        "Somebody has asked to be forgotten, so I have withdrawn the messages and files of "
        "“{title}” that could show them. Ask again for any that you need.",
        title=study.title,
    )
    return Screen([text], [[back_button(study)]])


def dismissed(study: Study) -> Screen:
    return notice(_("You are no longer a moderator of “{title}”.", title=study.title))


def deleted(title: str) -> Screen:
    return notice(_("“{title}” has been erased by its owner, with all its answers.", title=title))
