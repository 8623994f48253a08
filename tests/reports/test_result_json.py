import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from engine.panel import Options
from reports.formats.result_json import result_json
from tests.reports.studies import AWKWARD, STUDIES, awkward, disagreed, hierarchy, revised

ROOT = Path(__file__).parents[2]


def parsed(dossier):
    return json.loads(result_json(dossier))


@pytest.mark.parametrize("study", STUDIES)
def test_every_result_has_the_same_fields(study):
    dossier = STUDIES[study]()
    result, model = parsed(dossier), parsed(revised())
    assert result.keys() == model.keys()
    for question, analysis in zip(result["questions"], dossier.analyses, strict=True):
        assert question.keys() == model["questions"][0].keys()
        assert tuple(question["weights"].values()) == analysis.weights
        assert question["agreed"] == analysis.agreed


def test_every_field_is_documented():
    documented = set(re.findall(r"\w+", " ".join(re.findall("`(.+?)`", manual()))))
    result = parsed(revised())
    question = result["questions"][0]
    objects = [
        result,
        question,
        question["certainty"],
        result["turnout"],
        parsed(STUDIES["reshaped"]())["changes"][0],
        parsed(STUDIES["cut off"]())["questions"][0]["without_cut_off"],
        question["rounds"][0],
        question["reasons"][0],
        parsed(disagreed())["questions"][0]["revisions"][0],
        parsed(hierarchy())["tippings"][0],
    ]
    assert {key for each in objects for key in each} - documented == set()


def manual():
    return (ROOT / "docs" / "json.md").read_text(encoding="utf-8")


def test_a_suggestion_is_a_ratio_of_a_to_b_whichever_side_wins():
    asked = disagreed().latest(0).revisions
    flipped = [replace(r, a=r.b, b=r.a, current=1 / r.current) for r in asked]
    closed = replace(
        disagreed().rounds[0], analyses=(replace(disagreed().latest(0), revisions=flipped),)
    )
    for dossier in (disagreed(), replace(disagreed(), rounds=(closed,))):
        question = parsed(dossier)["questions"][0]
        assert question["revisions"]
        for revision in question["revisions"]:
            group = question["weights"][revision["a"]] / question["weights"][revision["b"]]
            assert 0.6 < revision["suggested"] / group < 1.6


def test_certainty_carries_the_weights_that_it_belongs_to():
    question = parsed(revised())["questions"][0]
    certainty = question["certainty"]
    assert certainty["round"] == 1
    assert certainty["weights"] == question["rounds"][0]["weights"] != question["weights"]
    for item, (low, high) in certainty["intervals"].items():
        assert low < certainty["weights"][item] < high


def test_the_settings_are_those_that_made_the_result():
    changed_since = replace(revised(), options=Options(method="paper", threshold=0.5))
    assert result_json(changed_since) == result_json(revised())


def test_namesakes_are_two_experts():
    dossier = replace(disagreed(), names=dict.fromkeys(disagreed().names, "Ann"))
    influence = parsed(dossier)["questions"][0]["influence"]
    assert len(influence) == 6
    assert sum(influence.values()) == pytest.approx(1)


def test_names_come_back_unchanged():
    assert tuple(parsed(awkward())["overall"]) == AWKWARD


def test_the_light_exports_import_nothing_heavy():
    code = "import sys; from reports.formats import result_json, terminal; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"matplotlib", "openpyxl", "jinja2"} & set(loaded)
