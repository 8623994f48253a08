"""Whether more answers could still change what a study decides."""

from sqlalchemy.orm import Session

from engine.asking.bearing import is_settled
from models import Study
from models.states import StudyState
from rounds.forms.picture import Picture
from rounds.people import anonymity

PICTURED = 100


def looks_settled(session: Session, study: Study) -> bool:
    """Tell it of a study with a limit on time, while a round is open or could be opened.

    With hidden names it is not told during a round: it would change on somebody's answers, and so
    tell whose side they are on.
    """
    running = study.state in (StudyState.OPEN, StudyState.PAUSED) and not study.proposal_stage
    if not (study.minutes and running) or anonymity.is_veiled(study):
        return False
    picture = Picture(study)
    picture.add_latest(session, PICTURED)
    return is_settled(picture.stakes())
