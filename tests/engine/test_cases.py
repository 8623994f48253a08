"""The worked cases, whose figures come from an independent implementation."""

import json

import pytest

from engine.analysis import analyse
from engine.panel import Options
from tests.engine.helpers import CASES, read_answers


@pytest.mark.parametrize("method", ["balanced", "paper"])
@pytest.mark.parametrize("table", sorted(CASES.glob("*.csv")), ids=lambda path: path.stem)
def test_case_matches(table, method):
    result = analyse(read_answers(table), Options(method))
    actual = {
        "weights": dict(zip(result.items, result.weights, strict=True)),
        "agreement": dict(zip(result.items, result.agreement, strict=True)),
        "trees": {expert.key: expert.trees for expert in result.experts},
        "influence": {expert.key: expert.influence for expert in result.experts},
    }
    for name, expected in json.loads(table.with_suffix(".json").read_text())[method].items():
        assert actual[name] == pytest.approx(expected, abs=1e-6), name
