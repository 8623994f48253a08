import re
import shutil
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_file
from playwright.sync_api import sync_playwright

import reports
from locales import speaking
from reports.findings import label
from reports.formats import pdf
from reports.formats.report import html_report
from reports.sentences.phrases import percent
from tests.reports import studies
from tests.reports.studies import AWKWARD, NAMES, STUDIES, one_round, rated, revised


def words(html):
    return " ".join(
        unescape(re.sub(r"(?s)<style>.*</style>|<script>.*</script>|<[^>]+>", " ", html)).split()
    )


def section(dossier, name):
    return words(re.search(rf'(?s)<section id="{name}">.*?</section>', html_report(dossier))[0])


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_gets_a_labelled_report(study):
    dossier = STUDIES[study]()
    text = words(html_report(dossier))
    assert label(dossier) in text
    assert all(percent(weight) in text for each in dossier.analyses for weight in each.weights)
    assert "None" not in text


def test_the_answer_comes_first():
    assert re.findall(r'<section id="(\w+)"', html_report(revised())) == [
        "answer",
        "certainty",
        "agreement",
        "matrices",
        "comparisons",
        "reasons",
        "asked",
        "record",
        "method",
        "glossary",
    ]
    assert "“Rainfall” comes first" in section(revised(), "answer")


def test_doubts_stand_beside_the_answer():
    doubtful, sound = (section(STUDIES[name](), "answer") for name in ("camps", "agreed"))
    for warning in ("differ on the order", "could still be first"):
        assert warning in doubtful
        assert warning not in sound
    assert "still running" in words(html_report(replace(revised(), ongoing=True)))


def test_feedback_shows_the_replies_and_both_rounds():
    text = section(revised(), "record")
    actions = [entry.action for entry in revised().entries]
    assert f"2 {actions.count('accepted')} 0 {actions.count('kept')} 0" in text
    before, after = revised().first(0).weights[0], revised().latest(0).weights[0]
    assert f"Rainfall {percent(after)} {percent(before)} (" in section(revised(), "answer")


def test_reasons_are_shown_without_their_writers():
    text = section(revised(), "reasons")
    assert "The upper road is closed all winter." in text
    assert not any(name in text for name in NAMES)


def test_the_hierarchy_has_local_and_global_weights_and_ranks():
    dossier = one_round(
        rated("Goal", ["Cost", "Speed"], [(0, 1, 3)]),
        rated("Cost", ["Buying", "Running"], [(0, 1, 4)]),
        rated("Buying", "XY", [(0, 1, 4)]),
        rated("Running", "XY", [(0, 1, 1.5)]),
        rated("Speed", "XY", [(1, 0, 4)]),
    )
    text = section(dossier, "hierarchy")
    assert (
        "Cost 75.0% 1 75.0% – Buying 80.0% 1 60.0% 1 Running 20.0% 2 15.0% 3 Speed 25.0% 2 25.0% 2"
    ) in text
    assert "Item Speed Buying Running X 20.0% 80.0% 60.0% Y 80.0% 20.0% 40.0%" in text


def test_each_group_matrix_has_saatys_figures_and_w_has_its_test():
    dossier = one_round(rated("Q", "ABC", *[[(0, 1, 2), (1, 2, 3), (0, 2, 4)]] * 3))
    text = section(dossier, "matrices")
    assert "2. B 0.50 1.00 3.00" in text
    assert "λ max = 3.018 · CI = 0.009 · Consistency ratio = 0.017" in text
    assert "1.000 6.0 2 0.050 3" in section(dossier, "agreement")


def test_no_expert_has_a_table_in_the_report():
    assert not any(name in words(html_report(studies.weighted_criteria())) for name in NAMES)


def test_only_criteria_that_could_change_the_winner_get_a_sensitivity_plot():
    text = section(studies.tender(), "certainty")
    assert re.findall("If “(\\w+)” weighed more or less", text) == ["Price", "Quality"]


@pytest.mark.slow
@pytest.mark.skipif(not pdf.can_make_pdf(), reason="needs WeasyPrint and Pango")
@pytest.mark.parametrize("language", ["en", "uk", "es"])
def test_five_criteria_of_four_parts_take_at_most_eight_pages(language):
    from weasyprint import HTML

    dossier = studies.with_feedback(studies.weighted_criteria())
    with speaking(language):
        pages = HTML(string=html_report(dossier, for_browser=False)).render().pages
    assert len(pages) <= 8
    assert "hierarchy" in pages[1].anchors, "the first page stands alone"


def test_a_change_of_the_overall_winner_is_told():
    def study(cost_over_speed):
        return one_round(
            rated("Goal", ["Cost", "Speed"], [(0, 1, cost_over_speed)]),
            rated("Cost", "XY", [(0, 1, 4)]),
            rated("Speed", "XY", [(1, 0, 4)]),
        )

    before, after = study(3), study(1 / 3)
    dossier = replace(
        after,
        rounds=(
            *before.rounds,
            replace(after.rounds[0], number=2, first_views=before.rounds[0].analyses),
        ),
    )
    assert "from “X” to “Y”" in section(dossier, "answer")


def test_the_method_states_the_settings_and_the_source():
    text = section(replace(STUDIES["paper"](), self_rated=True), "method")
    for fact in ("6 experts", "36 comparisons", "arithmetic mean", "precision of 0.01", "√"):
        assert fact in text
    assert "above 0.7" in text
    assert "arXiv:1708.06419" in text


def test_the_templates_texts_can_be_extracted_for_translation():
    for template in (Path(reports.__file__).parent / "templates").glob("*.html"):
        calls = re.findall(r"\b(?:_|ngettext)\(", template.read_text(encoding="utf-8"))
        assert len(extract_from_file("jinja2.ext:babel_extract", template)) == len(calls) > 0


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs the system's Chromium")
def test_in_a_browser_text_stays_text_and_fits_a_phone():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 360, "height": 740})
        requests = []
        page.on("request", requests.append)
        for dossier in (
            studies.hierarchy(),
            studies.reshaped(),
            studies.stakeholders(),
            studies.awkward(),
        ):
            page.set_content(html_report(dossier))
            assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.locator("h1").inner_text() == page.title() == AWKWARD[1]
        assert page.locator("script, link, img").count() == 0
        assert requests == []


@pytest.mark.slow
@pytest.mark.skipif(not pdf.can_make_pdf(), reason="needs WeasyPrint and Pango")
@pytest.mark.parametrize("language", ["en", "uk"])
def test_long_names_and_a_long_purpose_leave_the_decision_on_one_page(language):
    from weasyprint import HTML

    items = [f"{AWKWARD[2][:90]} {number}" for number in range(13)]
    crowded = one_round(studies.simulated(AWKWARD[2], items, experts=3, noise=1.5))
    for dossier in (crowded, studies.with_feedback(studies.weighted_criteria()), studies.tender()):
        with speaking(language):
            html = html_report(replace(dossier, purpose="To choose well. " * 60), for_browser=False)
        marked = html.replace('<p class="next">', '<p class="next" id="next">')
        assert "next" in HTML(string=marked).render().pages[0].anchors
