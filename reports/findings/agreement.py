"""How a panel differs when it does not agree, and on which pairs."""

from collections.abc import Mapping, Sequence

from engine.quality.concordance import STRONG, concordance_of
from engine.results import Analysis, Split
from locales import _, ngettext
from reports.findings.finding import Audience, Finding, Kind, each
from reports.outcome import Outcome
from reports.sentences import phrases, summary, sureness
from reports.sentences.phrases import listed, number, quoted

MOST_DISPUTES = 3
MOST_QUESTIONS = 3


def found_in(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    if not (outcome.rows or dossier.is_hierarchy):
        return []
    # One question that agrees beyond luck shows that the panel's answers are not random.
    luck = Kind.CAVEAT if dossier.agreed and not dossier.agreed_beyond_luck() else Kind.SPREAD
    found = [
        *each(luck, summary.luck_warnings(dossier), Audience.EVERYONE),
        *each(Kind.AGREEMENT, _differences(outcome)),
        *_camps(outcome, names),
    ]
    for place, (analysis, split) in enumerate(disputes(outcome)[:MOST_DISPUTES]):
        text = dispute_sentence(analysis, split, named=analysis.title not in dossier.synthesis.tops)
        found.append(Finding(Kind.DISPUTE, text, demotion=place))
    if not dossier.is_hierarchy:
        spread = phrases.agreement_findings(dossier.latest(0), quorate=dossier.quorate)
        found += each(Kind.SPREAD, spread)
    return found


def disputes(outcome: Outcome) -> list[tuple[Analysis, Split]]:
    """Return the pairs in most dispute. In a hierarchy, those that bear on the decision lead."""
    found = [(analysis, split) for analysis in outcome.sought for split in analysis.splits]
    if not outcome.dossier.is_hierarchy:
        return found
    criteria = outcome.dossier.synthesis.criteria
    also_rans = {row.item for row in outcome.rows[1:]} - set(outcome.contenders)

    def order(dispute: tuple[Analysis, Split]) -> tuple[float, ...]:
        analysis, split = dispute
        aside = (
            outcome.seeks_winner and {analysis.items[i] for i in (split.a, split.b)} <= also_rans
        )
        share = criteria.get(analysis.title, 1) / (split.for_a + split.equal + split.for_b)
        return aside, -share * split.for_b, -share * split.scatter

    return sorted(found, key=order)


def dispute_sentence(analysis: Analysis, split: Split, *, named: bool = False) -> str:
    """Say how the answers to a pair fall; with the question's title if it is to be `named`."""
    pair = {"a": quoted(analysis.items[split.a]), "b": quoted(analysis.items[split.b])}
    counts = {"above": split.for_a, "below": split.for_b, "equal": split.equal}
    if not split.for_b:
        ends = {"least": number(split.least, 1), "most": number(split.most, 1)}
        text = _("how far {a} outweighs {b}, from ×{least} to ×{most}", **pair, **ends)
    elif split.equal:
        text = _("{above} put {a} above {b}, {below} below, {equal} equal", **pair, **counts)
    else:
        text = _("{above} put {a} above {b}, {below} below", **pair, **counts)
    if named:
        return _("Disputed under {question}: {split}.", question=quoted(analysis.title), split=text)
    return _("Disputed: {split}.", split=text)


def order_agreement(analysis: Analysis) -> float | None:
    """Return Kendall's W as it is printed, if it speaks for most of those who count."""
    found = concordance_of(analysis)
    return round(found.w, 2) if found and 2 * found.experts > len(analysis.counted) else None


def _differences(outcome: Outcome) -> list[str]:
    dossier = outcome.dossier
    differing = [each for each in outcome.sought if each.verdict == "disagreed"]
    lines = []
    if differing and dossier.is_hierarchy:
        lines = _by_question(differing, len(dossier.analyses))
    elif differing:
        lines = [how_they_differ(*differing)]
    elif any(each.verdict == "unmeasured" for each in outcome.sought) and outcome.contenders:
        lines = [_("The answers were too few to measure the panel's agreement on every item.")]
    if thin := [each for each in dossier.analyses if each.thin]:
        lines.append(
            _(
                "Few answers were asked for on {questions}, which hardly affects the decision, "
                "so agreement was not sought there.",
                questions=_titles(thin),
            )
        )
    return lines


def how_they_differ(analysis: Analysis) -> str:
    if (w := order_agreement(analysis)) is None:
        return phrases.agreement_findings(analysis)[0]
    if w >= STRONG:
        return _(
            "The experts largely share one order (Kendall's W {w} out of 1), and differ on "
            "how much.",
            w=number(w, fixed=True),
        )
    return _(
        "The experts differ on the order itself (Kendall's W {w} out of 1).",
        w=number(w, fixed=True),
    )


def _by_question(differing: Sequence[Analysis], total: int) -> list[str]:
    measured = [(each, w) for each in differing if (w := order_agreement(each)) is not None]
    on_order = [each for each, w in measured if w < STRONG]
    on_amount = [each for each, w in measured if w >= STRONG]
    sentences = [
        ngettext(
            "{n} question out of {total} is not agreed.",
            "{n} questions out of {total} are not agreed.",
            len(differing),
            total=total,
        )
    ]
    if len(on_order) == total:
        sentences.append(_("On each, the experts differ on the order itself."))
    elif len(on_amount) == total:
        sentences.append(_("On each, the experts largely share one order, and differ on how much."))
    else:
        if on_order:
            titles = _titles(on_order)
            sentences.append(_("The experts differ on the order in {questions}.", questions=titles))
        if on_amount:
            titles = _titles(on_amount)
            sentences.append(
                _("The experts differ mainly on how much in {questions}.", questions=titles)
            )
    if not measured and len(differing) < total:
        sentences = [_("Questions without agreement: {questions}.", questions=_titles(differing))]
    return [" ".join(sentences)]


def _camps(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    if not (split := [each for each in dossier.analyses if each.camps]):
        before = [] if dossier.is_hierarchy else [(dossier.first(0), dossier.latest(0))]
        return [
            f for both in before for f in each(Kind.SPREAD, sureness.camp_findings(*both, names))
        ]
    if dossier.is_hierarchy:
        lines = [_("The panel splits into camps on {questions}.", questions=_titles(split))]
    else:
        lines = sureness.camp_findings(dossier.first(0), dossier.latest(0), names)
    average = _("The panel was split into camps, and this is their average.")
    return [*each(Kind.CAMPS, lines), Finding(Kind.CAMPS, average, Audience.EXPERTS)]


def _titles(analyses: Sequence[Analysis]) -> str:
    return listed([quoted(each.title) for each in analyses], MOST_QUESTIONS)
