"""The demo in the terminal: simulated experts take the sample study to its end."""

from rich.align import Align
from rich.console import Console
from rich.panel import Panel
from rich.text import Text

from demo.botapi import BotApiServer, Message, User
from demo.keys import Phase, keys_of, phase_of
from demo.sample import COLLEAGUES, STAND_IN
from demo.stage import MODERATOR_ID, receive, sample_study, seat_colleagues

SECONDS_PER_TAP = 0.1
WIDEST = 80


class Transcript:
    """One person's side of the conversation. Chat texts are never read as Rich's markup."""

    def __init__(self, console: Console, user: User, colour: str) -> None:
        self._console, self._name, self._colour = console, user.name, colour
        self._width = min(console.width, WIDEST)

    def hear(self, message: Message) -> None:
        body = Text(message.text)
        for row in message.keyboard:
            body.append("\n" + " ".join(f"[ {button.text} ]" for button in row), "dim")
        title = Text(f"to {self._name}")
        self._console.print(
            Panel(body, title=title, title_align="left", border_style=self._colour),
            width=self._width,
        )

    def exchange(self, message: Message, reply: str) -> None:
        self.hear(message)
        said = Text(f"{self._name}: {reply}\n", f"bold {self._colour}")
        self._console.print(Align.right(said), width=self._width)


async def play(server: BotApiServer, console: Console) -> bool:
    """Show the moderator's chat and one expert's, and return whether the panel agreed."""
    moderator = server.user(MODERATOR_ID, "Moderator (simulated)")
    colleagues = seat_colleagues(server, [*COLLEAGUES, STAND_IN], SECONDS_PER_TAP)
    followed = colleagues[0]
    moderating = Transcript(console, moderator, "yellow")
    answering = Transcript(console, followed.user, "cyan")
    followed.witness = answering.exchange

    async with sample_study(moderator, colleagues) as status:
        moderating.hear(status)
        news = await receive(moderator, phase_of, after=status.id)
        close = keys_of(news)["close"].button
        moderating.exchange(news, close.text)
        moderator.press(news, close)
        while phase_of(news) not in (Phase.ENDED, Phase.PAUSED):
            news = await receive(moderator, phase_of, after=news.id)
            moderating.hear(news)
        # Nobody here finishes the study by hand, so it ends only by agreement.
        if phase_of(news) is Phase.PAUSED:
            return False
        answering.hear(await receive(followed.user, lambda each: "beside_panel" in keys_of(each)))
    return True
