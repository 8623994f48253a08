"""What the operator's commands do: run, check, back up and restore."""

import asyncio
import gc
import logging
import signal
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import func, select
from sqlalchemy.exc import DBAPIError

from channels.mail import smtp
from channels.telegram import channel as telegram
from channels.waiting import system_clock
from handlers.installation import Installation
from migrations import check_encoding, latest_revision, stored_revision
from models import InboxUpdate, OutboxMessage, backup
from models.database import Database, StorageError, cause_of
from models.locking import instance_lock
from models.states import UpdateState
from rounds.people import guests, personal_links
from rounds.people.readers import name_of
from service import logs
from service.running import running
from settings import Settings, SettingsError

log = logging.getLogger(__name__)

Say = Callable[[str], None]


def run(settings: Settings, say: Say) -> None:
    settings.require_channel()
    logs.configure(settings)
    with _explaining_storage(settings), suppress(KeyboardInterrupt, asyncio.CancelledError):
        asyncio.run(_serve(settings, say))


def check(settings: Settings, say: Say) -> None:
    """Try the database, the token and the mail server, changing nothing."""
    say("Settings: ok")
    with _explaining_storage(settings), closing(Database(settings.database_url)) as database:
        warning = check_encoding(database)
        say(f"Database: {warning or _database_state(database)}")
    settings.require_channel()
    if settings.web_url:
        say(f"Web: {settings.web_url}, served on {settings.webhook_host}:{settings.listening_port}")
    if settings.bot_token:
        asyncio.run(telegram.check(settings, say))
    if settings.smtp_url:
        say(f"Mail: {asyncio.run(smtp.check(settings))}")


def print_links(settings: Settings, say: Say) -> None:
    """A moderator who has lost their browser has nobody above them to issue a link."""
    if not settings.web_url:
        raise SettingsError("WEB_URL is not set, so there is no page to link to.")
    page = Installation("", settings.moderator_ids, settings.time_zone, settings.web_url)
    with _explaining_storage(settings), closing(Database(settings.database_url)) as database:
        is_missing = database.path and not database.path.exists()
        if is_missing or stored_revision(database) != latest_revision():
            raise StorageError(
                "Start the bot once first, in this folder or with this DATABASE_URL."
            )
        with database.transaction() as session:
            lines = [
                f"{name_of(person)} (id {person.id}): {page.page_link('chat', token)}"
                for person in guests.moderators(session, settings.moderator_ids)
                if (token := personal_links.issue(session, person.id, "chat", system_clock()))
            ]
    say("\n".join(lines) or "Nobody moderates in a browser.")


def back_up(settings: Settings, target: Path) -> None:
    with closing(Database(settings.database_url)) as database:
        backup.back_up(_sqlite_path(database), target)


def restore(settings: Settings, source: Path, say: Say) -> None:
    if not source.is_file():
        raise StorageError(f"There is no file {source}.")
    with closing(Database(f"sqlite:///{source}")) as copy:
        try:
            with copy.snapshot() as session:
                sound = session.connection().exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
        except DBAPIError:
            sound = False
        if not (sound and stored_revision(copy)):
            raise StorageError(f"{source} is not a whole pairpanel backup. Nothing was changed.")
    with _explaining_storage(settings), closing(Database(settings.database_url)) as database:
        path = _sqlite_path(database)
        if path.exists() and path.samefile(source):
            raise StorageError(f"{source} is the database itself.")
        with instance_lock(database):
            kept = backup.replace(path, source)
    say(f"Restored {source.resolve()} to {path}")
    if kept:
        say(f"The database as it was is now {kept}")
    else:
        say(
            "There was no database there. If the bot keeps its own elsewhere, delete this one and "
            "run the command again in the bot's folder, or with its DATABASE_URL."
        )


async def _serve(settings: Settings, say: Say) -> None:
    if task := asyncio.current_task():
        with suppress(NotImplementedError):  # Windows has only Ctrl-C
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    async with running(settings) as service:
        gc.freeze()  # or each full collection would pause every tap to look at the libraries
        gc.set_threshold(20_000)  # above what a turn allocates, most of which then dies unexamined
        name = f"@{service.installation.username}" if settings.bot_token else "pairpanel"
        say(f"{name} is running. Ctrl-C stops it.")
        if settings.web_url:
            say(f"Its chat page is at {settings.web_url}")
        if link := service.first_moderator_link:
            say(f"Open this link to become its moderator. It works once:\n{link}")
        try:
            await service.failure()
        except (SettingsError, StorageError):
            raise
        except Exception:
            log.critical("The bot has stopped on an error", exc_info=True)
            raise SystemExit(1) from None


def _database_state(database: Database) -> str:
    if database.path and not database.path.exists():
        return f"ok, {database.path.resolve()} will be created at the first start"
    if stored_revision(database) != latest_revision():
        return "ok, it will be brought up to date at the next start"
    with database.transaction() as session:
        updates = select(func.count()).select_from(InboxUpdate)
        waiting = session.scalar(updates.filter_by(state=UpdateState.WAITING))
        set_aside = session.scalar(updates.filter_by(state=UpdateState.SET_ASIDE))
        unsent = session.scalar(select(func.count()).select_from(OutboxMessage))
    return f"ok; updates waiting: {waiting}, set aside: {set_aside}; messages unsent: {unsent}"


def _sqlite_path(database: Database) -> Path:
    if database.path is None:
        raise StorageError("This works on SQLite only. For PostgreSQL use pg_dump and pg_restore.")
    return database.path.resolve()


@contextmanager
def _explaining_storage(settings: Settings) -> Iterator[None]:
    try:
        yield
    except (DBAPIError, OSError) as error:
        cause = logs.redacted(cause_of(error), settings.secrets)
        raise StorageError(f"Cannot use the database: {cause}. Check DATABASE_URL.") from None
