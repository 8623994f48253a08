"""What experts are told before they begin, and their consent to it."""

import zlib

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from engine.record import BRIEFING, Change
from locales import _
from models import Consent, Expert, Study
from rounds import access, record
from rounds.act import Act
from rounds.limits import MAX_BRIEFING, checked_paragraphs
from rounds.panel import require_running
from rounds.refusal import Outdated, Refusal


def set_briefing(act: Act, study: Study, text: str | None) -> None:
    """Set the briefing, or remove it for None. Consent is to a text, so a new one needs it anew."""
    access.require_moderator(act, study)
    require_running(study)
    new = "" if text is None else checked_paragraphs(text, MAX_BRIEFING)
    if new == study.briefing:
        return
    record.append(act, study, Change("reworded", None, BRIEFING, study.briefing, new))
    study.briefing, study.needs_consent = new, study.needs_consent and bool(new)
    act.session.execute(update(Expert).filter_by(study_id=study.id).values(consented_at=None))


def require_consent(act: Act, study: Study, *, required: bool) -> None:
    access.require_moderator(act, study)
    require_running(study)
    if required and not study.briefing:
        raise Refusal(_("Write a briefing first, so that there is something to consent to."))
    if required != study.needs_consent:
        record.append(act, study, Change("consent", after=required))
    study.needs_consent = required


def owes_consent(expert: Expert) -> bool:
    return expert.study.needs_consent and expert.consented_at is None and not expert.study.ended


def edition(study: Study) -> int:
    """A number for a button to hold, which tells the text that it stood under."""
    return zlib.crc32(study.briefing.encode()) >> 1


def consent(act: Act, expert: Expert, read_edition: int) -> None:
    access.require_own(act, expert)
    if not owes_consent(expert):
        return
    if read_edition != edition(expert.study):
        raise Outdated(_("The briefing has changed. Please read it again."))
    expert.consented_at = act.now
    act.session.add(Consent(expert_id=expert.id, briefing=expert.study.briefing, given_at=act.now))


def consents(session: Session, study: Study) -> list[tuple[Consent, Expert]]:
    """Return every consent that was given, also to an earlier text, oldest first."""
    query = (
        select(Consent, Expert).join(Expert).where(Expert.study_id == study.id, ~Expert.is_trial)
    )
    return [(row[0], row[1]) for row in session.execute(query.order_by(Consent.id))]
