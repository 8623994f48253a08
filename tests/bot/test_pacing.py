"""How much room a broadcast gets beside the replies."""

import pytest

from handlers.delivery.pacing import Pacer

SECONDS, TICKS = 10, 200


def notices_a_second(limit, replies_a_second):
    """Offer a notice at every tick, each message to a chat of its own."""
    pacer, notices = Pacer(limit), 0
    for tick in range(1, SECONDS * TICKS + 1):
        now = tick / TICKS
        if tick % (TICKS // replies_a_second) == 0:
            assert pacer.admits(tick, now, is_edit=True, is_reply=True)
        notices += pacer.admits(tick, now, is_edit=False, is_reply=False)
    return notices / SECONDS


def test_a_broadcast_gets_all_of_the_limit_that_replies_leave():
    assert notices_a_second(25, 5) == pytest.approx(20, abs=0.5)


def test_without_a_limit_a_broadcast_slows_only_beside_very_many_replies():
    assert notices_a_second(0, 25) == TICKS
    assert 6 <= notices_a_second(0, 100) <= 10
