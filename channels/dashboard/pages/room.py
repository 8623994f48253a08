"""The moderator's controls for a room. They are on a page apart from the screen."""

from datetime import datetime, timedelta

from channels.dashboard import progress, splits, steps
from channels.dashboard.forms import Stale, whole_number
from channels.dashboard.pages import screen
from channels.dashboard.visit import Done, View, Visit
from handlers.records import dossier_of
from models import Study
from rounds.counts.results import latest
from rounds.running import room
from rounds.running.room import AskedPair, Scene

MINUTES = (1, 2, 3, 5, 10, 15, 30)


def show(visit: Visit, study: Study) -> View:
    session = visit.session
    held = room.room_of(session, study)
    values = {"study": study, "beat": progress.beat_of(session, study), "room": held}
    if held is None:
        return View("room.html", values)
    scene, counts = room.scene_of(session, study, held), progress.of_study(session, study)
    found = latest(session, study) if scene == Scene.REVEALED and not study.ended else None
    disputed = splits.most_disputed(found, dossier_of(study, found)) if found else []
    values |= {
        "scene": scene,
        "stage": progress.stage_of(session, study),
        "standing": steps.standing_of(session, study, counts),
        "disputed": disputed[: room.MOST_PAIRS_AGAIN],
        "fewest": room.FEWEST_FOR_SPLIT,
        "minutes": MINUTES,
        "screen_link": f"{visit.installation.web_url}screen/{held.screen_key}",
    }
    return View("room.html", values | screen.counts_and_code(visit, study, held))


def open_room(visit: Visit, study: Study) -> Done:
    room.open_room(visit, study)
    return Done()


def close_room(visit: Visit, study: Study) -> Done:
    room.close_room(visit, study)
    return Done()


def take_step(visit: Visit, study: Study) -> Done:
    steps.take(visit, study, _deadline(visit))
    return Done()


def reveal(visit: Visit, study: Study) -> Done:
    steps.require_stage(visit, study)
    room.reveal(visit, study)
    return Done()


def ask_again(visit: Visit, study: Study) -> Done:
    steps.require_stage(visit, study)
    keys = [key.split(".") for key in visit.form.all("pair")]
    if any(len(key) != len(AskedPair._fields) for key in keys):
        raise Stale
    pairs = [AskedPair(*map(whole_number, key)) for key in keys]
    room.ask_again(visit, study, pairs, _deadline(visit))
    return Done()


def _deadline(visit: Visit) -> datetime | None:
    minutes = whole_number(visit.form["minutes"] or "0")
    return visit.now + timedelta(minutes=minutes) if minutes in MINUTES else None
