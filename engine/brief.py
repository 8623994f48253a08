"""The names by which released scripts build the second argument of `synthesise`."""

from engine.plan import PLAIN, Measure, Rule
from engine.plan import Plan as Brief

__all__ = ["PLAIN", "Brief", "Measure", "Rule"]
