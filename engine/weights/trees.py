"""Spanning trees and the log weights that they imply: all of them, or a uniform sample.

Arrays hold one tree in each column, so that every operation runs along contiguous memory.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.arrays import Flags, Floats, Ints

GROWTH_BLOCK = 1024
"""How many partial trees are extended at once."""


def enumerate_trees(graph: Flags, logs: Floats, costs: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yield, in blocks, every spanning tree's log weights and the sum of its edges' `costs`.

    `graph` is connected. Along a tree's edges ``x[i] - x[j] = logs[i, j]``, and ``x[0] = 0``.

    Every item but 0 chooses a parent in turn, in each way that closes no cycle. The items furthest
    from 0 go first, so each has a neighbour who has not chosen yet and is a valid parent. No
    partial tree is a dead end, and the work is in proportion to the number of trees.
    """
    n = len(graph)

    def grow(
        waiting: list[int], roots: np.ndarray, vectors: Floats, totals: Floats
    ) -> Iterator[tuple[Floats, Floats]]:
        # A partial tree is a forest: each item has a root, and a log weight relative to that root.
        *later, item = waiting
        neighbours = np.flatnonzero(graph[item])
        choice, forest = np.nonzero(roots[neighbours] != item)
        parent = neighbours[choice]
        moving = (roots == item).take(forest, axis=1)
        grown = moving * (vectors[parent, forest] + logs[item, parent])
        grown += vectors.take(forest, axis=1)
        totals = totals[forest] + costs[item, parent]
        if not later:
            yield grown, totals
            return
        roots = np.where(moving, roots[parent, forest], roots.take(forest, axis=1))
        for start in range(0, len(totals), GROWTH_BLOCK):
            block = slice(start, start + GROWTH_BLOCK)
            yield from grow(later, roots[:, block], grown[:, block], totals[block])

    alone = np.arange(n, dtype=np.uint8)[:, None]
    return grow(_by_distance(graph)[1:], alone, np.zeros((n, 1)), np.zeros(1))


def _by_distance(graph: Flags) -> list[int]:
    """Return the items in breadth-first order from item 0."""
    order, reached = [0], np.arange(len(graph)) == 0
    for item in order:
        order += np.flatnonzero(graph[item] & ~reached).tolist()
        reached |= graph[item]
    return order


@dataclass(frozen=True)
class TreeSample:
    """Trees drawn from a stack of graphs. Row `t` is the edge by which each tree grew at step `t`.

    The trees do not depend on the answers' values, so a sample can be reused when those change.
    """

    cells: Ints
    """The edge's place in the flattened stack of matrices, as [graph, child, parent]."""
    children: Ints
    parents: Ints
    """The places of the edge's ends in the flattened vectors, as [item, tree]."""

    def vectors(self, logs: Floats) -> Floats:
        """Return each tree's log weights, with item 0 at 0."""
        steps, size = self.cells.shape
        vectors = np.zeros((steps + 1) * size)
        for cell, child, parent in zip(self.cells, self.children, self.parents, strict=True):
            vectors[child] = vectors.take(parent) + logs.take(cell)
        return vectors.reshape(steps + 1, size)

    def totals(self, costs: Floats) -> Floats:
        """Return the sum of each tree's edges' `costs`."""
        return np.asarray(costs.take(self.cells).sum(axis=0))


def sample_trees(graphs: Flags, sizes: Ints, seed: int) -> TreeSample:
    """Draw ``sizes[k]`` independent, uniform spanning trees of each connected ``graphs[k]``.

    The edges by which a random walk first reaches each item form a uniform spanning tree (Aldous,
    Broder). All the walks advance together, and each leaves when it has been everywhere.
    """
    rng = np.random.default_rng(seed)
    n = graphs.shape[-1]
    degrees = graphs.sum(axis=2).ravel()
    neighbours = np.argsort(~graphs, axis=2, kind="stable").ravel()
    first_rows = np.repeat(np.arange(len(graphs)) * n, sizes)
    size = len(first_rows)
    children, parents = np.empty((2, n - 1, size), dtype=np.intp)

    walk = trees = np.arange(size)
    here, edges = np.zeros_like(walk), np.zeros_like(walk)
    unseen = np.tile(np.arange(n) > 0, size)
    while walk.size:
        row = first_rows[walk] + here
        there = neighbours[row * n + (rng.random(walk.size) * degrees[row]).astype(np.intp)]
        places = walk * n + there
        new = np.flatnonzero(unseen[places])
        unseen[places[new]] = False
        edge = edges[new], walk[new]
        children[edge], parents[edge] = there[new], here[new]
        edges[new] += 1
        going = edges < n - 1
        walk, here, edges = walk[going], there[going], edges[going]
    cells = (first_rows + children) * n + parents
    return TreeSample(cells, children * size + trees, parents * size + trees)
