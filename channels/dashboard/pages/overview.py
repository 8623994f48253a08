"""Where a study stands, its next step, its invitation, its times and its record."""

from datetime import datetime

from sqlalchemy.orm import Session

from channels.dashboard import progress, steps
from channels.dashboard.forms import beside, parsed
from channels.dashboard.visit import Done, Text, View, Visit
from handlers.screens import time_limit
from handlers.screens.mail import trouble_text
from handlers.screens.parts import zone_name
from handlers.screens.record import in_words
from locales import _, ngettext
from models import Study
from models.health import mail_trouble
from models.states import BETWEEN_ROUNDS, StudyState
from reports.sentences.record import author, change_sentence
from rounds import access, record
from rounds.counts import tallies
from rounds.design import drafts
from rounds.forms import prospects
from rounds.forms.effort import effort_of
from rounds.people import deleting, invitations, readers
from rounds.running import lifecycle, reminders
from rounds.running.room import room_of
from rounds.typed.times import END_OF_DAY, parse_time

RECENT = 8
"""The entries of the record that show without asking."""


def show(visit: Visit, study: Study) -> View:
    session, installation = visit.session, visit.installation
    counts, round_ = progress.of_study(session, study), progress.open_round(session, study)
    token = invitations.existing_token(session, study, "expert")
    coming = reminders.reminder_times(study, round_) if round_ else []
    events = record.entries(session, study)[::-1]
    shown = events if visit.query["record"] else events[:RECENT]
    names = readers.labels(session, study) if any(e.change.expert for e in shown) else {}
    values = {
        "study": study,
        "beat": progress.beat_of(session, study),
        "stage": progress.stage_of(session, study),
        "progress": counts,
        "round": round_,
        "standing": steps.standing_of(session, study, counts),
        "warnings": _warnings(visit, study, counts.joined),
        "is_settled": prospects.looks_settled(session, study)
        and time_limit.settled_sentence(study),
        "minutes": None if study.proposal_stage else effort_of(study).least_minutes,
        "turnout": next(map(tallies.turnout_of, tallies.made_tallies(session, study, 1)), None),
        "in_room": room_of(session, study) is not None,
        "page_link": token and installation.page_link("join", token),
        "telegram_link": token and installation.username and installation.telegram_link(token),
        "times": _times(session, study),
        "zone": zone_name(study.zone, visit.now),
        "next_reminder": min((moment for moment in coming if moment > visit.now), default=None),
        "record": [
            (event, author(event), change_sentence(in_words(study, event).change, names))
            for event in shown
        ],
        "unshown": len(events) - len(shown),
        "may_create": visit.may_create,
        "is_owner": access.owns(visit.person, study),
    }
    return View("overview.html", values)


def pulse(visit: Visit, study: Study) -> Text:
    return Text(progress.beat_of(visit.session, study))


def take_step(visit: Visit, study: Study) -> Done:
    steps.take(visit, study)
    return Done()


def set_times(visit: Visit, study: Study) -> Done:
    def read(_name: str, text: str) -> datetime | None:
        return parse_time(text, visit.now, study.zone, END_OF_DAY)[0] if text else None

    moments = parsed(visit.form.changes(_times(visit.session, study)), read)
    if {"opening", "deadline"} <= moments.keys():  # or the old opening could bar the new deadline
        lifecycle.schedule_opening(visit, study, None)
    for name, use in (
        ("deadline", lifecycle.set_deadline),
        ("opening", lifecycle.schedule_opening),
    ):
        if name in moments:
            with beside(name):
                use(visit, study, moments[name])
    return Done(_("Saved."))


def remind(visit: Visit, study: Study) -> Done:
    count = len(reminders.nudge(visit, study))
    return Done(ngettext("{n} expert is being reminded.", "{n} experts are being reminded.", count))


def renew_invitation(visit: Visit, study: Study) -> Done:
    invitations.renew(visit, study, "expert")
    return Done(_("The invitation has a new link."))


def copy(visit: Visit, study: Study) -> Done:
    new = drafts.copy_study(visit, study, visit.installation)
    invitations.token_for(visit.session, new, "expert")
    return Done(_("This is the copy."), study_id=new.id)


def erase(visit: Visit, study: Study) -> Done:
    deleting.delete_study(visit, study, visit.installation)
    return Done(_("The study has been erased."), page="studies")


def _times(session: Session, study: Study) -> dict[str, str]:
    """Return those that can be set now, as a browser's field for a local time holds them."""
    moments = {}
    if study.state in BETWEEN_ROUNDS:
        moments["opening"] = study.opens_at
    if study.state in (*BETWEEN_ROUNDS, StudyState.OPEN):
        moments["deadline"] = progress.deadline_of(session, study)
    return {
        name: f"{moment.astimezone(study.zone):%Y-%m-%dT%H:%M}" if moment else ""
        for name, moment in moments.items()
    }


def _warnings(visit: Visit, study: Study, joined: int) -> list[str]:
    trouble = visit.installation.sends_mail and mail_trouble(visit.session)
    shortage = study.minutes and time_limit.shortage(study, joined)
    return [text for text in (trouble and trouble_text(trouble), shortage) if text]
