"""Working out the result of a round that has closed."""

from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from handlers.messenger import Messenger
from models import Job, Study
from rounds.counts import requests
from rounds.running import closing
from service.jobs.work import Stage

REQUESTS_AT_ONCE = 100


def gather(session: Session, study: Study) -> Callable[[], list[Stage]]:
    return partial(_analyse, closing.gather(session, study))


def _analyse(count: closing.TallyInput) -> list[Stage]:
    computed, asks = count.run()
    parts = (asks[i : i + REQUESTS_AT_ONCE] for i in range(0, len(asks), REQUESTS_AT_ONCE))
    return [*(partial(_prepare, part) for part in parts), partial(_conclude, computed)]


def _prepare(asks: list[requests.Ask], messenger: Messenger, job: Job) -> None:
    requests.prepare(messenger.session, messenger.session.get_one(Study, job.study_id), asks)


def _conclude(computed: closing.Computed, messenger: Messenger, job: Job) -> None:
    study = messenger.session.get_one(Study, job.study_id)
    closing.conclude(messenger, study, computed)
