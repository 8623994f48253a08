import re
import shutil
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_file
from playwright.sync_api import sync_playwright

import reports
from reports.formats.report import html_report
from reports.sentences.phrases import percent
from reports.sentences.summary import status
from tests.reports import studies
from tests.reports.studies import AWKWARD, NAMES, STUDIES, one_round, rated, revised


def words(html):
    return " ".join(unescape(re.sub(r"(?s)<style>.*</style>|<[^>]+>", " ", html)).split())


def section(dossier, name):
    return words(re.search(rf'(?s)<section id="{name}">.*?</section>', html_report(dossier))[0])


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_gets_a_labelled_report(study):
    dossier = STUDIES[study]()
    text = words(html_report(dossier))
    assert status(dossier) in text
    assert all(percent(weight) in text for each in dossier.analyses for weight in each.weights)
    assert "None" not in text


def test_the_answer_comes_first():
    assert re.findall(r'<section id="(\w+)"', html_report(revised())) == [
        "answer",
        "certainty",
        "agreement",
        "feedback",
        "reasons",
        "comparisons",
        "asked",
        "record",
        "method",
        "panel",
    ]
    assert "“Rainfall” comes first" in section(revised(), "answer")


def test_doubts_stand_beside_the_answer():
    doubtful, sound = (section(STUDIES[name](), "answer") for name in ("camps", "agreed"))
    for warning in ("has not reached agreement", "close call"):
        assert warning in doubtful
        assert warning not in sound
    assert "still running" in words(html_report(replace(revised(), ongoing=True)))


def test_feedback_shows_the_replies_and_both_rounds():
    text = section(revised(), "feedback")
    actions = [entry.action for entry in revised().entries]
    assert f"2 {actions.count('accepted')} 0 {actions.count('kept')} 0" in text
    before, after = revised().first(0).weights[0], revised().latest(0).weights[0]
    assert f"Rainfall {percent(before)} {percent(after)}" in text


def test_reasons_are_shown_without_their_writers():
    text = section(revised(), "reasons")
    assert "The upper road is closed all winter." in text
    assert not any(name in text for name in NAMES)


def test_a_hierarchy_shows_each_top_criterions_part():
    dossier = one_round(
        rated("Goal", ["Cost", "Speed"], [(0, 1, 3)]),
        rated("Cost", ["Buying", "Running"], [(0, 1, 1)]),
        rated("Buying", "XY", [(0, 1, 4)]),
        rated("Running", "XY", [(0, 1, 1.5)]),
        rated("Speed", "XY", [(1, 0, 4)]),
    )
    parts = "Cost 52.5% 22.5% Speed 5.0% 20.0% Overall weight 57.5% 42.5%"
    assert parts in section(dossier, "certainty")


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
