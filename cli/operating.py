"""What the operator's commands do: run, check, back up and restore."""

import asyncio
import gc
import logging
import signal
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from channels.mail import checking, queue
from channels.telegram import channel as telegram
from channels.waiting import system_clock
from handlers.installation import Installation
from migrations import check_encoding, latest_revision, stored_revision
from models import backup
from models.database import Database, StorageError, cause_of
from models.health import why_unwritable
from models.locking import instance_lock
from rounds.people import guests, personal_links
from rounds.people.readers import name_of
from rounds.typed import addresses
from service import backlog, logs
from service.running import running
from settings import Settings, SettingsError

log = logging.getLogger(__name__)

Say = Callable[[str], None]


def run(settings: Settings, say: Say) -> None:
    settings.require_channel()
    logs.configure(settings)
    for doubt in settings.doubts():
        log.warning("%s", doubt)
    with _explaining_storage(settings), suppress(KeyboardInterrupt, asyncio.CancelledError):
        asyncio.run(_serve(settings, say))


def check(settings: Settings, say: Say, mail_to: str | None = None) -> None:
    """Try the database, the token and the mail server, and say what is stuck."""
    recipient = mail_to and addresses.normal(mail_to)
    if mail_to is not None and not (recipient and settings.smtp_url):
        raise SettingsError("--mail-to needs one mail address, and SMTP_URL must be set.")
    say("Settings: ok")
    with _explaining_storage(settings), closing(Database(settings.database_url)) as database:
        is_in_use = _check_database(settings, database, say)
        settings.require_channel()
        if settings.web_url:
            where = f"{settings.listening_host}:{settings.listening_port}"
            say(f"Web: {settings.web_url}, served on {where}")
        for doubt in settings.doubts():
            say(f"Warning: {doubt}")
        if settings.bot_token:
            asyncio.run(telegram.check(settings, say))
        if settings.smtp_url:
            _check_mail(settings, database if is_in_use else None, recipient, say)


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


def _check_database(settings: Settings, database: Database, say: Say) -> bool:
    """Return whether it has this version's tables."""
    warning = check_encoding(database)
    is_new = database.path and not database.path.exists()
    is_in_use = not is_new and stored_revision(database) == latest_revision()
    if cause := why_unwritable(database):
        cause = logs.redacted(cause, settings.secrets)
        raise StorageError(f"Cannot write to the database: {cause}.")
    if database.path and is_new:
        say(f"Database: ok, {database.path.resolve()} will be created at the first start")
    elif not is_in_use:
        say(f"Database: {warning or 'ok, it will be brought up to date at the next start'}")
    else:
        with database.snapshot() as session:
            say(f"Database: {warning or 'ok'}; {backlog.summary(session)}")
            for pile in backlog.stuck(session, system_clock()):
                say(f"Stuck: {pile}. See that the bot is running, and read its log.")
    return is_in_use


def _check_mail(
    settings: Settings, database: Database | None, recipient: str | None, say: Say
) -> None:
    state = asyncio.run(checking.check(settings, recipient))
    if database:
        with database.transaction() as session:
            if recipient:
                queue.clear_trouble(session, system_clock())
            count, sender = backlog.held_mail(session)
        if count and sender.trouble:
            raise SettingsError(
                f"Stuck: mails that wait for the server: {count} ({sender.reply or 'no reply'}). "
                f"{checking.ADVICE[sender.trouble]} Then try it with --mail-to ADDRESS."
            )
    say(f"Mail: {state}")
    if recipient:
        say(f"The server has taken a mail to {recipient}. See that it arrives, and not as spam.")
    else:
        say("Some servers refuse a mail only once it is sent. To try that, add --mail-to ADDRESS.")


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
