"""On hosting platforms: the port, the health check, a redeploy, and what `check` notices."""

import asyncio
import resource
import shutil
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import aiohttp
import pytest
from pydantic import ValidationError

import migrations
from models import InboxUpdate, Job, OutboxMessage
from service.running import running
from settings import Settings
from tests.bot.databases import needs_postgres, needs_sqlite
from tests.bot.process import BotProcess, free_port
from tests.bot.test_operating import add_revision, command  # noqa: F401
from tests.bot.world import ROOT, until

# ruff: noqa: F811


async def get(port, path="/health", host="127.0.0.1"):
    async with (
        aiohttp.ClientSession() as client,
        client.get(f"http://{host}:{port}{path}") as reply,
    ):
        return reply.status


async def becomes(status, port):
    async with asyncio.timeout(60):
        while True:
            with suppress(aiohttp.ClientError):
                if await get(port) == status:
                    return
            await asyncio.sleep(0.05)


@pytest.mark.parametrize(
    ("given", "host", "port", "doubt"),
    [
        ({"port": 3000}, "0.0.0.0", 3000, ""),
        ({"port": 3000, "web_url": "https://a.invalid"}, "0.0.0.0", 3000, ""),
        ({"web_url": "https://a.invalid"}, "127.0.0.1", 8080, ""),
        ({"web_url": "http://192.0.2.1:9000"}, "0.0.0.0", 9000, "plain http"),
        ({"web_url": "http://localhost:9000"}, "127.0.0.1", 9000, "nowhere else"),
        ({"web_url": "http://a.invalid"}, "127.0.0.1", 8080, "nobody can reach"),
        ({"web_url": "https://a.invalid:8080"}, "127.0.0.1", 8080, "speaks plain http"),
        ({"port": 3000, "webhook_port": 9000}, "0.0.0.0", 9000, "PORT is 3000"),
        ({"port": 3000, "webhook_host": "127.0.0.1"}, "127.0.0.1", 3000, "only this machine"),
        ({"web_url": "http://a.invalid:81", "webhook_host": "::1"}, "::1", 81, "only this machine"),
    ],
)
def test_the_bot_listens_where_people_will_come_or_warns(given, host, port, doubt):
    settings = Settings(_env_file=None, **given)
    assert (settings.listening_host, settings.listening_port) == (host, port)
    said = " ".join(settings.doubts())
    assert doubt in said if doubt else not said


def test_an_address_that_nobody_can_open_is_refused():
    with pytest.raises(ValidationError, match="that people will open"):
        Settings(_env_file=None, web_url="http://0.0.0.0:8080")


def test_a_platform_s_proxy_is_believed_and_the_image_declares_no_volume():
    settings = Settings(_env_file=None, web_url="https://a.invalid", port=3000)
    assert [settings.is_proxy(peer) for peer in ("10.1.2.3", "192.0.2.1")] == [True, False]
    assert "VOLUME" not in (ROOT / "Dockerfile").read_text()


async def test_health_answers_before_telegram_does(stage):
    port, nowhere = free_port(), f"http://127.0.0.1:{free_port()}"
    starting = asyncio.create_task(stage.start(port=port, telegram_api_url=nowhere))
    await becomes(200, port)
    assert not starting.done()
    starting.cancel()
    await asyncio.wait([starting])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has more than one loopback address")
async def test_a_new_instance_is_healthy_waits_for_the_old_and_loses_nothing(
    world, monkeypatch, caplog
):
    monkeypatch.setattr("service.turn.PATIENCE", 0)
    (ann,) = await world.study("Site\nRain\nSlope\nAccess", "Ann")
    port, done = free_port(), asyncio.Event()
    given = world.settings | {"port": port, "web_url": "https://a.invalid"}

    async def newcomer():
        async with running(Settings(_env_file=None, **given), world.clock):
            await done.wait()

    waiting = asyncio.create_task(newcomer())
    await until(lambda: "waiting for it to stop" in caplog.text)
    assert await get(port, host="127.0.0.2") == 200
    assert "Saved" in await ann.tap("Equal")

    await world.stop()
    page = asyncio.create_task(get(port, "/"))
    assert "Saved" in await ann.tap("Equal")
    assert await page in (200, 503)  # the second only on a very busy machine
    assert (await get(port, "/"), world.count("answers")) == (200, 2)
    done.set()
    await waiting


@needs_postgres
async def test_a_newer_replica_changes_no_table_under_an_older_one(
    stage, tmp_path, monkeypatch, caplog
):
    given = stage.settings | {"bot_token": "", "web_url": "https://a.invalid"}
    await stage.start(**given, webhook_port=free_port())
    add_revision(monkeypatch, tmp_path)

    async def newcomer():
        async with running(Settings(_env_file=None, **given, port=free_port()), stage.clock):
            return migrations.stored_revision(stage.database)

    waiting = asyncio.create_task(newcomer())
    await until(lambda: "waiting for it to stop" in caplog.text)
    assert migrations.stored_revision(stage.database) != "next"
    await stage.stop()
    assert await waiting == "next"


@needs_sqlite
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit another process")
async def test_health_fails_while_the_disk_is_full_also_with_polling(live):
    port = free_port()
    await live.start(port=port)
    await becomes(200, port)
    soft, hard = resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE, (0, hard))
    await becomes(503, port)

    limited = "import resource, bot; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); bot.main()"
    check = BotProcess(live.bot.folder, live.bot.settings, ("-Bc", limited))
    assert await check.finish("check") == 2
    assert "Cannot write to the database" in check.output

    resource.prlimit(live.bot.process.pid, resource.RLIMIT_FSIZE, (soft, hard))
    await becomes(200, port)


async def test_check_fails_on_a_database_that_takes_no_write(stage, command, monkeypatch):
    migrations.upgrade(stage.database)
    if stage.database.path:
        monkeypatch.setattr(shutil, "disk_usage", lambda _path: SimpleNamespace(free=4096))
    else:
        with stage.database.engine.begin() as connection:
            name = stage.database.url.database
            connection.exec_driver_sql(
                f"ALTER DATABASE {name} SET default_transaction_read_only = on"
            )
    result = await command("check")
    assert (result.exit_code, "Cannot write to the database" in result.stderr) == (2, True)


async def test_check_reports_work_that_is_stuck(stage, command):
    migrations.upgrade(stage.database)
    assert "Stuck" not in (await command("check")).stdout
    then = datetime.now(UTC) - timedelta(hours=1)
    with stage.database.transaction() as session:
        session.add(InboxUpdate(fingerprint="1", received_at=then, due_at=then))
        session.add(Job(kind="analysis", arguments={}, created_at=then, due_at=then))
        for kind in ("text", "mail"):
            session.add(
                OutboxMessage(chat_id=1, purpose="notice", kind=kind, content={}, due_at=then)
            )
    said = (await command("check")).stdout
    assert all(f"Stuck: {what}" in said for what in ("updates", "jobs", "messages", "mails"))
