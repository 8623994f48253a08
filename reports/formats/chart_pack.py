"""Every chart of a result as SVG, at a page's proportions, in one zip file."""

import io
import re
from collections.abc import Iterator
from zipfile import ZIP_DEFLATED, ZipFile

from reports.charts import results
from reports.charts.budget import budget_chart
from reports.charts.canvas import PAGE, Canvas
from reports.charts.diagram import hierarchy_diagram
from reports.charts.sensitivity import sensitivity_chart
from reports.dossier import Dossier
from reports.outcome import Outcome
from reports.sentences.stakeholders import group_views


def chart_pack(dossier: Dossier) -> bytes:
    saved = io.BytesIO()
    with ZipFile(saved, "w", ZIP_DEFLATED) as pack:
        for name, chart in _charts(dossier):
            pack.writestr(f"{name}.svg", chart.svg())
    return saved.getvalue()


def _charts(dossier: Dossier) -> Iterator[tuple[str, Canvas]]:
    synthesis = dossier.synthesis
    if dossier.is_hierarchy and synthesis.overall:
        yield "overall", results.overall_chart(dossier, PAGE)
        yield "hierarchy", hierarchy_diagram(synthesis)
        if group_views(dossier, None):
            yield "groups", results.groups_chart(dossier, None, PAGE)
        for number, tipping in enumerate(Outcome(dossier).tippings, 1):
            name = f"sensitivity-{_named(number, tipping.criterion)}"
            yield name, sensitivity_chart(synthesis, tipping)
    if dossier.portfolio:
        yield "budget", budget_chart(dossier.title, dossier.portfolio, PAGE)
    for question, analysis in enumerate(dossier.analyses):
        folder = f"{_named(question + 1, analysis.title)}/" if dossier.is_hierarchy else ""
        yield f"{folder}ranking", results.ranking_chart(dossier, question, PAGE)
        if analysis.weights:
            yield f"{folder}agreement", results.agreement_chart(dossier, question, PAGE)
        if analysis.spectra:
            yield f"{folder}spread", results.spectra_chart(dossier, question, PAGE)
        if analysis.stakeholders:
            yield f"{folder}groups", results.groups_chart(dossier, question, PAGE)


def _named(number: int, title: str) -> str:
    return "-".join([str(number), *re.findall(r"\w+", title)])[:40]
