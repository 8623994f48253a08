"""Erasing a whole study."""

from sqlalchemy import delete

from models import HeldText, Study, marks
from rounds import access
from rounds.act import Act
from rounds.design.drafts import Host
from rounds.people import guests


def delete_study(act: Act, study: Study, host: Host) -> None:
    access.require_moderator(act, study, owner=True)
    if act.actor:
        act.actor.current_study_id = None
    guests.forget_study(act.session, study, host.moderator_ids)
    team = [moderator.person_id for moderator in study.moderators]
    act.session.execute(delete(HeldText).where(HeldText.person_id.in_(team)))  # may be its outline
    act.session.execute(delete(Study).filter_by(id=study.id))  # the tables cascade
    marks.unfocus(act.session)
