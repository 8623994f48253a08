"""Reading a file of addresses that a moderator has sent."""

from functools import partial

from sqlalchemy import delete

from files.reading import FileError, read_rows
from handlers.actions import mail
from handlers.messenger import Messenger
from handlers.screens.parts import notice
from handlers.screens.refusals import explained
from models import Job, Study
from models.guests import WebFile
from rounds.refusal import Refusal
from rounds.typed import addresses
from service.jobs.work import Stage, Work


def read(work: Work) -> list[Stage]:
    try:
        return [partial(_review, addresses.read_rows(read_rows(work.download)))]
    except FileError as error:
        return [partial(_review, str(error))]


def _review(listed: addresses.Listed | str, messenger: Messenger, job: Job) -> None:
    messenger.session.execute(delete(WebFile).filter_by(key=job.arguments["file_id"]))
    study = messenger.session.get_one(Study, job.study_id)
    for moderator in (m for m in study.moderators if m.person_id == job.person_id):
        try:
            screen = (
                notice(listed) if isinstance(listed, str) else mail.review(messenger, study, listed)
            )
        except Refusal as refusal:
            screen = notice(explained(refusal))
        messenger.reply(moderator.person_id, screen)
