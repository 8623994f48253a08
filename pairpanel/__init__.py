"""Rank items from experts' pair comparisons or ratings, and measure how far the experts agree.

>>> import pairpanel
>>> result = pairpanel.analyse([[1, 3], [1 / 3, 1]])
>>> round(result.weights["Item 1"], 2)
0.75
"""

from pairpanel import _neighbours

_neighbours.require_own()

from pairpanel._analyse import analyse  # noqa: E402
from pairpanel._input import InputError  # noqa: E402
from pairpanel._result import Result  # noqa: E402

__all__ = ["InputError", "Result", "analyse"]
