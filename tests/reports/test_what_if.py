"""Moving a criterion's weight: the figures behind the plots, and the sliders in a browser."""

import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from engine.hierarchy import synthesise
from engine.plan import Plan
from reports.formats.report import html_report
from reports.hierarchy import result_with
from reports.sentences.phrases import percent
from tests.reports.studies import AWKWARD, hierarchy, one_round, rated, tender


@pytest.mark.parametrize("mode", ["distributive", "ideal"])
@pytest.mark.parametrize("criterion", ["Cost", "Wind"])
def test_a_moved_weight_gives_what_a_panel_with_that_weight_would_get(mode, criterion):
    def moved(analysis):
        own = dict(zip(analysis.items, analysis.weights, strict=True))
        if criterion not in own:
            return analysis
        weights = (
            0.7 if i == criterion else w * 0.3 / (1 - own[criterion]) for i, w in own.items()
        )
        return replace(analysis, weights=tuple(weights))

    analyses, plan = hierarchy().analyses, Plan(mode)
    expected = synthesise(list(map(moved, analyses)), plan).overall
    assert result_with(synthesise(analyses, plan), criterion, 0.7) == pytest.approx(expected)


def test_paper_and_a_plain_list_get_no_script():
    assert "<script" in html_report(tender())
    assert "<script" not in html_report(tender(), for_browser=False)
    assert "<script" not in html_report(one_round(rated("Q", "AB", [(0, 1, 2)])))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs the system's Chromium")
def test_a_reader_moves_a_weight_and_is_told_that_the_ranking_is_not_the_panels():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 360, "height": 740})
        troubles = []
        for event in ("request", "pageerror", "console"):
            page.on(event, troubles.append)

        def shown():
            return page.locator("#what-if li .figure").all_inner_texts()

        def ranked(weights):
            return [percent(weight) for weight in sorted(weights.values(), reverse=True)]

        for dossier, criterion in ((tender(), "Quality"), (hierarchy(), "Wind")):
            page.goto("about:blank")
            page.set_content(html_report(dossier))
            warning, first_page = page.locator(".changed"), page.locator("#answer").inner_text()
            assert shown() == ranked(dossier.synthesis.overall)
            assert not warning.is_visible()
            for weight in (100, 90):
                page.get_by_role("slider", name=criterion).fill(str(weight))
            assert shown() == ranked(result_with(dossier.synthesis, criterion, 0.9))
            assert warning.is_visible()
            assert page.locator("#answer").inner_text() == first_page
            assert page.evaluate("document.documentElement.scrollWidth") == 360
            page.get_by_role("button").click()
            assert shown() == ranked(dossier.synthesis.overall)

        names, answers = (AWKWARD[1], "__proto__"), [(0, 1, 2)]
        lower = (rated(title, names, answers) for title in ('"><b>', "constructor"))
        page.goto("about:blank")
        page.set_content(
            html_report(one_round(rated("Q", ('"><b>', "constructor"), answers), *lower))
        )
        assert [text[1:] for text in page.locator("#what-if li .name").all_inner_texts()] == [
            *names
        ]
        assert troubles == []
