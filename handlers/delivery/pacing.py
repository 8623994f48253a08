"""Staying under Telegram's limits: 30 messages a second, one a second in a chat, 20 a minute in
a group.

These are token buckets that are asked and never awaited, so that the courier can pass over a busy
chat and keep room for replies while a broadcast goes out.
"""

from dataclasses import dataclass
from typing import NamedTuple


class Limit(NamedTuple):
    per_second: float
    burst: float


NEW_MESSAGES = Limit(1, 4)
GROUP_MESSAGES = Limit(0.25, 3)
EDITS = Limit(4, 40)  # each answers a tap, so only a flood comes near this
OVERALL_BURST = 4
KEPT_FOR_REPLIES = 2
# With a higher limit the processor runs short first, so past this a broadcast slows to a trickle.
CALM_REPLIES, NOTICE_GAP = Limit(40, 20), 0.15
FORGET_AFTER = 60  # seconds, by when any bucket is full again


@dataclass
class _Bucket:
    limit: Limit
    tokens: float
    time: float

    def level(self, now: float) -> float:
        gained = max(0, now - self.time) * self.limit.per_second
        self.tokens, self.time = min(self.limit.burst, self.tokens + gained), now
        return self.tokens


class Pacer:
    def __init__(self, per_second: float) -> None:
        """A rate of 0 lifts all of Telegram's limits."""
        self._lifted = not per_second
        self._overall = _Bucket(Limit(per_second, OVERALL_BURST), OVERALL_BURST, 0)
        self._chats: dict[tuple[int, Limit], _Bucket] = {}
        self._calm = _Bucket(CALM_REPLIES, CALM_REPLIES.burst, 0)
        self._notices_resume = 0.0
        self._next_cleaning = 0.0

    def admits(self, chat_id: int, now: float, *, is_edit: bool, is_reply: bool) -> bool:
        """Say whether a message may go now, and count it if so."""
        if not is_reply and now < self._notices_resume:
            return False
        if not (self._lifted or self._take_tokens(chat_id, now, is_edit, is_reply)):
            return False
        calm = self._calm.level(now)
        if is_reply:
            self._calm.tokens = max(0, calm - 1)
        elif calm < CALM_REPLIES.burst / 2:
            self.hold_notices(now + NOTICE_GAP)
        return True

    def _take_tokens(self, chat_id: int, now: float, is_edit: bool, is_reply: bool) -> bool:
        if self._overall.level(now) < 1 + (0 if is_reply else KEPT_FOR_REPLIES):
            return False
        self._clean(now)
        limit = GROUP_MESSAGES if chat_id < 0 else EDITS if is_edit else NEW_MESSAGES
        chat = self._chats.setdefault((chat_id, limit), _Bucket(limit, limit.burst, now))
        if chat.level(now) < 1:
            return False
        chat.tokens -= 1
        self._overall.tokens -= 1
        return True

    def hold_notices(self, until: float) -> None:
        self._notices_resume = max(self._notices_resume, until)

    def _clean(self, now: float) -> None:
        if now >= self._next_cleaning:
            self._chats = {k: b for k, b in self._chats.items() if now - b.time < FORGET_AFTER}
            self._next_cleaning = now + FORGET_AFTER
