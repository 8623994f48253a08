"""All that there is to say of one question of a hierarchy, for a reader who asks."""

from collections.abc import Mapping

from reports.dossier import Dossier
from reports.findings.agreement import MOST_DISPUTES, dispute_sentence, how_they_differ
from reports.findings.decision import chances_sentence, winner_sentence
from reports.outcome import standings
from reports.sentences import sureness
from reports.sentences.experts import expert_findings
from reports.sentences.phrases import agreement_findings


def about_question(dossier: Dossier, question: int, names: Mapping[str, str]) -> list[str]:
    first, latest = dossier.first(question), dossier.latest(question)
    rows = standings(dossier, question)
    lines = [
        *((winner_sentence(rows), chances_sentence(rows)) if rows else ()),
        *agreement_findings(latest, quorate=dossier.quorate),
        how_they_differ(latest) if latest.verdict == "disagreed" else None,
        *sureness.camp_findings(first, latest, names),
        *(dispute_sentence(latest, split) for split in latest.splits[:MOST_DISPUTES]),
        *sureness.checks(first, latest, names),
        *expert_findings(latest, names),
    ]
    return [line for line in dict.fromkeys(lines) if line]
