import io
from zipfile import ZipFile

import pytest
from defusedxml.ElementTree import fromstring

from reports.charts.diagram import hierarchy_diagram
from reports.formats.chart_pack import chart_pack
from tests.reports.studies import AWKWARD, STUDIES, one_round, rated, tender, weighted_criteria

PRINTED_PAGE = 170, 250
"""In millimetres, between the margins of A4."""


def charts(dossier):
    pack = ZipFile(io.BytesIO(chart_pack(dossier)))
    return {name: fromstring(pack.read(name)) for name in pack.namelist()}


def texts(svg):
    return [each.text for each in svg.iter("{http://www.w3.org/2000/svg}text")]


def assert_fits_a_page(svg):
    width, height = (float(svg.get(side).removesuffix("mm")) for side in ("width", "height"))
    assert width == PRINTED_PAGE[0]
    assert height <= PRINTED_PAGE[1]


@pytest.mark.parametrize("study", STUDIES)
def test_every_chart_of_every_result_is_svg_that_fits_a_page(study):
    found = charts(STUDIES[study]())
    assert found
    for svg in found.values():
        assert_fits_a_page(svg)


def test_a_tender_has_its_diagram_and_sensitivity_plots():
    found = charts(tender())
    assert {"sensitivity-1-Price.svg", "sensitivity-2-Quality.svg"} <= found.keys()
    assert {"Price", "Support", "Helix", "Cobalt"} <= set(texts(found["hierarchy.svg"]))
    assert_fits_a_page(charts(weighted_criteria())["hierarchy.svg"])


def test_names_stay_text_in_any_script():
    svg = charts(STUDIES["awkward"]())["ranking.svg"]
    assert {"降水量", "🚀"} <= set(texts(svg))
    assert AWKWARD[1] in " ".join(texts(svg))
    assert not any(each.tag.endswith("script") for each in svg.iter())


@pytest.mark.parametrize(("criteria", "parts"), [(3, 20), (20, 3)])
def test_a_large_hierarchy_is_cut_to_a_page(criteria, parts):
    def chain(title, items):
        return rated(title, items, [(i, i + 1, 1.1) for i in range(len(items) - 1)])

    titles = [f"{AWKWARD[2]} {n}" for n in range(criteria)]
    below = (chain(title, [f"{title}.{n}" for n in range(parts)]) for title in titles)
    svg = fromstring(hierarchy_diagram(one_round(chain("Goal", titles), *below).synthesis).svg())
    assert_fits_a_page(svg)
    assert any(text.startswith("…and") for text in texts(svg))
