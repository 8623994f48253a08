import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from reports.charts import palette
from reports.charts.lettering import labels, text_width, wrapped
from reports.charts.results import (
    agreement_chart,
    groups_chart,
    overall_chart,
    ranking_chart,
    spectra_chart,
)
from tests.reports.studies import AWKWARD, STUDIES, hierarchy, one_round, rated, revised, simulated

QUESTION_CHARTS = (ranking_chart, agreement_chart, spectra_chart, groups_chart)
QUICK = ("hierarchy", "awkward", "empty", "stakeholders", "erased", "partly checked")


def pixels(chart):
    return imread(io.BytesIO(chart.png()))[..., :3]


def coloured(picture, colour):
    return np.abs(picture - np.float32(to_rgb(colour))).sum(axis=2) < 0.01


def bar_lengths(picture, colour):
    """The length of each bar of one colour, from the top down."""
    widths = coloured(picture, colour).sum(axis=1)
    bars = np.split(widths, np.flatnonzero(np.diff(widths > 0)) + 1)
    return np.array([bar.max() for bar in bars if bar.any()])


def assert_is_a_good_photo(chart):
    png = chart.png()
    picture = imread(io.BytesIO(png))[..., 0]
    height, width = picture.shape
    assert len(png) < 10_000_000
    assert width + height <= 10_000
    assert max(width / height, height / width) <= 20
    assert picture.min() < 0.5, "nothing was drawn"
    assert picture[:, [0, -1]].min() == picture[[0, -1]].min() == 1, "something is cut off"


@pytest.mark.parametrize(
    "study", [s if s in QUICK else pytest.param(s, marks=pytest.mark.slow) for s in STUDIES]
)
def test_every_result_can_be_drawn(study):
    dossier = STUDIES[study]()
    for chart in QUESTION_CHARTS:
        assert_is_a_good_photo(chart(dossier, len(dossier.analyses) - 1))
    if dossier.is_hierarchy:
        assert_is_a_good_photo(overall_chart(dossier))


@pytest.mark.slow
def test_twenty_long_names_stay_within_the_limits():
    items = [f"{AWKWARD[2][:97]} {i}" for i in range(20)]
    chain = [(i, i + 1, 1.2) for i in range(19)]
    dossier = one_round(rated("Ш" * 200, items, chain, [*chain, (0, 19, 9)]))
    for chart in QUESTION_CHARTS:
        assert_is_a_good_photo(chart(dossier, 0))


def test_two_hundred_leaves_show_the_heaviest_twenty():
    criteria = [f"Criterion {i}" for i in range(10)]
    chain = [(i, i + 1, 1.1) for i in range(19)]
    below = [rated(name, [f"{name}.{i}" for i in range(20)], chain) for name in criteria]
    chart = overall_chart(one_round(simulated("Goal", criteria, experts=1), *below))
    assert_is_a_good_photo(chart)
    assert pixels(chart).shape[0] < 3.5 * pixels(chart).shape[1]


def test_bars_are_as_long_as_the_latest_weights():
    lengths = bar_lengths(pixels(ranking_chart(revised(), 0)), palette.BLUE)[:5]
    weights = sorted(revised().latest(0).weights, reverse=True)
    assert lengths / lengths.sum() == pytest.approx(weights, abs=0.002)


def test_only_the_first_views_intervals_are_drawn():
    def drawn_without_intervals(field):
        closed = revised().last_tally
        bare = replace(getattr(closed, field)[0], certainty=None)
        rounds = (revised().rounds[0], replace(closed, **{field: (bare,)}))
        return ranking_chart(replace(revised(), rounds=rounds), 0).svg()

    whole = ranking_chart(revised(), 0).svg()
    assert drawn_without_intervals("analyses") == whole != drawn_without_intervals("first_views")


def test_a_top_criterion_colours_its_share_of_the_overall_bars():
    picture, goal = pixels(overall_chart(hierarchy())), hierarchy().latest(0)
    colours = palette.criterion_colours(goal.items).values()
    lengths = np.array([bar_lengths(picture[300:], colour)[:3].sum() for colour in colours])
    assert lengths / lengths.sum() == pytest.approx(goal.weights, abs=0.005)


def test_only_disputed_items_are_marked():
    assert coloured(pixels(agreement_chart(STUDIES["camps"](), 0))[300:], palette.AMBER).any()
    assert not coloured(pixels(agreement_chart(STUDIES["agreed"](), 0)), palette.AMBER).any()


def test_threads_draw_the_same_picture():
    def draw(_number):
        return ranking_chart(revised(), 0).png()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(draw, range(4))) == {draw(0)}


def test_names_that_the_font_lacks_stay_recognisable():
    items = ["🍕 Pizza", "🚀", "Plan 🍎", "Plan 🍐", "降水量", "Київ $5"]
    assert list(labels(items).values()) == [
        "Pizza",
        "rocket",
        "Plan (item 3)",
        "Plan (item 4)",
        "(item 5)",
        "Київ $5",
    ]


def test_a_name_that_is_cut_keeps_its_end():
    lines = wrapped("very " * 30 + "long, option 17", [150, 300], 12)
    assert text_width(lines[0], 12) <= 150
    assert text_width(lines[1], 12) <= 300
    assert "…" in lines[1]
    assert lines[1].endswith("option 17")
