"""Keeping track of wording that changes after people have answered to it."""

from models import Correction, Study
from rounds.act import Act
from rounds.panel import has_answers


def record_correction(act: Act, study: Study, old: str, new: str) -> None:
    if old != new and has_answers(act.session, study):
        act.session.add(Correction(study_id=study.id, before=old, after=new, made_at=act.now))
