"""`pairpanel demo`: the real bot on the local server, with a database that is thrown away."""

import asyncio
import os
import signal
from collections.abc import Callable, Coroutine
from contextlib import AbstractAsyncContextManager, AsyncExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

from rich.console import Console

from demo import unattended
from demo.botapi import BotApiServer
from demo.colleagues import Invitations
from demo.page import ChatPage, Persona
from demo.relay import Relay
from demo.sample import COLLEAGUES
from demo.stage import EXPERT_ID, MODERATOR_ID, sample_study, seat_colleagues
from demo.tour import Tour

SECONDS_PER_TAP = 0.15
UNATTENDED_LIMIT_SECONDS = 120
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

GO_LIVE = """\
To go live in Telegram:
  1. Send /newbot to @BotFather, and copy the token that it gives you.
  2. Put it in a file named .env, as BOT_TOKEN=...
  3. Run `pairpanel run`, or `make run` in a checkout.
To do without Telegram: WEB_URL=http://localhost:8080 pairpanel run"""


class RunningBot(Protocol):
    async def failure(self) -> None:
        """Wait until the bot dies, and raise what killed it."""


StartBot = Callable[[dict[str, Any]], AbstractAsyncContextManager[RunningBot]]
"""Runs the bot with just these settings for the length of a block."""


def run_demo(start_bot: StartBot, auto: bool, port: int) -> int:
    """Return the exit status."""
    os.environ["no_proxy"] = "*"  # all traffic is on loopback; this spelling outranks NO_PROXY
    with TemporaryDirectory(prefix="pairpanel-demo-", ignore_cleanup_errors=True) as folder:
        try:
            return asyncio.run(_run(start_bot, Path(folder), auto, port))
        except (KeyboardInterrupt, asyncio.CancelledError):
            return INTERRUPTED if auto else 0


async def _run(start_bot: StartBot, folder: Path, auto: bool, port: int) -> int:
    _cancel_on_signals()
    async with BotApiServer() as server:
        settings = {
            "bot_token": server.token,
            "telegram_api_url": server.url,
            "database_url": f"sqlite:///{folder / 'demo.db'}",
            "moderator_ids": frozenset({MODERATOR_ID}),
            "send_rate": 0,
        }
        if not auto:
            return await _serve(start_bot, settings, server, port)
        async with start_bot(settings) as bot:
            return await _while_alive(bot, _play(server))


def _cancel_on_signals() -> None:
    task = asyncio.current_task()
    assert task
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows has only Ctrl-C, which asyncio handles
            # A second signal must not cut the cleaning short.
            task.get_loop().add_signal_handler(number, lambda: task.cancelling() or task.cancel())


async def _while_alive(bot: RunningBot, show: Coroutine[Any, Any, int]) -> int:
    async with asyncio.TaskGroup() as group:
        watch = group.create_task(bot.failure())
        status = await show
        watch.cancel()
    return status


async def _serve(
    start_bot: StartBot, settings: dict[str, Any], server: BotApiServer, port: int
) -> int:
    """The page opens first, since the bot must know the address under which it is reached."""
    moderator, expert = server.user(MODERATOR_ID, "Morgan"), server.user(EXPERT_ID, "Alex")
    personas, relay = [Persona(expert, "Expert"), Persona(moderator, "Moderator")], Relay()
    colleagues = seat_colleagues(server, COLLEAGUES, SECONDS_PER_TAP)
    page = ChatPage(server, personas, Tour(moderator, expert).guide, port, relay)
    invitations = Invitations([expert, *(colleague.user for colleague in colleagues)])
    relay.on_invitation = invitations.pass_on

    async def show() -> int:
        await relay.sign_in(moderator)
        async with sample_study(moderator, colleagues, invitations):
            print(f"The demo is ready. Open {page.url} in your browser.", flush=True)
            print(f"Ctrl-C stops it, and nothing is kept.\n\n{GO_LIVE}", flush=True)
            return await asyncio.Future[int]()  # only a signal ends this

    async with AsyncExitStack() as stack:
        try:
            await stack.enter_async_context(page)
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            return _fail(f"Cannot use port {port}: {cause}. Try without --port.", BAD_INPUT)
        async with start_bot(settings | relay.settings_at(page.url)) as bot:
            return await _while_alive(bot, show())


async def _play(server: BotApiServer) -> int:
    console = Console(highlight=False, markup=False)
    console.print("The real bot, on a stand-in for Telegram, with simulated people.\n")
    try:
        async with asyncio.timeout(UNATTENDED_LIMIT_SECONDS):
            agreed = await unattended.play(server, console)
    except TimeoutError:
        return _fail(f"The study did not end within {UNATTENDED_LIMIT_SECONDS} seconds.", FAILED)
    if not agreed:
        return _fail("The simulated experts did not reach agreement.", FAILED)
    console.print(f"\nTo take part yourself, run `pairpanel demo`.\n\n{GO_LIVE}")
    return 0


def _fail(reason: str, status: int) -> int:
    Console(stderr=True).out(reason, highlight=False)
    return status
