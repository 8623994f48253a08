"""The names by which released scripts build the `budget` of `analyse`."""

from engine.weights.vectors import LIGHT
from engine.weights.vectors import WorkLimit as Budget

__all__ = ["LIGHT", "Budget"]
