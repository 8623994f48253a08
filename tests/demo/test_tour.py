"""The guide and the simulated colleagues, with a visitor who wanders off the path."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager

import pytest

from demo.botapi import BotApiServer
from demo.colleagues import Invitations
from demo.keys import keys_of
from demo.sample import COLLEAGUES
from demo.stage import EXPERT_ID, MODERATOR_ID, sample_study, seat_colleagues
from demo.tour import Tour
from service.running import running
from settings import Settings

PATIENCE = 60  # seconds; only a test that is failing waits this long


class Visitor:
    def __init__(self, server):
        self.moderator = server.user(MODERATOR_ID, "Morgan")
        self.expert = server.user(EXPERT_ID, "Alex")
        self.colleagues = seat_colleagues(server, COLLEAGUES, seconds_per_tap=0)
        self.guide = Tour(self.moderator, self.expert).guide

    async def until(self, condition):
        """Wait, and consult the guide meanwhile as the page does."""
        async with asyncio.timeout(PATIENCE):
            while self.guide() and not condition():  # noqa: ASYNC110
                await asyncio.sleep(0.005)

    async def told(self, words, user):
        await self.until(lambda: words in self.guide().text)
        assert self.guide().persona_id == user.id

    async def tap(self, user, action, position=None):
        await self.until(lambda: action in keys_of(user.last))
        message = user.last
        before = message.buttons
        user.press(
            message, keys_of(message)[action].button if position is None else before[position]
        )
        await self.until(lambda: message.buttons != before)


@pytest.fixture
def visit(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")

    @asynccontextmanager
    async def visit():
        async with BotApiServer() as server:
            settings = Settings.model_construct(
                bot_token=server.token,
                telegram_api_url=server.url,
                database_url=f"sqlite:///{tmp_path / 'demo.db'}",
                moderator_ids={MODERATOR_ID},
                send_rate=0,
            )
            you = Visitor(server)
            async with (
                running(settings, make_workers=ThreadPoolExecutor),
                sample_study(
                    you.moderator,
                    you.colleagues,
                    Invitations([you.expert, *(each.user for each in you.colleagues)]),
                ),
            ):
                yield you
            assert server.rejected == []

    return visit


async def test_in_another_language_through_a_kept_answer_to_finishing_by_hand(visit):
    async with visit() as you:
        you.expert.language_code, you.moderator.language_code = "uk", "es"
        you.expert.send("/help")
        await you.told("/next", you.expert)
        you.expert.send("/next")
        for _pair in range(6):
            await you.tap(you.expert, "equal")
        await you.told("Everyone has answered", you.moderator)
        assert you.moderator.last.buttons[0].text in you.guide().text
        await you.tap(you.moderator, "close")

        await you.told("The panel disagrees", you.expert)
        await you.tap(you.expert, "keep")
        you.moderator.send("/finish")
        await you.tap(you.moderator, "finish_yes")
        await you.told("has ended", you.moderator)
        assert "no revision prompt" not in you.guide().text


@pytest.mark.slow
async def test_closing_early_then_deleting_the_study(visit):
    async with visit() as you:
        await you.until(lambda: all("answers" in keys_of(c.user.last) for c in you.colleagues))
        you.moderator.send("/close")
        await you.tap(you.moderator, "close_yes")
        await you.until(lambda: any("result of round 1" in m.text for m in you.moderator.received))
        await you.told("Tap your pick", you.expert)  # who still owes first answers
        you.moderator.send("/delete")
        await you.tap(you.moderator, "delete_yes")
        await you.told("Send /new", you.moderator)


async def test_the_guide_stops_waiting_for_an_expert_who_was_removed(visit):
    async with visit() as you:
        await you.told("Tap your pick", you.expert)
        await you.tap(you.moderator, "experts")
        labels = [button.text for button in you.moderator.last.buttons]
        await you.tap(you.moderator, "expert", ["Alex" in label for label in labels].index(True))
        await you.tap(you.moderator, "remove")
        await you.tap(you.moderator, "remove_yes")
        await you.told("/close", you.moderator)


@pytest.mark.slow
async def test_a_visitor_who_is_not_asked_to_revise_is_told_why(visit):
    async with visit() as you:
        you.moderator.send("/new Lunch\nSoup\nSalad")
        await you.told("/open", you.moderator)
        you.moderator.send("/open")
        await you.until(lambda: "Soup" in [button.text for button in you.expert.last.buttons])
        await you.tap(you.expert, "equal")
        await you.told("Everyone has answered", you.moderator)
        you.moderator.send("/finish")
        await you.tap(you.moderator, "finish_yes")
        await you.told("no revision prompt", you.moderator)


@pytest.mark.slow
async def test_colleagues_answer_a_hierarchy_and_leave_a_co_moderators_link_alone(visit):
    async with visit() as you:
        you.moderator.send("/new Car\nCost\nSafety\nAlternatives:\nEstate\nHatchback")
        await you.told("/open", you.moderator)
        await you.tap(you.moderator, "settings")
        labels = [button.text for button in you.moderator.last.buttons]
        await you.tap(you.moderator, "option", labels.index("Self-rating"))
        await you.tap(you.moderator, "choose", 1)
        you.moderator.send("/team")
        await you.tap(you.moderator, "colleague")
        you.moderator.send("/open")
        await you.told("Rate your own", you.expert)
        await you.tap(you.expert, "rate")
        you.expert.send("/forget")
        await you.tap(you.expert, "forget_yes")

        def heard(words):
            return any(words in message.text for message in you.moderator.received)

        await you.until(lambda: heard("“Car” has finished: 3 experts"))
        you.moderator.send("/experts")
        await you.until(lambda: heard("answered 3 of 3"))
        assert not heard("now moderates")
