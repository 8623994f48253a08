"""A moderator sets figures, costs, the budget and its rules, and asks for the portfolio."""

from collections.abc import Sequence

from engine.plan import Rule
from handlers import navigation
from handlers.screens import editing
from handlers.screens import planning as screens
from handlers.screens.parts import Screen
from handlers.visit import Visit
from locales import _
from models import Study
from rounds.counts import tallies
from rounds.counts.results import latest
from rounds.design import drafts, planning, stored_plan
from rounds.design.settings import OPTIONS, change_settings
from rounds.refusal import Outdated, Refusal
from rounds.typed.figures import item_named, parse_budget, parse_figures
from rounds.typed.items import parse_items
from rounds.typed.outline import parse_outline


def show_plan(visit: Visit, study: Study) -> None:
    visit.show(_hub(visit, study))


def ask_criteria(visit: Visit, study: Study) -> None:
    visit.expect("criteria", study.id)
    visit.show(screens.ask_criteria())


def take_criteria(visit: Visit, study: Study) -> None:
    planning.add_criteria(visit, study, parse_outline(visit.text, study.title))
    visit.show(navigation.status(visit, study))


def ask_alternatives(visit: Visit, study: Study) -> None:
    drafts.require_restructurable(visit.session, study)
    visit.expect("alternatives", study.id)
    visit.show(screens.ask_alternatives())


def take_alternatives(visit: Visit, study: Study) -> None:
    planning.add_alternatives(visit, study, parse_items(visit.text, weighted=False))
    visit.show(navigation.status(visit, study))


def list_measures(visit: Visit, study: Study, page: int) -> None:
    visit.show(screens.measures(study, page))


def show_measure(visit: Visit, study: Study, question_id: int) -> None:
    visit.show(screens.measure(study, planning.criterion_by_id(study, question_id)))


def ask_figures(visit: Visit, study: Study, question_id: int, higher: int) -> None:
    row = planning.criterion_by_id(study, question_id)
    known = next((m.figures for own, m in stored_plan.measured(study) if own is row), {})
    visit.expect("figures", study.id, question_id, higher)
    visit.show(screens.ask_figures(row.title, row.present_items, known))


def take_figures(visit: Visit, study: Study, question_id: int, higher: int) -> None:
    row = planning.criterion_by_id(study, question_id)
    figures, notes = parse_figures(visit.text, row.present_items, row.title)
    planning.measure(visit, study, row, "higher" if higher else "lower", figures)
    changed(visit, study, notes)


def let_experts_judge(visit: Visit, study: Study, question_id: int) -> None:
    planning.let_experts_judge(visit, study, planning.criterion_by_id(study, question_id))
    changed(visit, study)


def choose_synthesis(visit: Visit, study: Study, ideal: int | None = None) -> None:
    if ideal is None:
        visit.show(screens.synthesis(study))
    else:
        planning.set_synthesis(visit, study, "ideal" if ideal else "distributive")
        changed(visit, study)


def ask_pairs_each(visit: Visit, study: Study) -> None:
    visit.expect("pairs_each", study.id)
    visit.show(editing.ask_text(OPTIONS["pairs_each"].explanation, str(study.pairs_each)))


def take_pairs_each(visit: Visit, study: Study) -> None:
    change_settings(visit, study, {"pairs_each": OPTIONS["pairs_each"].parse(visit.text)})
    visit.show(navigation.status(visit, study))


def ask_costs(visit: Visit, study: Study) -> None:
    if not (items := stored_plan.leaves_of(study)):
        raise Refusal(_("The study has no items yet."))
    visit.expect("costs", study.id)
    visit.show(screens.ask_figures(_("Costs"), items, stored_plan.stored(study).costs))


def take_costs(visit: Visit, study: Study) -> None:
    costs, notes = parse_figures(visit.text, stored_plan.leaves_of(study), _("Cost"), money=True)
    planning.set_costs(visit, study, costs)
    visit.show(_hub(visit, study).below(*notes))


def ask_budget(visit: Visit, study: Study) -> None:
    visit.expect("budget", study.id)
    visit.show(screens.ask_budget(study))


def take_budget(visit: Visit, study: Study) -> None:
    """A tap brings no text, and so removes the budget."""
    costs = stored_plan.plan_of(study).costs.values()
    planning.set_budget(visit, study, parse_budget(visit.text, costs) if visit.text else None)
    show_plan(visit, study)


def list_rules(visit: Visit, study: Study, page: int = 0) -> None:
    visit.show(screens.rules(study, page))


def ask_item(visit: Visit, study: Study, kind: int, first: int = 0, page: int = 0) -> None:
    """`first` is the key of a rule's first item, once that has been chosen."""
    if kind >= len(screens.RULE_KINDS):
        raise Outdated
    visit.expect("rule_item", study.id, kind, first)
    visit.show(screens.choose_item(study, kind, _leaf(study, first) if first else None, page))


def take_item(visit: Visit, study: Study, kind: int, first: int, key: int | None = None) -> None:
    if kind >= len(screens.RULE_KINDS):
        raise Outdated
    name = (
        item_named(visit.text, stored_plan.leaves_of(study)) if key is None else _leaf(study, key)
    )
    relation = screens.RULE_KINDS[kind]
    if relation in ("in", "out"):
        planning.add_rule(visit, study, Rule(relation, name))
    elif first:
        planning.add_rule(visit, study, Rule(relation, _leaf(study, first), name))
    else:
        ask_item(visit, study, kind, drafts.name_key(name))
        return
    list_rules(visit, study)


def remove_rule(visit: Visit, study: Study, key: int) -> None:
    for rule in stored_plan.stored(study).rules:
        if planning.rule_key(rule) == key:
            planning.remove_rule(visit, study, rule)
    list_rules(visit, study)


def ask_for_portfolio(visit: Visit, study: Study, whole: int = 0) -> None:
    planning.require_fundable(study, _overall(visit, study))
    visit.toast = _("One moment…")
    visit.order("portfolio", visit.person, study, whole=bool(whole))


def _hub(visit: Visit, study: Study) -> Screen:
    restructurable = drafts.can_restructure(visit.session, study)
    return screens.hub(study, latest(visit.session, study), restructurable=restructurable)


def changed(visit: Visit, study: Study, notes: Sequence[str] = ()) -> None:
    stale = bool(tallies.uncounted_changes(visit.session, study))
    remark = _("The result follows this change when it is next worked out. See /status.")
    visit.show(_hub(visit, study).below(*notes, remark if stale else None))


def _leaf(study: Study, key: int) -> str:
    name = drafts.name_by_key(study, key)
    if name not in stored_plan.leaves_of(study):
        raise Outdated
    return name


def _overall(visit: Visit, study: Study) -> dict[str, float]:
    found = latest(visit.session, study)
    if found is None or not found.synthesis.overall:
        raise Refusal(_("There is no overall result until every question has one."))
    return found.synthesis.overall
