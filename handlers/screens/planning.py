"""A study's plan: measured criteria, long lists, costs, the budget and the portfolio."""

from collections.abc import Mapping, Sequence

from engine.asking.sharing import experts_needed
from engine.panel import SHORT_LIST
from engine.plan import Plan, Rule, RuleKind
from files.amounts import amount, plain_amount
from files.shares import share_in_words
from files.sheet_fitting import Fitted, in_words
from handlers.screens.expert import cancel_button
from handlers.screens.labels import distinct_labels
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    copyable,
    few,
    ticked,
)
from handlers.screens.scales import rated_line, rating_button
from handlers.screens.study import back_button
from locales import _, ngettext
from models import Question, Study, Upload
from models.states import StudyState
from reports.sentences import planning as plan_findings
from rounds.counts.results import Results
from rounds.design import planning, stored_plan, stored_scales
from rounds.design.drafts import name_key
from rounds.design.reshaping import alternatives_of
from rounds.design.shares import lists_of_criteria
from rounds.forms.sharing import long_lists
from rounds.typed.outline import Outline, qualified

RULE_KINDS: tuple[RuleKind, ...] = ("in", "out", "needs", "excludes")
MOST_FUNDED = 30
LONGEST_FORM = 3500
"""Characters. A form to copy must fit one message."""


def plan_button(study: Study) -> Button:
    return button(_("Plan"), "plan", study.id)


def hub(study: Study, found: Results | None, *, restructurable: bool) -> Screen:
    plan, is_tree = stored_plan.plan_of(study), len(study.lists) > 1
    mode = _("Ideal") if plan.synthesis == "ideal" else _("Distributive")
    facts = few([measure.criterion for measure in plan.measures])
    key, rated = study.id, rated_line(study)
    offers = [
        (restructurable, button(_("Let experts propose items"), "proposals", key)),
        (restructurable and not is_tree, button(_("Add criteria"), "criteria", key)),
        (restructurable and not alternatives_of(study), _alternatives_button(study)),
        (bool(lists_of_criteria(study)), button(_("Fixed weights"), "shares", key)),
        (is_tree, button(_("Measured criteria"), "measures", key, 0)),
        (bool(stored_scales.rateable(study)), rating_button(study)),
        (is_tree and not rated, button(_("Synthesis: {mode}", mode=mode), "synthesis", key)),
        (
            bool(long_lists(study)),
            button(_("Pairs for each expert: {count}", count=study.pairs_each), "pairs_each", key),
        ),
    ]
    money = [button(_("Costs"), "costs", key), button(_("Budget"), "budget", key)]
    return Screen(
        [
            bold(_("The plan of “{title}”", title=study.title)),
            _("Measured: {names}", names=facts) if facts else None,
            rated,
            _fixed_weights(plan),
            *_funding(study, plan),
            *_gaps(study),
            "",
            _(
                "You can also send me a spreadsheet with the columns item, description, cost, and "
                "one for each measured criterion, headed like Price (lower) or Range (higher)."
            ),
        ],
        [
            *([offer] for applies, offer in offers if applies),
            [*money, button(_("Rules"), "rules", key, 0)],
            result_buttons(study, found),
            [back_button(study)],
        ],
    )


def with_plan(screen: Screen, study: Study, coverage: Sequence[str]) -> Screen:
    """Add to a study's status what its plan and long lists call for. A plain study has nothing."""
    is_weighted = any(row.shares for row in study.lists)
    if not (study.plan or long_lists(study) or stored_scales.rated(study) or is_weighted):
        return screen
    longest = sorted(long_lists(study), key=lambda row: len(row.positions))[-1:]
    is_shared_out = study.state == StudyState.DRAFT and not study.minutes
    needs = [_need(study, row) for row in longest if is_shared_out]
    facts = few([row.title for row, _measure in stored_plan.measured(study)])
    unasked = _("Measured, so nobody is asked: {names}", names=facts)
    lines = [
        *needs,
        *coverage,
        rated_line(study) if study.state == StudyState.DRAFT else None,
        unasked if facts and study.state == StudyState.DRAFT else None,
        _fixed_weights(stored_plan.plan_of(study)) if study.state == StudyState.DRAFT else None,
        None if study.questions else _("Nothing is left for the experts to judge yet."),
        *_gaps(study),
    ]
    offer = [] if study.questions or alternatives_of(study) else [_alternatives_button(study)]
    return Screen([*screen.lines, "", *lines], [offer, *screen.keyboard, [plan_button(study)]])


def result_buttons(study: Study, found: Results | None, shown: int = SHORT_LIST) -> list[Button]:
    """`shown` is how many places of the ranking the screen itself has."""
    buttons, overall = [], found.synthesis.overall if found else {}
    if len(overall) > shown:
        buttons.append(button(_("Whole ranking"), "ranking", study.id, 0))
    if overall and stored_plan.stored(study).budget is not None:
        buttons.append(button(_("Portfolio"), "portfolio", study.id))
    return buttons


def ask_criteria() -> Screen:
    return Screen(
        [
            bold(_("By what should these items be judged?")),
            _("Send two criteria or more, each on its own line, measured ones too:"),
            copyable(_("Benefit\nFeasibility\nPeople reached")),
        ],
        [[cancel_button()]],
    )


def ask_alternatives() -> Screen:
    return Screen(
        [
            bold(_("What should be judged by these criteria?")),
            _("Send two alternatives or more, each on its own line."),
        ],
        [[cancel_button()]],
    )


def measures(study: Study, number: int) -> Screen:
    page = Page(stored_plan.lowest_criteria(study), number)
    labels = distinct_labels([row.title for row in study.lists])
    measured = [row for row, _measure in stored_plan.measured(study)]
    return Screen(
        [
            bold(_("Which criterion has figures?")),
            _("Its weights will follow the figures, and no expert will be asked about it."),
            page.caption,
        ],
        [
            *(
                [button(ticked(labels[row.title], row in measured), "measure", study.id, row.id)]
                for row in page.entries
            ),
            page.turners("measures", study.id),
            [_back(study)],
        ],
    )


def measure(study: Study, row: Question) -> Screen:
    present = next((measure for own, measure in stored_plan.measured(study) if own is row), None)
    better, about = present and present.better, (study.id, row.id)
    return Screen(
        [bold(row.title), _("Which is better: a lower figure, or a higher one?")],
        [
            [
                button(ticked(_("Lower"), better == "lower"), "figures", *about, False),
                button(ticked(_("Higher"), better == "higher"), "figures", *about, True),
            ],
            [button(_("Let the experts judge it"), "unmeasure", *about)] if present else [],
            [button(_("Back"), "measures", study.id, 0)],
        ],
    )


def ask_figures(heading: str, items: Sequence[str], known: Mapping[str, float]) -> Screen:
    form = "\n".join(f"{i}: {plain_amount(known[i]) if i in known else ''}" for i in items)
    if len(form) > LONGEST_FORM:
        lines = [_("The list is long, so send it as a spreadsheet. Lines like this one work too:")]
        form = f"{items[0]}: 120"
    else:
        lines = [_("Tap the list to copy it, put a number after each name, and send it back:")]
    return Screen([bold(heading), *lines, copyable(form)], [[cancel_button()]])


def synthesis(study: Study) -> Screen:
    ideal = stored_plan.stored(study).synthesis == "ideal"
    return Screen(
        [
            bold(_("How are the criteria added up?")),
            _(
                "Distributive shares each criterion's weight among the alternatives, so adding a "
                "copy of one can reorder the others. Ideal scores each against the best on that "
                "criterion, so a copy reorders nothing: take it to pick one winner."
            ),
        ],
        [
            [
                button(ticked(_("Distributive"), not ideal), "synthesis", study.id, False),
                button(ticked(_("Ideal"), ideal), "synthesis", study.id, True),
            ],
            [_back(study)],
        ],
    )


def ask_budget(study: Study) -> Screen:
    remove = [button(_("Remove the budget"), "no_budget", study.id)]
    return Screen(
        [_("Type the budget, in the same unit as the costs.")],
        [remove if stored_plan.stored(study).budget is not None else [], [cancel_button()]],
    )


def rules(study: Study, number: int) -> Screen:
    page = Page(stored_plan.plan_of(study).rules, number)
    labels = _("Force in"), _("Force out"), _("One needs another"), _("One excludes another")
    adding = [button(label, "rule", study.id, kind) for kind, label in enumerate(labels)]
    removing = [
        button(_("Remove {number}", number=place), "unrule", study.id, planning.rule_key(rule))
        for place, rule in page.numbered()
    ]
    return Screen(
        [
            bold(_("Rules for the portfolio")),
            *(f"{place}. {in_words(rule)}" for place, rule in page.numbered()),
            page.caption if page.entries else _("There are none yet."),
        ],
        [
            adding[:2],
            adding[2:],
            removing[:4],
            removing[4:],
            page.turners("rules", study.id),
            [_back(study)],
        ],
    )


def choose_item(study: Study, kind: int, first: str | None, number: int) -> Screen:
    """`first` is the item that was chosen already, for a rule about two."""
    page = Page([item for item in stored_plan.leaves_of(study) if item != first], number)
    labels = distinct_labels(stored_plan.leaves_of(study))
    so_far = study.id, kind, name_key(first) if first else 0
    rule = in_words(Rule(RULE_KINDS[kind], first or "…", "…"))
    return Screen(
        [bold(rule), _("Tap the item, or type its name."), page.caption],
        [
            *(
                [button(labels[item], "rule_item", *so_far, name_key(item))]
                for item in page.entries
            ),
            page.turners("rule", *so_far),
            [button(_("Back"), "rules", study.id, 0)],
        ],
    )


def sheet_preview(
    upload: Upload, study: Study | None, outline: Outline, fitted: Fitted, known: Sequence[str]
) -> Screen:
    """Without a study, the sheet would start one. `known` are the names that the study has."""
    plan, names = fitted.plan, [item for items in outline.questions.values() for item in items]
    new = [item for item in fitted.alternatives if item not in known]
    criteria = [name for name in names if name in outline.questions and name not in known]
    joined = [item for item in new if any(qualified(item, t) in known for t in outline.questions)]
    new = [item for item in new if item not in joined]
    if study:
        use = button(_("Use it"), "sheet", study.id, upload.id)
    else:
        use = button(_("Start a new study"), "sheet_new", upload.id)
    found = [
        (new, _("New items: {names}", names=few(new))),
        (joined, _("One item under all its goals, with one weight: {names}", names=few(joined))),
        (criteria, _("New criteria: {names}", names=few(criteria))),
        (outline.shares, _fixed_weights(Plan(fixed=outline.fixed))),
        (fitted.descriptions, _("Descriptions: {count}", count=len(fitted.descriptions))),
        *((True, plan_findings.measure_heading(measure)) for measure in plan.measures),
        (plan.costs, _("Costs: {count}", count=len(plan.costs))),
        (plan.budget is not None, _("Budget: {sum}", sum=amount(plan.budget or 0))),
        (plan.rules, _("Rules: {count}", count=len(plan.rules))),
    ]
    return Screen(
        [
            bold(upload.name),
            _("An item sheet for “{title}”:", title=outline.title),
            *(f"• {line}" for present, line in found if present),
            "",
            *fitted.notes,
        ],
        [
            [
                use,
                button(_("Cancel"), "discard", upload.id),
            ]
        ],
    )


def portfolio(
    study: Study, sentences: Sequence[str], funded: Sequence[str], *, whole: bool
) -> Screen:
    shown = funded if whole else funded[:MOST_FUNDED]
    rest = len(funded) - len(shown)
    more = ngettext("…and {n} more", "…and {n} more", rest) if rest > 0 else None
    first, *others = sentences
    heading = _("Their places in the ranking, and their costs:") if funded else None
    return Screen(
        [bold(study.title), first, "", heading, *shown, more, "", *others],
        [
            [button(_("All that is funded"), "portfolio", study.id, True)] if rest else [],
            [button(_("Budget"), "budget", study.id), button(_("Rules"), "rules", study.id, 0)],
            [button(_("Export"), "export", study.id), back_button(study)],
        ],
    )


def _alternatives_button(study: Study) -> Button:
    return button(_("Add alternatives"), "alternatives", study.id)


def _fixed_weights(plan: Plan) -> str | None:
    given = [f"{name} {share_in_words(share)}" for name, share in plan.shares.items()]
    return _("Fixed weights: {shares}", shares=few(given, 20)) if given else None


def _funding(study: Study, plan: Plan) -> list[str | None]:
    count, total = len(plan.costs), len(stored_plan.leaves_of(study))
    return [
        _("Costs: {count} of {total} items", count=count, total=total) if count else None,
        None if plan.budget is None else _("Budget: {sum}", sum=amount(plan.budget)),
        _("Rules: {count}", count=len(plan.rules)) if plan.rules else None,
    ]


def _gaps(study: Study) -> list[str]:
    return [
        _(
            "“{criterion}” has no figure for {names}, so there can be no overall result. "
            "/plan takes the missing figures.",
            criterion=row.title,
            names=few(items),
        )
        for row, measure in stored_plan.measured(study)
        if (items := stored_plan.missing(row, measure))
    ]


def _need(study: Study, row: Question) -> str:
    answering, invited = experts_needed(len(row.positions), study.pairs_each)
    return _(
        "A list of {items} is shared out, so each expert sees only a part. Experts who must "
        "answer: {answering}. Invite about {invited}, since some never do.",
        items=len(row.positions),
        answering=answering,
        invited=invited,
    )


def _back(study: Study) -> Button:
    return button(_("Back"), "plan", study.id)
