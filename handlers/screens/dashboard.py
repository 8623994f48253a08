"""The link to the dashboard."""

from dataclasses import replace

from handlers.installation import Installation
from handlers.screens.parts import Screen, bold, button, notice
from locales import _, ngettext
from models import Study
from rounds.people.dashboard_sessions import LINK_LIFETIME


def offered(screen: Screen, installation: Installation, study: Study | None = None) -> Screen:
    """Return a moderator's screen with a button that leads to the dashboard, if there is one."""
    if not installation.web_url:
        return screen
    label = _("Dashboard")
    way = button(label, "dashboard_of", study.id) if study else button(label, "dashboard")
    return replace(screen, keyboard=[*screen.keyboard, [way]])


def link(study: Study | None, address: str, browsers: int) -> Screen:
    signed_in = ngettext(
        "You are signed in to the dashboard in {n} browser.",
        "You are signed in to the dashboard in {n} browsers.",
        browsers,
    )
    return Screen(
        [
            bold(_("The dashboard of “{title}”", title=study.title) if study else _("Dashboard")),
            address,
            "",
            _(
                "The link works once, within {minutes} minutes. Whoever opens it acts as you, so "
                "do not pass it on.",
                minutes=LINK_LIFETIME.seconds // 60,
            ),
            signed_in if browsers else None,
        ],
        [[button(_("Sign out everywhere"), "dashboard_out")]],
    )


def signed_out() -> Screen:
    return notice(_("Every browser is signed out of the dashboard. /dashboard gives a new link."))
