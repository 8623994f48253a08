"""Setting the scene that both kinds of demo start from: the sample study, with its round open."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from typing import Any

from demo.botapi import BotApiServer, Message, User
from demo.colleagues import Colleague, Invitations
from demo.keys import Phase, keys_of, phase_of
from demo.sample import OUTLINE, Character

MODERATOR_ID, EXPERT_ID, FIRST_COLLEAGUE_ID = 1, 2, 101


def seat_colleagues(
    server: BotApiServer, characters: Sequence[Character], seconds_per_tap: float
) -> list[Colleague]:
    return [
        Colleague(server.user(user_id, character.name), character, seconds_per_tap)
        for user_id, character in enumerate(characters, FIRST_COLLEAGUE_ID)
    ]


async def receive(user: User, fits: Callable[[Message], object], after: int = 0) -> Message:
    """Wait for the first message that fits, among those whose id is above `after`."""
    while True:
        for message in user.received:
            if message.id > after and fits(message):
                return message
        await user.changed(since=user.revision)


@asynccontextmanager
async def sample_study(
    moderator: User, colleagues: Sequence[Colleague], invitations: Invitations | None = None
) -> AsyncIterator[Message]:
    """Create and open the study, keep the colleagues at work, and give the status message."""
    moderator.send(f"/new {OUTLINE}")
    status = await receive(moderator, lambda message: phase_of(message) is Phase.DRAFT)
    moderator.press(status, keys_of(status)["open"].button)
    await receive(moderator, lambda message: phase_of(message) is Phase.OPEN)

    invitations = invitations or Invitations([colleague.user for colleague in colleagues])
    experts = invitations.experts
    async with asyncio.TaskGroup() as group:
        work: list[asyncio.Task[Any]] = [group.create_task(invitations.watch(moderator))]
        for expert in experts:
            await receive(expert, keys_of)
        moderator.press(status, keys_of(status)["status"].button)  # so that it shows the panel
        await receive(moderator, lambda message: experts[0].name in message.text)
        work += [group.create_task(colleague.run()) for colleague in colleagues]
        yield status
        for task in work:
            task.cancel()
