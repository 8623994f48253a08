"""The parts of pages that a worker draws, since they need the solver and the charts."""

from channels.dashboard.templating import environment
from locales import speaking
from reports.dossier import Dossier

PLACE = "<!-- a worker's part -->"
"""Where such a part goes in its page. Users' text cannot hold it, as their `<` is escaped."""


def portfolio(dossier: Dossier, language: str) -> str:
    with speaking(language):
        return environment().get_template("portfolio_part.html").render(dossier=dossier)
