"""Simulated experts who sit in a chat of their own and answer whatever the bot asks there."""

import asyncio
import contextlib
import random
from collections.abc import Callable, Sequence
from typing import NoReturn

from demo.botapi import Button, Message, User
from demo.experts import SimulatedExpert
from demo.keys import invitation_in, keys_of
from demo.sample import Character

COMMON_SPREAD = 0.7
OWN_SPREAD = 0.5
"""Standard deviations of an unknown item's log weight: the part all share, and one's own."""
PATIENCE_SECONDS = 30

Witness = Callable[[Message, str], None]
"""Is told of each screen, and of what was tapped or typed in reply."""


class Colleague:
    def __init__(self, user: User, character: Character, seconds_per_tap: float) -> None:
        self.user = user
        self.witness: Witness | None = None
        self._character, self._seconds_per_tap = character, seconds_per_tap
        self._expert = SimulatedExpert(character.weights)
        self._answered: set[tuple[int, tuple[Button, ...]]] = set()
        self._explained: set[int] = set()

    async def run(self) -> NoReturn:
        while True:
            revision = self.user.revision
            # Oldest first, so that one comparison is finished before another study's is begun.
            for message in self.user.received:
                while (screen := (message.id, tuple(message.buttons))) not in self._answered:
                    self._answered.add(screen)
                    await self._answer(message)
            await self.user.changed(since=revision)

    async def _answer(self, message: Message) -> None:
        keys = keys_of(message)
        if "rate" in keys:
            seed = f"{self.user.name} {keys['rate'].numbers}"
            await self._tap(message, random.Random(seed).choice(message.buttons[2:]))
        elif "keep" in keys and (reason := self._reason_to_keep(message)):
            await self._tap(message, keys["keep"].button)
            await self._explain(message, reason)
        else:
            if "equal" in keys:
                _place, _round, question, *_pair = keys["equal"].numbers
                items = [button.text for button in message.buttons[:2]]
                self._expert.weights = {item: self._belief(question, item) for item in items}
            if button := self._expert.choose(message):
                await self._tap(message, button)

    def _belief(self, question: int, item: str) -> float:
        common = random.Random(f"{question} {item}").lognormvariate(0, COMMON_SPREAD)
        own = random.Random(f"{question} {item} {self.user.name}").lognormvariate(0, OWN_SPREAD)
        return self._character.weights.get(item, common * own)

    def _reason_to_keep(self, prompt: Message) -> str | None:
        conviction, place = self._character.conviction, keys_of(prompt)["keep"].numbers[0]
        if not conviction or conviction.item not in prompt.text or place in self._explained:
            return None
        self._explained.add(place)
        return conviction.reason

    async def _explain(self, message: Message, reason: str) -> None:
        if why := keys_of(message).get("why"):
            await self._tap(message, why.button)
            if self.witness:
                self.witness(message, reason)
            self.user.send(reason)

    async def _tap(self, message: Message, button: Button) -> None:
        """Tap, and wait until the bot has replaced the screen or refused."""
        await asyncio.sleep(self._seconds_per_tap)
        if self.witness:
            self.witness(message, button.text)
        before, tap = message.buttons, self.user.press(message, button)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE_SECONDS):
                while message.buttons == before and not tap.alert:
                    await self.user.changed(since=self.user.revision)


class Invitations:
    """Has the experts open each invitation that the moderator is shown, once."""

    def __init__(self, experts: Sequence[User]) -> None:
        self.experts = experts
        self._opened: set[str] = set()

    def pass_on(self, link: str) -> None:
        if link not in self._opened:
            self._opened.add(link)
            for expert in self.experts:
                expert.open_link(link)

    async def watch(self, moderator: User) -> NoReturn:
        while True:
            for link in filter(None, map(invitation_in, moderator.received)):
                self.pass_on(link)
            await moderator.changed(since=moderator.revision)
