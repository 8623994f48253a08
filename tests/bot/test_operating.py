"""The operator's commands, and the database across versions."""

import asyncio
import os
import re
import shutil
import sqlite3
import ssl
from contextlib import closing

import pytest
import trustme
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect
from typer.testing import CliRunner

import migrations
from bot import app
from models import Base
from service.logs import DiscreetFormatter
from settings import Settings
from tests.bot.databases import needs_postgres, needs_sqlite, temporary_database
from tests.bot.process import BotProcess, free_port
from tests.bot.proxies import HttpProxy, SocksProxy
from tests.bot.world import ROOT, VIEW, split_panel, until

NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "next", "{head}"

def upgrade():
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    with op.batch_alter_table("experts", recreate="always" if is_sqlite else "auto") as table:
        table.add_column(sa.Column("extra", sa.Integer()))
    {then}
"""


@pytest.fixture
def command(stage, tmp_path, monkeypatch):
    """Run the command line in a thread, so that the local server goes on answering."""
    monkeypatch.chdir(tmp_path)

    async def invoke(*arguments, **changes):
        settings = dict.fromkeys(Settings.model_fields, "") | stage.settings | changes
        env = {name.upper(): value for name, value in settings.items()}
        return await asyncio.to_thread(CliRunner().invoke, app, arguments, env=env)

    return invoke


def add_revision(monkeypatch, tmp_path, then=""):
    scripts = shutil.copytree(migrations.SCRIPTS, tmp_path / "scripts")
    source = NEXT_REVISION.format(head=migrations.latest_revision(), then=then)
    (scripts / "versions" / "next.py").write_text(source)
    monkeypatch.setattr(migrations, "SCRIPTS", scripts)


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"bot_token": ""}, "@BotFather"),
        ({"bot_token": "123456:s3cret"}, "does not accept BOT_TOKEN"),
        ({"database_url": "postgresql://me:s3cret@127.0.0.1:1/db"}, "database|postgres"),
    ],
)
@pytest.mark.slow
async def test_run_says_what_to_do_and_exits_2(stage, tmp_path, changes, advice):
    bot = BotProcess(tmp_path, stage.settings | changes)
    assert await bot.finish("run") == 2
    assert re.search(advice, bot.output)
    assert "Traceback" not in bot.output
    assert "s3cret" not in bot.output


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("bot_token", "s3cret"),
        ("moderator_ids", "@ann"),
        ("database_url", "mysql://me:s3cret@127.0.0.1/db"),
        ("database_url", "postgresql://me:s3cret@127.0.0.1:port/db"),
        ("database_url", "sqlite:///no/such/folder.db"),
        ("database_url", "sqlite://"),
        ("telegram_api_url", "127.0.0.1"),
        ("webhook_url", "https://bot.example:port"),
        ("webhook_secret", "s3cret!"),
        ("https_proxy", "ftp://me:s3cret@127.0.0.1:1"),
        ("all_proxy", "socks5://me:s3cret@127.0.0.1"),
        ("time_zone", "Mars"),
        ("send_rate", "-1"),
    ],
)
async def test_a_bad_setting_is_named_and_not_quoted(command, name, value):
    result = await command("check", **{name: value})
    assert result.exit_code == 2
    assert name.upper() in result.stderr
    assert "s3cret" not in result.output


async def test_check_tries_the_database_and_the_token(world, command):
    await world.settle()
    result = await command("check")
    assert result.exit_code == 0
    assert "set aside: 0" in result.stdout
    assert f"@{world.server.username}" in result.stdout

    result = await command("check", telegram_api_url=f"http://127.0.0.1:{free_port()}")
    assert result.exit_code == 2
    assert "Cannot reach Telegram" in result.stderr


async def test_check_says_why_a_webhook_gets_nothing(stage, command):
    url = f"{stage.server.url}/nowhere"
    assert "not set at Telegram" in (await command("check", webhook_url=url)).stdout
    await stage.server.webhook.set(url)
    assert "Webhook: ok" in (await command("check", webhook_url=url)).stdout
    assert "another one is set" in (await command("check")).stdout

    stage.moderator.user.send("/help")
    await until(lambda: "last_error_date" in stage.server.webhook.info())
    result = await command("check", webhook_url=url)
    assert result.exit_code == 2
    assert "404 Not Found" in result.stderr


async def test_a_socks_proxy_is_used_also_from_dot_env(stage, command, tmp_path):
    closed = f"http://127.0.0.1:{free_port()}"
    async with SocksProxy("127.0.0.1", stage.server.port) as proxy:
        (tmp_path / ".env").write_text(f"ALL_PROXY=socks5h://me:s3cret@127.0.0.1:{proxy.port}")
        assert "Token: ok" in (await command("check", telegram_api_url=closed)).stdout

        result = await command("check", telegram_api_url=closed, no_proxy="127.0.0.1")
        assert "no connection to 127.0.0.1" in result.stderr
        proxy.password = b"another"
        result = await command("check")
        assert "SOCKS proxy failed: Username and password" in result.stderr
        assert "s3cret" not in result.output


async def test_a_fault_of_a_proxy_or_a_certificate_is_named(stage, command):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    untrusted = await asyncio.start_server(lambda *_: None, "127.0.0.1", 0, ssl=context)
    url = f"https://127.0.0.1:{untrusted.sockets[0].getsockname()[1]}"
    async with untrusted, HttpProxy("127.0.0.1", stage.server.port) as proxy:
        for address, cause in [
            ("", "certificate is not trusted"),
            (f"127.0.0.1:{proxy.port}", "the proxy answered 407"),
            (f"http://127.0.0.1:{free_port()}", "no connection to the proxy"),
        ]:
            result = await command("check", telegram_api_url=url, https_proxy=address)
            assert cause in result.stderr


@needs_sqlite
async def test_an_old_sqlite_is_refused(command, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    result = await command("check")
    assert result.exit_code == 2
    assert "needs 3.35" in result.stderr


@needs_postgres
async def test_sql_ascii_holds_any_name_and_a_narrow_encoding_is_refused(stage, command, tmp_path):
    with temporary_database(tmp_path, encoding="LATIN1") as url:
        assert "encoding LATIN1" in (await command("check", database_url=url)).stderr
    with temporary_database(tmp_path, encoding="SQL_ASCII") as url:
        await stage.start(database_url=url)
        stage.moderator.user.name = "Олена"
        stage.moderator.user.send("/new Місце\nДощ\nСхил")
        await until(lambda: "Схил" in stage.moderator.heard)
        await stage.stop()


@needs_sqlite
async def test_a_forgotten_name_leaves_sqlite_s_files_even_past_a_reader(world, tmp_path):
    def files():
        return b"".join(path.read_bytes() for path in tmp_path.glob("pairpanel.db*"))

    (ann,) = await world.study("Site\nRain\nSlope", "Annabella")
    assert b"Annabella" in files()
    await ann.say("/forget")
    with world.database.snapshot() as reader:
        reader.connection().exec_driver_sql("SELECT * FROM people").all()
        await ann.tap("Yes")
    await until(lambda: b"Annabella" not in files(), 0.05)
    assert world.query("PRAGMA fullfsync") == [(1,)]


@needs_sqlite
async def test_restore_says_where_and_keeps_the_owner(stage, command, tmp_path):
    migrations.upgrade(stage.database)
    stage.database.engine.dispose()
    await command("backup", "copy.db")
    result = await command("restore", "copy.db", database_url="sqlite:///stray.db")
    assert f"to {tmp_path}/stray.db\nThere was no database there" in result.stdout

    if os.geteuid() == 0:
        os.chown(stage.database.path, 61234, 61234)
        await command("restore", "copy.db")
        assert {path.stat().st_uid for path in tmp_path.glob("pairpanel.db*")} == {61234}


def test_the_example_documents_every_setting_and_is_valid():
    example = ROOT / ".env.example"
    names = set(re.findall(r"^(\w+)=", example.read_text(), re.MULTILINE))
    assert names == {name.upper() for name in Settings.model_fields}
    assert Settings(_env_file=example) == Settings(_env_file=None)


def test_the_log_hides_the_token_and_the_password(caplog):
    settings = Settings(
        _env_file=None, bot_token="1:t0ken", database_url="postgresql://u:p%40ss@h/d"
    )
    record = migrations.log.makeRecord(
        "x", 40, "", 0, "/bot1:t0ken p@ss p%%40ss %s", ("end",), None
    )
    assert DiscreetFormatter(settings.secrets).format(record).endswith("/bot1:*** *** *** end")


def test_the_migrations_match_the_models(stage):
    migrations.upgrade(stage.database)
    with stage.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        for table in Base.metadata.tables.values():  # Alembic does not compare these
            stored = {c["name"] for c in inspect(connection).get_check_constraints(table.name)}
            assert stored == {c.name for c in table.constraints if hasattr(c, "sqltext")}


@needs_sqlite
async def test_a_backup_of_a_running_bot_restores_to_a_study_that_goes_on(
    world, mod, command, tmp_path
):
    ann, bob = await world.study("Site\nRain\nSlope\nAccess", "Ann", "Bob")
    await ann.answer(VIEW)
    assert (await command("backup", "copy.db")).exit_code == 0
    assert "already exists" in (await command("backup", "copy.db")).stderr
    await mod.say("/delete")
    await mod.tap("Yes")
    assert "already running" in (await command("restore", "copy.db")).stderr
    await world.stop()
    world.database.engine.dispose()
    (tmp_path / "junk.db").write_text("not a database" * 100)
    assert "not a whole pairpanel backup" in (await command("restore", "junk.db")).stderr

    assert (await command("restore", "copy.db")).exit_code == 0
    await world.start()
    await bob.answer(VIEW)
    assert "result of round" in await mod.close_round()
    assert len(list(tmp_path.glob("pairpanel.db.before-restore-*"))) == 1


@needs_sqlite
async def test_sqlite_is_copied_before_a_migration_and_a_rebuilt_table_keeps_its_answers(
    world, tmp_path, monkeypatch
):
    await split_panel(world)
    add_revision(monkeypatch, tmp_path)
    await world.restart()

    assert world.query("SELECT version_num FROM alembic_version") == [("next",)]
    assert world.count("answers") == 18
    (copy,) = tmp_path.glob("pairpanel.db.before-upgrade-*")
    with closing(sqlite3.connect(copy)) as old:
        assert old.execute("SELECT count(*) FROM answers").fetchone() == (18,)
        assert old.execute("SELECT version_num FROM alembic_version").fetchone() != ("next",)


@needs_sqlite
def test_a_migration_that_fails_changes_nothing(stage, tmp_path, monkeypatch):
    migrations.upgrade(stage.database)
    add_revision(monkeypatch, tmp_path, then="1 / 0")
    with pytest.raises(ZeroDivisionError):
        migrations.upgrade(stage.database)
    assert "extra" not in {c["name"] for c in inspect(stage.database.engine).get_columns("experts")}


@pytest.mark.slow
async def test_a_database_from_a_newer_version_is_refused_untouched(stage, tmp_path):
    migrations.upgrade(stage.database)
    with stage.database.transaction() as session:
        session.connection().exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    stage.database.engine.dispose()
    before = {path: path.read_bytes() for path in tmp_path.glob("*.db")}

    bot = BotProcess(tmp_path, stage.settings)
    assert await bot.finish("run") == 2
    assert "newer pairpanel" in bot.output
    assert {path: path.read_bytes() for path in tmp_path.glob("*.db")} == before
    assert stage.count("outbox") == 0
