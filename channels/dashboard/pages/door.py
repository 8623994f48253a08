"""Signing in and out. Looking at a link changes nothing; only the page's button does."""

from channels.dashboard.visit import Done, View, Visit
from rounds.people import dashboard_sessions


def show(_visit: Visit) -> View:
    return View("door.html")


def enter(visit: Visit) -> Done:
    if visit.actor and not visit.form["token"]:  # they have come Back to this page
        return Done(page="studies", cookie=visit.secret)
    secret, study_id = dashboard_sessions.sign_in(visit, visit.form["token"])
    dashboard_sessions.sign_out(visit.session, visit.secret)
    return Done(page="overview" if study_id else "studies", study_id=study_id, cookie=secret)


def sign_out(visit: Visit) -> Done:
    dashboard_sessions.sign_out(visit.session, visit.secret)
    return Done(cookie="")


def sign_out_everywhere(visit: Visit) -> Done:
    dashboard_sessions.sign_out_everywhere(visit.session, visit.person)
    return Done(cookie="")
