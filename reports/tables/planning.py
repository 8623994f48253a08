"""The portfolio, the measured figures and the cover of long lists, as tables and as data."""

from dataclasses import asdict

from engine.hierarchy import any_rated, leaves_of, other_winner
from engine.panel import SHORT_LIST
from files.item_sheet import as_csv, item_rows
from locales import _
from reports.dossier import Dossier
from reports.outcome import ranking
from reports.sentences.planning import judges_of, measure_heading, unsure_items
from reports.tables.results import Column, Table, columns_of


def portfolio_table(
    dossier: Dossier, *, funded: bool | None = None, every_chance: bool = False
) -> Table:
    """List the items from the top: those that are `funded`, those that are not, or all.

    How often an item is funded is told only of the close calls, unless `every_chance` is wanted.
    """
    if (portfolio := dossier.portfolio) is None:
        return [Column(_("Item"), "text", [])]
    rows = [row for row in ranking(dossier) if funded in (None, row.item in portfolio.chosen)]
    chances = portfolio.chance_funded if every_chance else unsure_items(portfolio)
    verdicts = [_("Yes") if row.item in portfolio.chosen else _("No") for row in rows]
    return [
        Column(_("Place"), "count", [row.place for row in rows]),
        Column(_("Item"), "text", [row.item for row in rows]),
        *([Column(_("Funded"), "text", verdicts)] if funded is None else []),
        Column(_("Weight"), "share", [row.weight for row in rows]),
        Column(_("Cost"), "amount", [dossier.plan.costs[row.item] for row in rows]),
        Column(_("How often funded"), "chance", [chances.get(row.item) for row in rows]),
    ]


def curve_table(dossier: Dossier) -> Table:
    points = list(dossier.portfolio.curve) if dossier.portfolio else []
    return columns_of(points, (_("Budget"), "amount"), (_("Weight funded"), "share"))


def facts_table(dossier: Dossier) -> Table:
    """Give each measured figure beside the weight that follows from it, in the overall order."""
    measures = dossier.plan_used.measures
    measured = [item for measure in measures for item in measure.figures]
    items = [
        i for i in dict.fromkeys([*(r.item for r in ranking(dossier)), *measured]) if i in measured
    ]
    table = [Column(_("Item"), "text", items)]
    for measure in measures:
        table.append(Column(measure_heading(measure), "amount", [*map(measure.figures.get, items)]))
        if not dossier.synthesis.scores:  # or else it gives points, which have their own table
            table.append(Column(_("Weight"), "share", [*map(measure.weights.get, items)]))
    return table


def coverage_table(dossier: Dossier) -> Table:
    rows = [
        (question.title, item, count)
        for question in dossier.questions
        if len(question.items) > SHORT_LIST and not question.scale
        for item, count in sorted(judges_of(question).items(), key=lambda entry: entry[1])
    ]
    return columns_of(rows, (_("Question"), "text"), (_("Item"), "text"), (_("Experts"), "count"))


def plan_fields(dossier: Dossier) -> dict[str, object]:
    """Return the fields for the top of the JSON result."""
    plan, portfolio = dossier.plan_used, dossier.portfolio
    chosen = portfolio and {
        **asdict(portfolio),
        "gain": portfolio.gain,
        "curve": [{"budget": budget, "value": value} for budget, value in portfolio.curve],
        "rules": [asdict(rule) for rule in plan.rules],
    }
    return {
        "synthesis": "points" if any_rated(dossier.analyses) else plan.synthesis,
        "winner_in_other_synthesis": other_winner(dossier.analyses, plan),
        "measured": {
            m.criterion: {"better": m.better, "figures": m.figures, "weights": m.weights}
            for m in plan.measures
        },
        "fixed_weights": plan.shares,
        "costs": plan.costs,
        "portfolio": chosen,
        "proposals": plan.proposed and asdict(plan.proposed),
        "coverage": {q.title: judges_of(q) for q in dossier.questions if len(q.items) > SHORT_LIST},
    }


def item_sheet_csv(dossier: Dossier) -> bytes | None:
    """Return what `analyse` needs besides the answers, or None if they are all that there is."""
    plan = dossier.plan
    if not (plan.measures or plan.fixed or plan.costs or plan.synthesis == "ideal"):
        return None
    lists = {question.title: question.items for question in dossier.questions}
    lists |= {fixed.parent: fixed.items for fixed in plan.fixed}
    items = leaves_of(lists | {m.criterion: tuple(m.figures) for m in plan.measures})
    return as_csv(item_rows(items, dossier.descriptions, plan)) if items else None
