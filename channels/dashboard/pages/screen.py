"""What a room sees: the screen, which never shows a name, and the page that takes its code."""

from datetime import timedelta
from typing import Any

from sqlalchemy.orm import Session

from channels.dashboard import progress, splits
from channels.dashboard.forms import beside
from channels.dashboard.splits import NamedSplit
from channels.dashboard.visit import Elsewhere, Text, View, Visit
from handlers.records import dossier_of
from locales import _
from models import Study
from models.dashboard import Room
from reports.dossier import Dossier
from reports.findings import Audience, Kind, findings, texts
from reports.outcome import ranking
from rounds.counts.results import Results, latest
from rounds.people import invitations
from rounds.refusal import Obstacle, Refusal
from rounds.running import room
from rounds.running.room import Scene

MOST_RANKED, MOST_SPLITS = 8, 3
COUNTED_DOWN = timedelta(hours=1)


def show(visit: Visit) -> View:
    session = visit.session
    held, study = _room(visit)
    scene = room.scene_of(session, study, held)
    again = room.pairs_asked_again(session, study)
    questions = {question.id: question for question in study.all_questions}
    token = invitations.existing_token(session, study, "expert")
    values = {
        "title": study.title,
        "beat": progress.beat_of(session, study),
        "scene": scene,
        "has_ended": study.ended,
        "takes_proposals": study.proposal_stage is not None,
        "round_number": study.round_number,
        "link": token and not study.ended and visit.installation.page_link("join", token),
        "voting_on": [
            (row.title if row.position else "", row.items[pair.a], row.items[pair.b])
            for pair in again
            for row in [questions[pair.question_id]]
        ],
    }
    if scene == Scene.REVEALED and (found := latest(session, study)):
        dossier = dossier_of(study, found)
        said = findings(dossier, {}, Audience.EXPERTS)
        shown = _splits(session, study, found, dossier)
        values |= {
            "dossier": dossier,
            "headline": next(iter(texts(said, Kind.HEADLINE)), _("There is no result yet.")),
            "caveats": texts(said, Kind.CAVEAT)[:1],
            "rows": ranking(dossier),
            "most": MOST_RANKED,
            "splits": [each for each in shown if each.answers >= room.FEWEST_FOR_SPLIT],
            "withholds": any(each.answers < room.FEWEST_FOR_SPLIT for each in shown),
            "again": again,
        }
    return View("screen.html", values | counts_and_code(visit, study, held))


def pulse(visit: Visit) -> Text:
    return Text(progress.beat_of(visit.session, _room(visit)[1]))


def ask_code(_visit: Visit) -> View:
    return View("code.html")


def join(visit: Visit) -> Elsewhere:
    with beside("code"):
        study = room.study_with_code(visit.session, visit.form["code"])
    token = invitations.existing_token(visit.session, study, "expert")
    return Elsewhere(visit.installation.page_link("join", token or ""))


def counts_and_code(visit: Visit, study: Study, held: Room) -> dict[str, Any]:
    """Return what the screen and its controls both show."""
    session, half = visit.session, len(held.code) // 2
    round_, counts = progress.open_round(session, study), progress.of_study(session, study)
    left = round_.deadline - visit.now if round_ and round_.deadline else None
    votes = room.count_votes(session, study)
    asked, done = votes or (counts.joined, counts.finished)
    return {
        "joined": counts.joined,
        "asked": asked,
        "done": done,
        # The usual requests go to some only, and the others have not "finished" anything.
        "asks_some": bool(round_ and round_.is_follow_up and not votes),
        "code": f"{held.code[:half]} {held.code[half:]}",
        "code_page": f"{visit.installation.web_url}room",
        "until": round_ and round_.deadline,
        "seconds_left": max(0, round(left.total_seconds()))
        if left and left <= COUNTED_DOWN
        else None,
    }


def _room(visit: Visit) -> tuple[Room, Study]:
    held = room.room_with_screen(visit.session, visit.path["key"])
    if held is None:
        raise Refusal(_("This room is closed."), Obstacle.FORBIDDEN)
    return held, visit.session.get_one(Study, held.study_id)


def _splits(session: Session, study: Study, found: Results, dossier: Dossier) -> list[NamedSplit]:
    """The pairs that the room has just voted on come first."""
    voted = (
        splits.of_pair(session, found, pair) for pair in room.pairs_asked_again(session, study)
    )
    every = [*filter(None, voted), *splits.most_disputed(found, dossier)]
    return list({each.pair: each for each in every}.values())[:MOST_SPLITS]
