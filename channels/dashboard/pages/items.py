"""The tables of criteria and items: one form, as a measured criterion needs its figures."""

from collections.abc import Mapping
from typing import Any, NamedTuple, cast, get_args

from channels.dashboard.forms import BadFields, Stale, beside, parsed
from channels.dashboard.visit import Done, Visit
from engine.plan import Better, Rule, RuleKind
from engine.ratings.scale import FIVE_LEVELS, ZERO_TO_TEN
from files.amounts import plain_amount
from files.shares import plain_share, read_share
from files.sheet_fitting import in_words
from locales import _
from models import Question, Study
from models.states import QuestionKind
from rounds.design import drafts, planning, rating, reshaping, shares, stored_plan, stored_scales
from rounds.design.drafts import name_key
from rounds.forms.ratings import scale_of
from rounds.typed import levels
from rounds.typed.figures import parse_amount, parse_budget, refusing
from rounds.typed.outline import split_outline

_STOCK_SCALES = {"five": FIVE_LEVELS, "ten": ZERO_TO_TEN}
_MEASURED = get_args(Better)


class Row(NamedTuple):
    name: str
    key: int
    depth: int = 0
    question: Question | None = None
    """The list under a lowest criterion."""


def table_of(visit: Visit, study: Study) -> dict[str, Any]:
    """A column shows once it has something in it, or is asked for."""
    form, present, plan = visit.form, _present(study), stored_plan.plan_of(study)
    leaves, judged = stored_plan.leaves_of(study), {row.title: row for row in _judgeable(study)}
    lines = split_outline(drafts.outline_of(study))[0]
    criteria = {name: depth for depth, name in lines if name not in leaves}
    kinds = {
        row: form.shown(f"kind.{row.id}", present[f"kind.{row.id}"]) for row in judged.values()
    }
    has_costs = plan.costs or plan.budget is not None or plan.rules
    return {
        "present": present,
        "criteria": [Row(n, name_key(n), depth, judged.get(n)) for n, depth in criteria.items()],
        "items": [Row(name, name_key(name)) for name in leaves],
        "only_list": study.lists[0] if len(study.lists) == 1 and judged else None,
        "kinds": _kinds(measurable=len(study.lists) > 1),
        "measured": [row for row, kind in kinds.items() if kind in _MEASURED],
        "described": [row for row, kind in kinds.items() if kind == "own"],
        "shows_shares": any(f"share.{name_key(name)}" in present for name in leaves)
        and (len(study.lists) > 1 or bool(study.lists[0].shares)),
        "shows_costs": bool(has_costs or visit.query["costs"] or "budget" in form.fields),
        "lists": [(row.id, _list_label(study, row)) for row in reshaping.lists_of(study)],
        "rules": [(planning.rule_key(rule), in_words(rule)) for rule in plan.rules],
    }


def save(visit: Visit, study: Study) -> Done:
    """Names change last, since all the other fields are found by them."""
    present = _present(study)
    changes = visit.form.changes(present)
    names = {str(name_key(name)): name for name in drafts.names_in(study)}

    def edited(prefix: str) -> dict[str, str]:
        return {field: text for field, text in changes.items() if field.startswith(f"{prefix}.")}

    def by_name(values: Mapping[str, Any]) -> dict[str, Any]:
        return {names[field.rpartition(".")[2]]: value for field, value in values.items()}

    numbers = parsed(edited("cost") | edited("figure") | edited("share"), _number)
    costs = by_name({field: numbers[field] for field in edited("cost")})
    if (typed := changes.get("budget")) is not None:
        known = (stored_plan.plan_of(study).costs | costs).values()
        with beside("budget"):
            numbers["budget"] = parse_budget(typed, filter(None, known)) if typed else None
    for row in _judgeable(study):
        figures = by_name({field: numbers[field] for field in edited(f"figure.{row.id}")})
        if figures or {f"kind.{row.id}", f"levels.{row.id}"} & changes.keys():
            _set_kind(visit, study, row, present | changes, figures)
    if fields := edited("share"):
        with beside(next(iter(fields))):
            shares.fix_shares(visit, study, by_name({field: numbers[field] for field in fields}))
    _fund(visit, study, costs, numbers)
    for field, text in edited("about").items():
        with beside(field):
            drafts.describe(visit, study, names[field.partition(".")[2]], text or None)
    if dropped := visit.form["drop"]:
        if dropped not in names:
            raise Stale
        reshaping.drop_item(visit, study, names[dropped])
    for key, name in reversed(names.items()):  # parts first, whose names may follow their parent's
        if f"name.{key}" in changes and name in drafts.names_in(study):
            with beside(f"name.{key}"):
                drafts.rename(visit, study, name, changes[f"name.{key}"])
    return Done(_("Saved."), section="tables")


def add(visit: Visit, study: Study) -> Done:
    to = reshaping.list_by_id(study, visit.form.number("list"))
    with beside("new-item"):
        reshaping.add_item(visit, study, to, visit.form["new-item"])
    return Done(_("Saved."), section="adding")


def add_rule(visit: Visit, study: Study) -> Done:
    form = visit.form
    if form["rule"] not in get_args(RuleKind):
        raise Stale
    item = drafts.name_by_key(study, form.number("rule-item"))
    is_of_two = form["rule"] in ("needs", "excludes")
    other = drafts.name_by_key(study, form.number("rule-other")) if is_of_two else None
    with beside("rule"):
        planning.add_rule(visit, study, Rule(cast(RuleKind, form["rule"]), item, other))
    return Done(_("Saved."), section="rules")


def remove_rule(visit: Visit, study: Study) -> Done:
    for rule in stored_plan.plan_of(study).rules:
        if planning.rule_key(rule) == visit.form.number("unrule"):
            planning.remove_rule(visit, study, rule)
    return Done(_("Saved."), section="rules")


def _present(study: Study) -> dict[str, str]:
    """Return the value of every field that the tables can have."""
    plan, outline = stored_plan.stored(study), drafts.outline_of(study)
    measures = dict(stored_plan.measured(study))
    fields = {"budget": _written(plan.budget)}
    for name in drafts.names_in(study):
        fields[f"name.{name_key(name)}"] = name
        fields[f"about.{name_key(name)}"] = study.descriptions.get(name, "")
    for name in stored_plan.leaves_of(study):
        fields[f"cost.{name_key(name)}"] = _written(plan.costs.get(name))
    for name in (name for row in shares.lists_of_criteria(study) for name in row.listed_items):
        share = outline.shares.get(name)
        fields[f"share.{name_key(name)}"] = plain_share(share) if share else ""
    for row in _judgeable(study):
        measure, scale = measures.get(row), scale_of(row)
        stock = next((key for key, each in _STOCK_SCALES.items() if each == scale), "own")
        kind = measure.better if measure else stock if scale else "compared"
        fields[f"kind.{row.id}"] = kind
        fields[f"levels.{row.id}"] = levels.written(scale) if scale and kind == "own" else ""
        for name in row.present_items:
            figure = measure.figures.get(name) if measure else None
            fields[f"figure.{row.id}.{name_key(name)}"] = _written(figure)
    return fields


def _judgeable(study: Study) -> list[Question]:
    """Return the lists whose kind can be chosen."""
    rateable = stored_scales.rateable(study)
    return [row for row in study.lists if row in rateable or row.kind == QuestionKind.MEASURED]


def _set_kind(
    visit: Visit, study: Study, row: Question, fields: Mapping[str, str], figures: dict[str, Any]
) -> None:
    field = f"kind.{row.id}"
    kind = fields[field]
    if kind in _MEASURED:
        cells = (f"figure.{row.id}.{name_key(name)}" for name in row.present_items)
        if empty := [cell for cell in cells if not fields[cell]]:
            need = _("“{title}” needs a figure for each item.", title=row.title)
            raise BadFields({empty[0]: need})
        with beside(field):
            planning.measure(visit, study, row, cast(Better, kind), figures)
        return
    with beside(f"levels.{row.id}"):
        own = levels.read_levels(fields[f"levels.{row.id}"]) if kind == "own" else None
    with beside(field):
        if row.kind == QuestionKind.MEASURED:
            planning.let_experts_judge(visit, study, row)
        rating.set_scale(visit, study, [row], own or _STOCK_SCALES.get(kind))


def _fund(
    visit: Visit, study: Study, costs: dict[str, Any], numbers: Mapping[str, float | None]
) -> None:
    """A budget that grows goes first, and one that shrinks last, so that no rule fails between."""
    old, new = stored_plan.stored(study).budget, numbers.get("budget")
    grows = "budget" in numbers and (new is None or (old is not None and new > old))
    with beside("budget"):
        if grows:
            planning.set_budget(visit, study, new)
    if costs:
        with beside(f"cost.{name_key(next(iter(costs)))}"):
            planning.set_costs(visit, study, costs)
    with beside("budget"):
        if "budget" in numbers and not grows:
            planning.set_budget(visit, study, new)


def _number(field: str, text: str) -> float | None:
    if not text:
        return None
    with refusing():
        return read_share(text) if field.startswith("share.") else parse_amount(text)


def _written(number: float | None) -> str:
    return "" if number is None else plain_amount(number)


def _kinds(*, measurable: bool) -> list[tuple[str, str]]:
    asked = [
        ("compared", _("Compared in pairs")),
        ("five", _("Rated on five levels")),
        ("ten", _("Rated from 0 to 10")),
        ("own", _("Rated on your own levels")),
    ]
    measured = [
        ("lower", _("Measured, lower is better")),
        ("higher", _("Measured, higher is better")),
    ]
    return [*asked, *measured] if measurable else asked


def _list_label(study: Study, row: Question) -> str:
    return (
        _("Alternatives")
        if row.present_items == reshaping.alternatives_of(study) != []
        else row.title
    )
