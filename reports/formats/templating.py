"""The Jinja environment of the report, whose figures the dashboard shows too."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from locales import _, ngettext
from reports.charts import palette
from reports.charts.budget import budget_chart
from reports.charts.canvas import PAGE
from reports.charts.diagram import hierarchy_diagram
from reports.charts.sensitivity import HALF_PAGE, sensitivity_chart
from reports.findings import Kind, is_firm, label, texts
from reports.formats import what_if
from reports.hierarchy import nodes
from reports.outcome import Outcome, overall, standings
from reports.printable import printable
from reports.sentences import phrases, planning, settled, summary
from reports.sentences.glossary import glossary
from reports.sentences.stakeholders import MOST_GROUPS, group_views, stakeholder_findings
from reports.tables import journal, ratings, record, results, review
from reports.tables import planning as plan_tables


@cache
def environment() -> Environment:
    # `_` and `ngettext` return plain text, so whole sentences are escaped, values and all.
    found = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printed,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    found.filters["css"] = _css_percent
    found.globals.update(
        _=_,
        ngettext=ngettext,
        # Figures and findings
        Outcome=Outcome,
        overall=overall,
        standings=standings,
        nodes=nodes,
        group_views=group_views,
        Kind=Kind,
        texts=texts,
        label=label,
        is_firm=is_firm,
        # Words
        phrases=phrases,
        settled=settled,
        summary=summary,
        plan_findings=planning,
        stakeholder_findings=stakeholder_findings,
        glossary_of=glossary,
        # Tables
        tables=results,
        journal=journal,
        record=record,
        rating_tables=ratings,
        review_tables=review,
        plan_tables=plan_tables,
        most_groups=MOST_GROUPS,
        # Charts
        palette=palette,
        page=PAGE,
        half_page=HALF_PAGE,
        budget_chart=budget_chart,
        hierarchy_diagram=hierarchy_diagram,
        sensitivity_chart=sensitivity_chart,
        what_if_model=what_if.model,
    )
    return found


def _css_percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def _printed(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
