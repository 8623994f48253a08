"""All of one's own studies."""

from channels.dashboard import progress
from channels.dashboard.visit import View, Visit
from rounds import access
from rounds.counts import tallies
from rounds.people.dashboard_sessions import count_browsers


def show(visit: Visit) -> View:
    session = visit.session
    studies = access.moderated_studies(session, visit.person)
    counts = progress.of_studies(session, studies)
    rows = [
        {
            "study": study,
            "progress": counts[study.id],
            "deadline": progress.deadline_of(session, study),
            "turnout": next(map(tallies.turnout_of, tallies.made_tallies(session, study, 1)), None),
        }
        for study in sorted(studies, key=lambda study: study.ended)
    ]
    browsers = count_browsers(session, visit.person, visit.now)
    values = {"rows": rows, "may_create": visit.may_create, "browsers": browsers}
    return View("studies.html", values)
