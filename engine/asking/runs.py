"""Choosing an expert's next few cells, of whichever question they help most, when time is short."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, Ints
from engine.asking.estimates import Estimate, along, linked_parts
from engine.panel import Pair

RUN, RATING_RUN = 5, 12
"""An expert stays with one question for this many answers."""
SHORTEST_RUN = 3
"""A run is cut to this when its question is linked and others are not."""
REPEATING = 0.5
"""An expert's views of an item go together, so each of their answers about it adds this much noise
to the next."""
SKIPS_TO_SPARE, LAST_RESORT = 2, 1e-4
"""An item that an expert has skipped this often keeps only this share of its appeal to them."""


class Opening(NamedTuple):
    """What one expert may be asked of one question."""

    seen: Collection[Pair]
    skipped: Collection[Pair]
    most: int


class Run(NamedTuple):
    question: int
    cells: list[Pair]
    """Each in the order to show it."""


def next_run(
    estimates: Sequence[Estimate],
    concerns: Sequence[Floats] | None,
    openings: Mapping[int, Opening],
    seed: int,
) -> Run | None:
    """Return the most useful cells of one of the `openings`, which are by the question's place.

    Cells that link a question's items, or give an item its first rating, come before all others,
    and first those that nobody has been promised. Next come those of a question that has no second
    expert or no spare answer, without which it has no ranges. Then comes the cell that most lowers
    the cost ``trace(K C)``, by ``d'C K C d / (d'C d + noise)``, where `K` is the question's concern
    and `C` its covariance. Without `concerns`, cells are spread evenly over all items.

    `seed` breaks ties and chooses sides.
    """
    rng = np.random.default_rng(seed)
    choices = {
        place: _Choice.of(estimates[place], concerns[place] if concerns else None, opening, rng)
        for place, opening in openings.items()
        if opening.most > 0
    }
    offers = {place: best for place, choice in choices.items() if (best := choice.best())}
    if not offers:
        return None
    place = max(offers, key=offers.__getitem__)
    waiting = max((each.urgency for other, each in offers.items() if other != place), default=0)
    length = RATING_RUN if estimates[place].is_rated else RUN
    cells: list[Pair] = []
    while len(cells) < min(length, openings[place].most) and (offer := choices[place].best()):
        if offer.urgency < waiting and len(cells) >= SHORTEST_RUN:
            break
        a, b = choices[place].take(offer.cell)
        cells.append((a, b) if rng.random() < 0.5 else (b, a))
    return Run(place, cells)


class _Offer(NamedTuple):
    urgency: int
    gain: float
    cell: int


@dataclass
class _Choice:
    """The cells of one question that are open to one expert, while a run is being drawn up."""

    a: Ints
    b: Ints
    free: Flags
    appeal: Floats
    """Lower for items that the expert has skipped, with a little luck to break ties."""
    pressable: Flags
    uses: Floats
    """How often the expert has met each item."""
    noise: float
    covariance: Floats
    concern: Floats
    partitions: list[Ints]
    """The groups that the answers link, and those that the promised cells would too."""
    unchecked: bool

    @classmethod
    def of(
        cls, estimate: Estimate, concern: Floats | None, opening: Opening, rng: np.random.Generator
    ) -> "_Choice":
        n = estimate.n
        a, b = _cells(n, estimate.is_rated)
        seen, skips = np.zeros((n, n), dtype=bool), np.zeros(n)
        for pair in opening.seen:
            seen[pair] = True
        for pair in opening.skipped:
            skips[list(pair)] += 1
        linked = [estimate.cells, np.vstack([estimate.cells, estimate.promised])]
        pressable = np.maximum(skips[a], skips[b]) < SKIPS_TO_SPARE
        luck = 1 + 1e-6 * rng.random(len(a))
        has_spare = len(estimate.cells) > estimate.links_needed
        has_second = len(set(estimate.experts.tolist())) > 1
        return cls(
            a,
            b,
            free=~seen[a, b],
            appeal=np.where(pressable, 0.5 ** (skips[a] + skips[b]), LAST_RESORT) * luck,
            pressable=pressable,
            uses=(seen | seen.T).sum(axis=0).astype(float),
            noise=estimate.beliefs.noise,
            covariance=estimate.expected_covariance,
            concern=np.eye(n) / estimate.beliefs.variance if concern is None else concern,
            partitions=[] if concern is None else [linked_parts(cells, n) for cells in linked],
            unchecked=concern is not None and not (opening.seen or (has_spare and has_second)),
        )

    def best(self) -> _Offer | None:
        if not self.free.any():
            return None
        a, b, covariance = self.a, self.b, self.covariance
        urgency = np.zeros(len(a), dtype=int)
        for parts in self.partitions:
            urgency += self.pressable & (parts[a] != parts[np.where(a == b, -1, b)])
        most = urgency[self.free].max()
        lowered = along(covariance @ self.concern @ covariance, a, b) + 1e-15
        gains = self.appeal * lowered / (along(covariance, a, b) + self._noises(a, b))
        cell = int(np.where(self.free & (urgency == most), gains, -np.inf).argmax())
        return _Offer(2 * int(most) or int(self.unchecked), float(gains[cell]), cell)

    def take(self, cell: int) -> Pair:
        """Count a cell as answered. The covariance does not depend on what the answer is."""
        a, b = self.a[cell : cell + 1], self.b[cell : cell + 1]
        moved = self.covariance[:, a] - (a != b) * self.covariance[:, b]
        variance = along(self.covariance, a, b) + self._noises(a, b)
        self.covariance = self.covariance - moved @ moved.T / variance
        self.free[cell], self.unchecked = False, False
        self.uses[[a[0], b[0]]] += 1
        for parts in self.partitions:
            parts[parts == parts[a]] = parts[np.where(a == b, -1, b)]
        return int(a[0]), int(b[0])

    def _noises(self, a: Ints, b: Ints) -> Floats:
        return self.noise * (1 + REPEATING * (self.uses[a] + self.uses[b]))


@cache
def _cells(n: int, rated: bool) -> tuple[Ints, Ints]:
    a, b = np.diag_indices(n) if rated else np.triu_indices(n, 1)
    return a, b
