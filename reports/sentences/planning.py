"""In words: proposals, the cover of a long list, measured criteria, synthesis and the portfolio.

Everything here is plain text that holds users' words: whoever shows it escapes it.
"""

from collections import Counter
from collections.abc import Mapping

from engine.asking.sharing import FEWEST_JUDGES
from engine.budget.portfolio import PANELS, Portfolio
from engine.hierarchy import other_winner
from engine.panel import SHORT_LIST, Question
from engine.plan import Measure, Proposed
from files.amounts import amount
from files.sheet_fitting import in_words
from locales import _
from reports.dossier import Dossier
from reports.sentences.phrases import chance, listed, number, percent, quoted
from reports.sentences.shares import share_sentences

FIRM = 0.9
"""An item that this share of resampled panels treat alike is firmly in, or firmly out."""
MOST_NAMED = 8


def proposals_sentence(proposed: Proposed) -> str:
    return _(
        "Proposals: {proposals}, from {experts} of the experts. Different ones: {ideas}. "
        "Kept: {kept}.",
        **vars(proposed),
    )


def measure_heading(measure: Measure) -> str:
    if measure.better == "lower":
        return _("{criterion} (lower is better)", criterion=measure.criterion)
    return _("{criterion} (higher is better)", criterion=measure.criterion)


def judges_of(question: Question) -> dict[str, int]:
    """Return how many experts have compared each item with another."""
    compared = ({item for j in expert.judgements for item in j.pair} for expert in question.experts)
    counts = Counter(item for items in compared for item in items)
    return {name: counts[item] for item, name in enumerate(question.items)}


def coverage_sentence(title: str, judges: Mapping[str, int]) -> str:
    """Name the thinly covered items of a long list, the thinnest first."""
    thin = sorted(
        (i for i, count in judges.items() if count < FEWEST_JUDGES), key=judges.__getitem__
    )
    if not thin:
        return _(
            "In {question}, the least covered item has been compared by {count} of the experts.",
            question=quoted(title),
            count=min(judges.values()),
        )
    return _(
        "Thinly covered in {question}, with fewer than {least} experts each: {items}.",
        question=quoted(title),
        least=FEWEST_JUDGES,
        items=listed([f"{quoted(item)} ({judges[item]})" for item in thin], MOST_NAMED),
    )


def coverage_findings(dossier: Dossier) -> list[str]:
    """Warn of the long lists that have thinly covered items."""
    compared = (question for question in dossier.questions if not question.scale)
    long = {q.title: judges_of(q) for q in compared if len(q.items) > SHORT_LIST}
    thin = (title for title, judges in long.items() if min(judges.values()) < FEWEST_JUDGES)
    return [coverage_sentence(title, long[title]) for title in thin]


def synthesis_findings(dossier: Dossier) -> list[str]:
    """Warn of a missing figure, and of a winner that depends on how the criteria are added up."""
    plan = dossier.plan_used
    if lacking := [measure.criterion for measure in plan.measures if not measure.figures]:
        return [_("Some figures are missing under {criteria}.", criteria=quoted(*lacking))]
    if not (other := other_winner(dossier.analyses, plan)):
        return []
    if plan.synthesis == "ideal":
        warning = _(
            "The winner depends on how the criteria are added up. This result is in the ideal "
            "mode; in the distributive mode {item} comes first.",
            item=quoted(other),
        )
    else:
        warning = _(
            "The winner depends on how the criteria are added up. This result is in the "
            "distributive mode; in the ideal mode {item} comes first.",
            item=quoted(other),
        )
    return [warning]


def funded_sentence(portfolio: Portfolio) -> str:
    if not portfolio.chosen:
        return _(
            "Nothing can be funded with a budget of {budget}.", budget=amount(portfolio.budget)
        )
    return _(
        "A budget of {budget} funds {count} of the items, with {value} of the total weight. "
        "They cost {cost}, and {left} is left over.",
        budget=amount(portfolio.budget),
        count=len(portfolio.chosen),
        value=percent(portfolio.value),
        cost=amount(portfolio.cost),
        left=amount(portfolio.left_over),
    )


def portfolio_findings(dossier: Dossier) -> list[str]:
    """Say what the budget buys, first of all; nothing without a budget."""
    plan, portfolio = dossier.plan, dossier.portfolio
    if portfolio is None:
        lacking = _(
            "There is no portfolio. It needs a result for just the present items, and the cost "
            "of each."
        )
        return [] if plan.budget is None else [lacking]
    lines = [funded_sentence(portfolio)]
    if portfolio.gain:
        lines.append(
            _(
                "Funding from the top of the ranking down would get {value} of the weight, so "
                "this choice gains {points} percentage points.",
                value=percent(portfolio.top_down_value),
                points=number(100 * portfolio.gain, 1)
                if portfolio.gain >= 0.001
                else "<" + number(0.1, 1),
            )
        )
    elif portfolio.chosen:
        lines.append(_("Funding from the top of the ranking down would do as well."))
    if portfolio.shortfall:
        lines.append(_unproved(portfolio))
    if plan.rules:
        rules = listed([in_words(rule) for rule in plan.rules], MOST_NAMED)
        lines.append(_("The rules: {rules}.", rules=rules))
    return lines + close_calls(portfolio)


def budget_marks(portfolio: Portfolio) -> list[tuple[float, bool, str]]:
    """Return each dot of a budget's chart: its value, whether it is hollow, and its meaning."""
    own = _(
        "This budget, {budget}: {value}",
        budget=amount(portfolio.budget),
        value=percent(portfolio.value),
    )
    top_down = _(
        "From the top of the ranking down: {value}", value=percent(portfolio.top_down_value)
    )
    return [
        (portfolio.value, False, own),
        *([(portfolio.top_down_value, True, top_down)] if portfolio.gain else []),
    ]


def method_sentences(dossier: Dossier) -> list[str]:
    """Return what a methods section must add for this study; nothing for a plain one."""
    plan, sentences = dossier.plan_used, []
    if plan.proposed:
        sentences.append(
            _(
                "The experts proposed items without seeing each other's, and the moderator "
                "could merge, reword or drop them."
            )
        )
        sentences.append(proposals_sentence(plan.proposed))
    sentences += share_sentences(dossier)
    if plan.measures and not dossier.synthesis.scores:
        sentences.append(
            _(
                "Under {criteria} the weights are in proportion to measured figures, or to their "
                "reciprocals where lower is better.",
                criteria=quoted(*(measure.criterion for measure in plan.measures)),
            )
        )
    is_rated = bool(dossier.synthesis.scores)
    if (
        plan.synthesis == "ideal"
        and dossier.is_hierarchy
        and dossier.synthesis.overall
        and not is_rated
    ):
        sentences.append(
            _(
                "The synthesis was in the ideal mode: each lowest criterion's weights were divided "
                "by their largest, and the overall weights were then scaled to a sum of 1."
            )
        )
    if (portfolio := dossier.portfolio) and portfolio.chosen:
        sentences += [
            _(
                "The portfolio was chosen within the budget and the rules by integer programming, "
                "with HiGHS."
            ),
            _unproved(portfolio)
            if portfolio.shortfall
            else _("No other set within them has a greater sum of overall weights."),
        ]
        if portfolio.chance_funded:
            sentences.append(
                _("The choice was repeated for {count} resampled panels.", count=PANELS)
            )
    return sentences


def _unproved(portfolio: Portfolio) -> str:
    return _(
        "This set is not proved to be the best. Another could add at most {share} of the weight.",
        share=percent(max(portfolio.shortfall + 5e-6, 1e-5), 3),
    )


def unsure_items(portfolio: Portfolio) -> dict[str, float]:
    """Return how often resampled panels fund each item that is not firmly in or out."""
    return {
        item: share
        for item, share in portfolio.chance_funded.items()
        if (share if item in portfolio.chosen else 1 - share) < FIRM - 1e-9
    }


def close_calls(portfolio: Portfolio) -> list[str]:
    if not portfolio.chance_funded:
        return [_("The answers are too few to tell how firm this choice is.")]
    unsure = [f"{quoted(i)} ({chance(share)})" for i, share in unsure_items(portfolio).items()]
    if not unsure:
        return [_("With the experts resampled, every item stays in or out nine times in ten.")]
    return [
        _(
            "Another such panel might decide otherwise on these; in brackets is how often each is "
            "funded when the experts are resampled: {items}.",
            items=listed(unsure, MOST_NAMED),
        )
    ]
