"""What there is to say of a hierarchy with rated criteria."""

from locales import _
from reports.findings.finding import Finding, Kind, each
from reports.outcome import Outcome
from reports.ratings import rated_items
from reports.sentences.phrases import quoted
from reports.sentences.ratings import figures_in_words, unrated_findings


def found_in(outcome: Outcome) -> list[Finding]:
    dossier = outcome.dossier
    if not dossier.is_hierarchy:
        return []
    return [
        *each(Kind.CAVEAT, unrated_findings(dossier.analyses)),
        *each(Kind.DISPUTE, [_weightiest_dispute(outcome)]),
    ]


def _weightiest_dispute(outcome: Outcome) -> str | None:
    """Of the contenders' ratings that are not agreed, name the one with most points at stake."""
    dossier, likely = outcome.dossier, set(outcome.contenders)
    disputes = [
        (dossier.synthesis.criteria[own.title] * row.spread / own.ratings.scale.top, own.title, row)
        for own in dossier.analyses
        if own.ratings and own.title in dossier.synthesis.criteria
        for row in rated_items(own)
        if row.spread and row.item in likely and own.items.index(row.item) in own.disputed
    ]
    if not disputes:
        return None
    _stake, title, row = max(disputes, key=lambda dispute: dispute[0])
    return _(
        "Disputed under {question}: {split}.",
        question=quoted(title),
        split=f"{quoted(row.item)} ({figures_in_words(row)})",
    )
