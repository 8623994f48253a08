"""The parts of pages that a worker draws, since they need the solver and the charts."""

from dataclasses import replace

from channels.dashboard.templating import environment
from locales import speaking
from reports.dossier import Dossier

PLACE = "<!-- a worker's part -->"
"""Where such a part goes in its page. Users' text cannot hold it, as their `<` is escaped."""


def portfolio(budget: float, language: str, dossier: Dossier) -> str:
    tried = replace(dossier, plan=replace(dossier.plan, budget=budget))
    with speaking(language):
        return environment().get_template("portfolio_part.html").render(dossier=tried)
