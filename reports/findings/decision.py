"""The headline and the label: what won, weighs most or is funded, and whether that is settled."""

from collections.abc import Sequence

from files.amounts import amount
from locales import _, ngettext
from reports.dossier import Dossier
from reports.findings.finding import Audience, Finding, Kind, each
from reports.order import TIE, leaders
from reports.outcome import Outcome, Ranked, contenders, standings
from reports.sentences import phrases, summary
from reports.sentences.phrases import chance, either, percent, points, quoted
from reports.sentences.planning import close_calls, synthesis_findings, unsure_items
from reports.sentences.ratings import screening_findings

MOST_NAMED = 3


def label(dossier: Dossier) -> str:
    """Give the verdict on agreement. Where the headline points the other way, say both."""
    outcome, status = Outcome(dossier), summary.verdict(dossier)
    if outcome.seeks_winner and outcome.rows:
        if dossier.agreed and outcome.is_open:
            status = _("{status}; first place is open", status=status)
        elif outcome.has_winner and any(each.verdict == "disagreed" for each in outcome.sought):
            status = _("{status}, but first place is clear", status=status)
    elif outcome.funded and any(each.verdict == "disagreed" for each in outcome.sought):
        portfolio = outcome.portfolio
        if portfolio and portfolio.chance_funded and not unsure_items(portfolio):
            status = _("{status}, but the choice is firm", status=status)
    return summary.with_progress(dossier, status)


def is_firm(dossier: Dossier) -> bool:
    """Whether the label may be shown as good news."""
    outcome = Outcome(dossier)
    return dossier.agreed_beyond_luck() and not (outcome.seeks_winner and outcome.is_open)


def found_in(outcome: Outcome) -> list[Finding]:
    if not outcome.rows:
        first, *rest = _why_no_result(outcome.dossier)
        return [Finding(Kind.HEADLINE, first), *each(Kind.CAVEAT, rest)]
    if outcome.funded is not None:
        firmness = close_calls(outcome.portfolio) if outcome.portfolio else []
        return [Finding(Kind.HEADLINE, _funded(outcome)), *each(Kind.CHANCES, firmness)]
    if outcome.weighs_criteria:
        headline, chances = _heaviest(outcome), _heaviest_chances(outcome)
    else:
        headline, chances = winner_sentence(outcome.rows), chances_sentence(outcome.rows)
    screened = [] if outcome.dossier.is_hierarchy else screening_findings(outcome.dossier.analyses)
    return [
        Finding(Kind.HEADLINE, headline, Audience.EVERYONE),
        *each(Kind.CHANCES, screened, Audience.EVERYONE),
        *each(Kind.CHANCES, [chances], Audience.EVERYONE),
    ]


def winner_sentence(rows: Sequence[Ranked]) -> str:
    """Name the winner or the contenders. An item only "comes first" if it has no rival."""
    ahead = [row.item for row in rows if row.place == 1]
    if len(ahead) > MOST_NAMED and len(ahead) < len(rows):
        return ngettext("{n} item shares first place.", "{n} items share first place.", len(ahead))
    if len(ahead) == len(rows) and rows[0].points:
        return _("All items have the same points, so there is no winner.")
    if tie := phrases.tie_finding(ahead, len(rows)):
        return tie
    best, likely = rows[0], contenders(rows)
    item, rivals = quoted(best.item), [each for each in likely if each != best.item]
    if not rivals:
        return _sole_leader(best, is_sure=bool(likely))
    if best.first_weight is not None and best.item not in likely:
        return _(
            "{item} is ahead only after revisions: the first answers point to {rivals}.",
            item=item,
            rivals=either(rivals, MOST_NAMED),
        )
    if best.first_weight is not None:
        return _(
            "{item} is ahead, but by the first answers {rivals} could still be first.",
            item=item,
            rivals=either(rivals, MOST_NAMED),
        )
    if len(rivals) > MOST_NAMED:
        return ngettext(
            "{item} is ahead, but {n} other could still be first.",
            "{item} is ahead, but any of {n} others could still be first.",
            len(rivals),
            item=item,
        )
    return _(
        "{item} is ahead, but {rivals} could still be first.",
        item=item,
        rivals=either(rivals, MOST_NAMED),
    )


def chances_sentence(rows: Sequence[Ranked]) -> str | None:
    """Give the contenders' chances, which are those of the first answers."""
    odds = {row.item: row.chance_first or 0 for row in rows}
    likely = contenders(rows)[: MOST_NAMED + 1]
    if not likely or rows[-1].place == 1:
        return None
    chances = ", ".join(f"{quoted(item)} {chance(odds[item])}" for item in likely)
    if rows[0].first_weight is not None:
        return _("Chance of first place, by the first answers: {chances}.", chances=chances)
    return _("Chance of first place: {chances}.", chances=chances)


def _sole_leader(best: Ranked, *, is_sure: bool) -> str:
    item, weight = quoted(best.item), percent(best.weight)
    if best.points and is_sure:
        score = points(best.points.value)
        return _("{item} comes first, with {points} points out of 100.", item=item, points=score)
    if best.points:
        score = points(best.points.value)
        return _("{item} has the most points, {points} out of 100.", item=item, points=score)
    if is_sure:
        return _("{item} comes first, with a weight of {weight}.", item=item, weight=weight)
    return _("{item} has the highest weight, {weight}.", item=item, weight=weight)


def _heaviest(outcome: Outcome) -> str:
    """Name the heaviest of the top criteria, and the heaviest of all the lowest ones."""
    tops, rows = outcome.top_criteria, outcome.rows
    heaviest, weight = leaders(tops, list(tops.values())), percent(max(tops.values()))
    if len(heaviest) == 1:
        text = _("{item} weighs most, at {weight}.", item=quoted(*heaviest), weight=weight)
    else:
        items = phrases.listed([quoted(each) for each in heaviest], MOST_NAMED)
        text = _("{items} weigh most, at {weight} each.", items=items, weight=weight)
    if rows[1].place == 1 or rows[0].item in heaviest:
        return text
    part, share = quoted(rows[0].item), percent(rows[0].weight)
    return (
        f"{text} {_('The heaviest single part is {item}, at {weight}.', item=part, weight=share)}"
    )


def _heaviest_chances(outcome: Outcome) -> str | None:
    """Say how sure the heaviest top criterion is, if the experts weighed them all."""
    dossier, tops = outcome.dossier, outcome.top_criteria
    whole = (q for q, each in enumerate(dossier.analyses) if set(each.items) == tops.keys())
    rows = next((standings(dossier, question) for question in whole), [])
    if not (likely := contenders(rows)) or rows[0].weight <= rows[1].weight + TIE:
        return None
    if rivals := [each for each in likely if each != rows[0].item]:
        return _("{rivals} could still prove heavier.", rivals=either(rivals, MOST_NAMED))
    return _(
        "The chance that {item} is the heaviest is {chance}.",
        item=quoted(rows[0].item),
        chance=chance(rows[0].chance_first or 0),
    )


def _funded(outcome: Outcome) -> str:
    plan, funded = outcome.dossier.plan, outcome.funded or ()
    budget, cost = amount(plan.budget or 0), amount(sum(plan.costs[item] for item in funded))
    if not funded:
        return _("Nothing can be funded with a budget of {budget}.", budget=budget)
    return _(
        "The budget of {budget} funds {items}, for {cost}.",
        budget=budget,
        items=phrases.listed([quoted(item) for item in funded], MOST_NAMED + 1),
        cost=cost,
    )


def _why_no_result(dossier: Dossier) -> list[str]:
    if not dossier.is_hierarchy:
        return phrases.agreement_findings(dossier.latest(0))
    if len(dossier.synthesis.tops) > 1:
        return [_("The questions are not parts of one decision, so each has its own result.")]
    lacking = [each.title for each in dossier.analyses if not each.weights]
    return [
        _("There is no overall result until every question has one."),
        *([_("Without a result: {questions}.", questions=quoted(*lacking))] if lacking else []),
        *synthesis_findings(dossier),
    ]
