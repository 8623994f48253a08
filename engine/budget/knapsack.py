"""The most valuable set of items within a budget and its rules, by HiGHS's branch and cut."""

from collections.abc import Mapping, Sequence

import highspy
import numpy as np

from engine.arrays import SLACK, Floats
from engine.budget.funding_rules import barred, total, with_needs, written
from engine.plan import Rule

SCALE = 1e6
"""The solver's tolerances are absolute, so weights and the budget are raised to this size."""
MOST_NODES = 20_000
"""Costs that follow the weights almost exactly can make the proof endless. Unlike a limit on time,
this one gives the same portfolio on every machine."""
SMALLEST_SHARE = 1e-9
"""Of the budget. Beside a smaller cost, what the solver calls optimal is sometimes not."""
CORE, CORE_NODES = 24, 300

# For each kind of rule, the factors of its items and the most that their sum may be.
_ROWS = {"in": ([-1], -1), "out": ([1], 0), "needs": ([1, -1], 0), "excludes": ([1, 1], 1)}
_SETTINGS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    # These are made for large problems, and only slow a small one down.
    "mip_allow_cut_separation_at_nodes": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Knapsack:
    """Maximise ``sum(weights * x)`` over `x` in {0, 1}, with ``sum(costs * x) <= budget``.

    Of equally good sets the cheaper wins. The rules must have no `Clash`. Solve it once.
    """

    def __init__(
        self,
        weights: Mapping[str, float],
        costs: Mapping[str, float],
        budget: float,
        rules: Sequence[Rule],
    ) -> None:
        self._items, self._costs, self._budget = sorted(weights), costs, budget
        self._weights, self._rules = weights, rules
        self._columns = np.arange(len(weights), dtype=np.int32)
        fits = np.array([costs[item] <= budget for item in self._items])
        shares = np.array([costs[item] for item in self._items]) * fits / (budget or 1)
        values = np.array([weights[item] for item in self._items]) - SLACK * shares

        self._solver = solver = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, setting in _SETTINGS.items():
            solver.setOptionValue(name, setting)
        solver.addVars(len(values), np.zeros(len(values)), fits.astype(float))
        solver.changeColsCost(len(values), self._columns, -SCALE * values)
        self._limit(self._items, SCALE * shares, SCALE)
        for rule in rules:
            self._limit(rule.items, *_ROWS[rule.kind])

    def best(self, nodes: int = MOST_NODES) -> tuple[set[str], float]:
        """Return the set, and the most weight that a better one could add: 0 once it is proved."""
        chosen = self._search(nodes)
        if any(0 < self._costs[item] < SMALLEST_SHARE * self._budget for item in self._items):
            chosen = self._topped_up(chosen)
            others = (item for item in self._items if item not in chosen)
            return chosen, sum(self._weights[item] for item in others if self._allows({item}))
        if self._solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return chosen, 0.0
        info = self._solver.getInfo()
        return chosen, (info.objective_function_value - info.mip_dual_bound) / SCALE

    def nearly_best(self) -> set[str]:
        """Search only the `CORE` items that are nearest the margin when fractions are allowed.

        The rest keep their place in or out (Balas and Zemel, 1980).
        """
        self._solver.run()
        relaxed = self._solver.getSolution()
        shares, margins = np.array(relaxed.col_value), np.abs(relaxed.col_dual)
        far = np.argsort(margins, kind="stable")[CORE:].astype(np.int32)
        fixed = far[np.isin(shares[far], (0, 1))]
        self._solver.changeColsBounds(len(fixed), fixed, shares[fixed], shares[fixed])
        return self._search(CORE_NODES)

    def _search(self, nodes: int) -> set[str]:
        solver, whole = self._solver, np.ones(len(self._items), dtype=np.uint8)
        solver.changeColsIntegrality(len(whole), self._columns, whole)
        solver.setOptionValue("mip_max_nodes", nodes)
        while True:
            solver.clearSolver()
            solver.run()
            taken = zip(self._items, solver.getSolution().col_value, strict=True)
            chosen = [item for item, share in taken if share > 0.5]
            if total(self._costs, chosen) <= written(self._budget):
                return set(chosen)
            self._limit(chosen, [1] * len(chosen), len(chosen) - 1)  # over by under the tolerance

    def _topped_up(self, chosen: set[str]) -> set[str]:
        """Add whatever still fits, the weightiest first."""
        for item in sorted(self._items, key=lambda item: -self._weights[item]):
            if self._weights[item] > 0 and self._allows(chosen | {item}):
                chosen = with_needs(chosen | {item}, self._rules)
        return chosen

    def _allows(self, items: set[str]) -> bool:
        items = with_needs(items, self._rules)
        return total(self._costs, items) <= written(self._budget) and not barred(items, self._rules)

    def _limit(self, items: Sequence[str], factors: Sequence[float] | Floats, most: float) -> None:
        columns = np.array([self._items.index(item) for item in items], dtype=np.int32)
        self._solver.addRow(-np.inf, most, len(items), columns, np.array(factors, dtype=float))
