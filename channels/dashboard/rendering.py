"""From a view to its HTML, in the frame that all pages share."""

import secrets
from urllib.parse import urlencode, urlsplit

from markupsafe import Markup

from channels.dashboard import fragments
from channels.dashboard.routes import Route, address
from channels.dashboard.templating import environment
from channels.dashboard.visit import View, Visit
from locales import current_language
from rounds.people.readers import name_of


def render(visit: Visit, page: Route, view: View, alert: str, notice: str) -> str:
    def url(name: str, **parts: object) -> str:
        return address(visit.installation, name, **{**visit.path, **parts})

    query = urlencode([(name, visit.query[name]) for name in visit.query.fields if name != "done"])
    frame = {
        "language": current_language(),
        "base": urlsplit(visit.installation.web_url).path,
        "url": url,
        "tab": page.name,
        "address": url(page.name) + (f"?{query}" if query else ""),
        "visitor": visit.actor and name_of(visit.actor),
        "study": None,
        "beat": None,
        "form": visit.form,
        "form_key": secrets.token_hex(12),
        "alert": alert,
        "notice": notice,
        "slow_part": Markup(fragments.PLACE),  # noqa: S704
    }
    return environment().get_template(view.template).render(frame | view.values)
