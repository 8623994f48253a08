"""All that there is to say of a result, as one ranked list.

The chat, the terminal, the report, the workbook and the dashboard each take their share of it. To
say something new, write a function that returns findings, and add it to `findings`.
"""

from collections.abc import Mapping
from dataclasses import replace

from reports.dossier import Dossier
from reports.findings import agreement, decision, doubts, next_step, panel, ratings
from reports.findings.decision import is_firm, label
from reports.findings.finding import Audience, Finding, Kind, leading, ranked, texts
from reports.findings.questions import about_question
from reports.outcome import Outcome

__all__ = [
    "Audience",
    "Finding",
    "Kind",
    "about_question",
    "findings",
    "is_firm",
    "label",
    "leading",
    "ranked",
    "texts",
]


def findings(
    dossier: Dossier, names: Mapping[str, str], audience: Audience = Audience.MODERATORS
) -> list[Finding]:
    """Return what `audience` may read, the most important first, and each sentence once.

    Experts who are not in `names` are counted instead of named.
    """
    if audience == Audience.EXPERTS:  # money is the moderators' business
        dossier = replace(dossier, plan=replace(dossier.plan, budget=None))
    outcome = Outcome(dossier)
    found = [
        *decision.found_in(outcome),
        *doubts.found_in(outcome, names),
        *agreement.found_in(outcome, names),
        *ratings.found_in(outcome),
        *panel.found_in(outcome, names),
    ]
    found += next_step.found_in(outcome, found)
    once: dict[str, Finding] = {}
    for finding in ranked(found):
        if audience in finding.audience:
            once.setdefault(finding.text, finding)
    return list(once.values())
