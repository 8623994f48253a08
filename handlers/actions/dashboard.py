"""The way from the chat to the dashboard, and shutting that way again."""

from handlers.screens import dashboard as screens
from handlers.visit import Visit
from locales import _
from models import Study
from rounds import access
from rounds.people import dashboard_sessions
from rounds.refusal import Refusal


def send_link(visit: Visit) -> None:
    """Somebody who may create studies needs none yet."""
    has_study = access.moderated_studies(visit.session, visit.person) or not visit.may_create
    _send(visit, access.current_study(visit.session, visit.person) if has_study else None)


def send_study_link(visit: Visit, study: Study) -> None:
    _send(visit, study)


def _send(visit: Visit, study: Study | None) -> None:
    session, person = visit.session, visit.person
    if not visit.installation.web_url:
        raise Refusal(_("This bot has no dashboard. Whoever runs it can set WEB_URL."))
    token = dashboard_sessions.issue_link(visit, study)
    link = f"{visit.installation.web_url}dashboard/open#{token}"
    browsers = dashboard_sessions.count_browsers(session, person, visit.now)
    visit.send(screens.link(study, link, browsers))


def sign_out_everywhere(visit: Visit) -> None:
    dashboard_sessions.sign_out_everywhere(visit.session, visit.person)
    visit.show(screens.signed_out())
