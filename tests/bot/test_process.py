"""The real process: killed, starved, doubled and misconfigured."""

import asyncio
import resource
import signal
import sys

import aiohttp
import pytest
from sqlalchemy import create_engine

from models.database import database_url
from rounds.access import lock_study
from tests.bot.databases import POSTGRES, needs_postgres, needs_sqlite
from tests.bot.disrupted_study import run_study
from tests.bot.process import BotProcess, free_port
from tests.bot.relay import Relay
from tests.bot.world import VIEW, until

SITE = "Site\nRain\nSlope\nAccess"
LOCKS = (
    "SELECT DISTINCT pid FROM pg_locks JOIN pg_stat_activity USING (pid)"
    " WHERE datname = current_database()"
)
LOCK_HOLDERS = f"{LOCKS} AND locktype = 'advisory'"


def another(live, **changes):
    return BotProcess(live.bot.folder, live.bot.settings | changes)


async def test_kills_while_answering_closing_and_prompting_lose_and_repeat_nothing(live):
    live.bot.settings["send_rate"] = 25
    await live.bot.start()

    async def kill_and_restart():
        await live.bot.kill()
        await live.bot.start()

    assert await run_study(live, 1, kill_and_restart) > 48
    assert await live.bot.stop() == 0
    assert not live.bot.has_raised, live.bot.output


@needs_sqlite
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit another process")
@pytest.mark.parametrize("by_webhook", [False, True])
async def test_a_full_disk_shows_nothing_as_saved_and_the_bot_recovers(live, by_webhook):
    await live.start(webhook_url=f"http://127.0.0.1:{free_port()}/hook" if by_webhook else "")
    experts = await live.study(SITE, *(f"Simulated {n}" for n in range(8)))
    soft, hard = resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE, (0, hard))

    taps = [expert.user.press(expert.screen, expert.button("Equal")) for expert in experts]
    await until(lambda: live.bot.output.count("Cannot store") >= (16 if by_webhook else 2))
    assert not any(tap.answered for tap in taps)
    assert live.server.unconfirmed == 8
    assert all("Question 1 of 3" in expert.text for expert in experts)

    resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE, (soft, hard))
    await live.settle()
    assert all("Question 2 of 3" in expert.text for expert in experts)
    assert live.count("answers") == 8


@needs_postgres
async def test_a_lost_database_shows_nothing_as_saved_and_the_bot_recovers(live):
    await live.bot.start()
    (ann,) = await live.study(SITE, "Ann")
    name = live.database.url.database
    live.database.engine.dispose()
    admin = create_engine(database_url(POSTGRES), isolation_level="AUTOCOMMIT")
    with admin.connect() as connection:
        connection.exec_driver_sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        connection.exec_driver_sql(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
        )
        tap = ann.user.press(ann.screen, ann.button("Equal"))
        await until(lambda: live.bot.output.count("Cannot store updates") >= 2)
        assert not tap.answered
        connection.exec_driver_sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    admin.dispose()

    await live.settle()
    assert "Question 2 of 3" in ann.text
    assert await live.bot.stop() == 0
    assert not live.bot.has_raised, live.bot.output


async def test_a_second_polling_instance_refuses_to_start_and_says_why(live, tmp_path):
    await live.bot.start()
    await live.study()
    twin = another(live)
    rival = another(live, database_url=f"sqlite:///{tmp_path}/other.db")

    assert await twin.finish("run") == 2
    assert "already running on this database" in twin.output
    assert await rival.finish("run") == 2
    assert "already fetching this bot's updates" in rival.output
    assert "round 1 is open" in await live.moderator.say("/status")


def cut_lock_connection(live):
    ((holder,),) = live.query(LOCK_HOLDERS)
    live.query("SELECT pg_terminate_backend(:pid, 5000)", pid=holder)
    return holder


@needs_postgres
async def test_the_bot_takes_its_lock_again_after_losing_the_connection(live):
    await live.start()
    lost = cut_lock_connection(live)
    await until(lambda: live.query(LOCK_HOLDERS) not in ([], [(lost,)]), 0.05)
    twin = another(live)

    assert await twin.finish("run") == 2
    assert "already running on this database" in twin.output
    assert "/new" in await live.moderator.say("/help")


@needs_postgres
async def test_the_bot_gives_way_to_one_that_took_the_database_meanwhile(live):
    await live.start()
    await live.study()
    live.bot.process.send_signal(signal.SIGSTOP)
    cut_lock_connection(live)
    async with another(live):
        await live.moderator.say("/status")
        live.bot.process.send_signal(signal.SIGCONT)

        assert await live.bot.ended() == 2
        assert "already running on this database" in live.bot.output
        assert "/new" in await live.moderator.say("/help")


@needs_postgres
async def test_a_session_that_outlives_its_connection_is_not_taken_for_a_rival(live):
    url = live.database.url
    async with Relay(url.host, url.port) as relay:
        await live.start(database_url=url.set(port=relay.port).render_as_string(False))
        holders = live.query(LOCK_HOLDERS)
        relay.drop_clients()
        assert "/new" in await live.moderator.say("/help")
        await until(lambda: relay.hang_ups >= 2)  # it has tried for the lock, and let it be
        assert live.query(LOCK_HOLDERS)[0] in holders

        relay.drop_orphans()
        await until(lambda: live.query(LOCK_HOLDERS) not in ([], holders), 0.05)
        assert "/new" in await live.moderator.say("/help")
        await live.stop()


async def test_the_first_start_prints_the_link_and_reads_dot_env(live):
    settings, live.bot.settings = live.bot.settings | {"moderator_ids": ""}, {}
    lines = (f"{name.upper()}={value}\n" for name, value in settings.items())
    (live.bot.folder / ".env").write_text("".join(lines))
    await live.bot.start()
    await until(lambda: "?start=" in live.bot.output)

    link = next(word for word in live.bot.output.split() if "?start=" in word)
    assert "You can create studies" in await live.person("Ann").follow(link)


async def test_a_webhook_needs_its_secret_reports_health_and_runs_a_study(live):
    base = f"http://127.0.0.1:{free_port()}"
    live.bot.settings["webhook_url"] = f"{base}/hook"
    await live.bot.start()
    for expert in await live.study(SITE, "Ann", "Bob"):
        await expert.answer(VIEW)
    assert "result of round" in await live.moderator.close_round()
    assert "getUpdates" not in {call.method for call in live.server.calls}

    async with aiohttp.ClientSession(base) as client:
        assert (await client.get("/health")).status == 200
        for headers in ({}, {"X-Telegram-Bot-Api-Secret-Token": "guess"}):
            assert (
                await client.post("/hook", json={"update_id": 1}, headers=headers)
            ).status == 403


@pytest.fixture
async def replicas(live):
    """Two replicas behind a stand-in for a load balancer, which takes them in turn."""
    ports, turns = [free_port(), free_port()], iter(range(10**6))
    live.server.webhook_route = lambda _url: f"http://127.0.0.1:{ports[next(turns) % 2]}/hook"
    pair = [another(live, webhook_url="https://bot.example/hook", webhook_port=p) for p in ports]
    try:
        await asyncio.gather(*(replica.start() for replica in pair))
        yield pair
    finally:
        for replica in pair:
            await replica.kill()


@needs_postgres
async def test_replicas_keep_each_user_s_order_and_remind_once(live, replicas):
    experts = await live.study(SITE, *(f"Simulated {n}" for n in range(20)))
    await live.moderator.set("Quiet hours", "Off")
    with live.database.transaction() as session:
        session.connection().exec_driver_sql("UPDATE experts SET remind_at = '2020-01-01'")
    await until(lambda: all("Reminder:" in expert.heard for expert in experts))
    for number in range(15):  # each study exists only if its three steps keep their order
        for words in ("/new", f"Order {number}", "A\nB"):
            live.moderator.user.send(words)
    await live.settle()

    titles = [
        title for (title,) in live.query("SELECT title FROM studies WHERE id > 1 ORDER BY id")
    ]
    assert titles == [f"Order {number}" for number in range(15)]
    assert all(expert.heard.count("Reminder:") == 1 for expert in experts)
    assert await another(live).finish("run") == 2


@needs_postgres
async def test_a_study_survives_the_loss_of_either_replica(live, replicas):
    moments = iter(range(5))

    async def lose_one():
        moment = next(moments)
        if moment == 3:
            await replicas[0].start()
        if moment in (1, 3):
            await replicas[moment == 3].kill()

    assert await run_study(live, 2, lose_one) > 48


@needs_postgres
async def test_a_study_that_is_locked_holds_up_no_other(live):
    await live.start()
    (ann,) = await live.study(SITE, "Ann")
    (bob,) = await live.study(SITE, "Bob")
    with live.database.transaction() as session:
        lock_study(session, 1)
        for expert in (ann, bob):
            expert.user.press(expert.screen, expert.button("Equal"))
        await until(lambda: "Question 2" in bob.text)
        assert "Question 1" in ann.text
    await live.settle()

    assert "Question 2" in ann.text


@needs_postgres
async def test_a_replica_that_freezes_in_a_transaction_loses_its_locks_and_recovers(live):
    ports = [free_port(), free_port()]
    live.server.webhook_route = lambda _url: f"http://127.0.0.1:{ports[0]}/hook"
    await live.start(webhook_url="https://bot.example/hook", webhook_port=ports[0])
    await live.study(SITE, "Ann")
    mod = live.moderator
    await mod.say("/close")
    with live.database.transaction() as session:
        lock_study(session, 1)
        mod.user.press(mod.screen, mod.button("Yes"))
        await until(lambda: live.query(f"{LOCKS} AND NOT granted"), 0.02)
        live.bot.process.send_signal(signal.SIGSTOP)
    async with another(live, webhook_port=ports[1]):
        await until(lambda: "result of round 1" in mod.heard, 0.02)
    live.bot.process.send_signal(signal.SIGCONT)

    assert "Site" in await mod.say("/status")
    assert mod.heard.count("round 1 has closed") == 1
    assert live.query("SELECT id FROM inbox WHERE attempts > 0") == []
