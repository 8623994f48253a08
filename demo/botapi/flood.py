"""Flood limits as Telegram's FAQ states them. The exact rules are unpublished."""

import math
from collections import defaultdict, deque

from demo.botapi.wire import Clock, TooManyRequests

OVERALL_PER_SECOND = 30
GROUP_PER_MINUTE = 20
CHAT_BURST = 4
"""New messages that a quiet chat takes at once. After them it takes one a second."""


class FloodLimits:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._overall: deque[float] = deque(maxlen=OVERALL_PER_SECOND)
        self._groups: defaultdict[int, deque[float]] = defaultdict(
            lambda: deque(maxlen=GROUP_PER_MINUTE)
        )
        self._rested_at: dict[int, float] = {}

    def admit_edit(self) -> None:
        now = self._clock()
        _refuse_until(_free_at(self._overall, 1), now)
        self._overall.append(now)

    def admit_message(self, chat_id: int) -> None:
        now = self._clock()
        rested_at = max(self._rested_at.get(chat_id, now), now)
        windows = [(self._overall, 1)]
        if chat_id < 0:
            windows.append((self._groups[chat_id], 60))
        _refuse_until(max(rested_at - (CHAT_BURST - 1), *(_free_at(*w) for w in windows)), now)
        self._rested_at[chat_id] = rested_at + 1
        for times, _ in windows:
            times.append(now)


def _free_at(times: deque[float], period: float) -> float:
    return times[0] + period if len(times) == times.maxlen else -math.inf


def _refuse_until(moment: float, now: float) -> None:
    if moment > now:
        raise TooManyRequests(math.ceil(moment - now))
