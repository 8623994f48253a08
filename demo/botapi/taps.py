"""Presses of inline buttons, and the bot's answers to them."""

import itertools
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field

from demo.botapi.markup import utf16_length
from demo.botapi.wire import BadRequest, Clock, Malformed

MAX_ANSWER = 200


@dataclass(eq=False, slots=True)
class Tap:
    id: str
    time: float
    on_answer: Callable[[], None] = field(repr=False)
    answered: bool = False
    text: str | None = None
    alert: bool = False


class Taps:
    """The taps that may still be answered."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._ids = itertools.count(4_000_000_000_000_001)
        self._waiting: OrderedDict[str, Tap] = OrderedDict()

    def add(self, on_answer: Callable[[], None]) -> Tap:
        tap = Tap(str(next(self._ids)), self._clock(), on_answer)
        self._waiting[tap.id] = tap
        return tap

    def answer(self, tap_id: str, text: str | None, alert: bool, timeout: float) -> None:
        if text and utf16_length(text) > MAX_ANSWER:
            raise Malformed("MESSAGE_TOO_LONG")
        oldest = self._clock() - timeout
        while self._waiting and next(iter(self._waiting.values())).time < oldest:
            self._waiting.popitem(last=False)
        if tap_id not in self._waiting:
            raise BadRequest("query is too old and response timeout expired or query ID is invalid")
        tap = self._waiting.pop(tap_id)
        tap.answered, tap.text, tap.alert = True, text or None, alert
        tap.on_answer()
