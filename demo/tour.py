"""What the page's guide says at each point of a study."""

from demo.botapi import User
from demo.keys import Phase, keys_of
from demo.page import Guide
from demo.progress import Progress, Study

# An action in braces stands for its button's label, in the language that the visitor chose.
# The first action that an expert's screen offers picks its line.
_ON_SCREEN = {
    "keep": "The panel disagrees, so the bot questions the answers furthest from the group. "
    "Tap {accept} or {keep}, or change yours.",
    "enough": "You have answered enough to tap {enough}, or you can go on to the end.",
    "equal": "Tap your pick of the two, or {equal}. Three simulated colleagues are on the panel "
    "with you.",
    "grade": "Now say by how much. A rough answer will do.",
    "scale": "Take a finer scale only where you are sure.",
    "rate": "Rate your own knowledge, and the questions follow.",
}
_ELSEWHERE = "The bot is waiting for you as an expert. Follow its last message, or send /next."
_FOR_MODERATOR = {
    Phase.DRAFT: "The simulated colleagues and {name} have opened your invitation. "
    "Tap {open}, or send /open.",
    Phase.OPEN: "The simulated colleagues are answering. The bot says when everyone has finished, "
    "but you can /close the round at any time.",
    Phase.ALL_FINISHED: "Everyone has answered. As the moderator, tap {close}, or send /close.",
    Phase.CLOSING: "The bot is combining everyone's answers.",
    Phase.FOLLOW_UP: "The simulated colleagues are looking at their answers again. "
    "This round closes by itself.",
    Phase.PAUSED: "The study has stopped short of agreement, so the moderator decides. "
    "Send /finish to take the result as it stands, or tap {reopen}.",
    Phase.ENDED: "The study has ended. As the moderator, tap {export} or send /export for the "
    "report; /results shows charts.",
}
_NOT_ASKED = (
    " You got no revision prompt: only the answers furthest from a divided group get one. "
    "To see one, /copy the study and answer boldly."
)
_REPORTED = (
    "Tap Open on the .html file to read the report. Then try a study of your own with /new: "
    "the simulated colleagues will join it."
)
_NO_STUDY = "Send /new to create a study of your own. The simulated colleagues will join it."


class Tour:
    def __init__(self, moderator: User, expert: User) -> None:
        self._moderator, self._expert = moderator, expert
        self._progress = Progress(moderator, expert)

    def guide(self) -> Guide:
        self._progress.catch_up()
        user, text = self._next_step(self._progress.study)
        return Guide(text.format_map(self._progress.labels | {"name": self._expert.name}), user.id)

    def _next_step(self, study: Study | None) -> tuple[User, str]:
        if study is None:
            return self._moderator, _NO_STUDY
        for user in (self._expert, self._moderator):  # the moderator may join the panel too
            if study.awaits(user):
                keys = keys_of(user.last)
                return user, next(
                    (_ON_SCREEN[key] for key in _ON_SCREEN if key in keys), _ELSEWHERE
                )
        if study.reported:
            return self._moderator, _REPORTED
        not_asked = study.phase is Phase.ENDED and not study.revised
        return self._moderator, _FOR_MODERATOR[study.phase] + (_NOT_ASKED if not_asked else "")
