import math

import pytest

from engine.scales import SCALES, nearest_grade, unified_value


@pytest.mark.parametrize(
    ("grade", "scale", "value"), [(2, 7, 13 / 6), (4, 7, 29 / 6), (2, 5, 2.5), (2, 2, 5.5)]
)
def test_unified_values(grade, scale, value):
    assert unified_value(grade, scale) == pytest.approx(value)


@pytest.mark.parametrize("scale", SCALES)
def test_each_grade_is_nearest_to_its_own_value(scale):
    grades = list(range(1, scale + 1))
    assert [nearest_grade(unified_value(grade, scale), scale) for grade in grades] == grades


@pytest.mark.parametrize(
    ("ratio", "scale", "grade"),
    [(1.49, 9, 1), (1.5, 9, 2), (2.49, 9, 2), (8.6, 9, 9), (math.inf, 9, 9), (1.6, 2, 2)],
)
def test_nearest_grade(ratio, scale, grade):
    assert nearest_grade(ratio, scale) == grade


@pytest.mark.parametrize(("ratio", "scale"), [(0.5, 9), (math.nan, 9), (2, 1), (2, 10)])
def test_nearest_grade_refuses(ratio, scale):
    with pytest.raises(ValueError, match="grade"):
        nearest_grade(ratio, scale)
