"""A refusal as the chat says it: the cause, and then the command that leads out."""

from locales import _
from rounds.refusal import Obstacle, Refusal


def explained(refusal: Refusal) -> str:
    ways_out = {
        Obstacle.NO_MODERATOR: _("/help says more."),
        Obstacle.NO_STUDY: _("/new creates one."),
        Obstacle.BEGUN: _("See /edit."),
        Obstacle.NO_BUDGET: _("/plan sets one."),
        Obstacle.NO_CONSENT: _("/next asks for it."),
        Obstacle.ENDED: _("/results shows what came of it, and /status can reopen it."),
        Obstacle.NO_ROUND: _("/open starts one."),
        Obstacle.UNEQUAL_PANEL: _("Undo those in /experts first."),
        Obstacle.NEEDS_NEW_STUDY: _("/copy starts anew."),
        Obstacle.OWNS_STUDY: _("Erase it with /delete first; /studies lists them all."),
        Obstacle.TOO_MANY_CHATS: _("Sign out of one with /device."),
        Obstacle.ANSWERED: _("/answers lets you change it."),
        Obstacle.ROUND_OPEN: _("/status shows it, and /deadline moves its end."),
        Obstacle.NOT_BEGUN: _("/open starts it, and /delete erases it."),
        Obstacle.UNSETTLED_PROPOSALS: _("/status shows it."),
        Obstacle.NO_MORE_SNOOZES: _("/next resumes when you are ready."),
        Obstacle.ALL_FINISHED: _("/close ends the round."),
    }
    return " ".join(filter(None, [str(refusal), ways_out.get(refusal.kind)]))
