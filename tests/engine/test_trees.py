from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from engine.graphs import count_trees, least_squares
from engine.weights.trees import enumerate_trees, sample_trees


def random_graph(rng, n, density):
    """Return a connected graph, and log ratios on its edges."""
    graph = np.triu(rng.random((n, n)) < density, 1)
    path = rng.permutation(n)
    graph[path[:-1], path[1:]] = True
    graph |= graph.T
    logs = rng.normal(size=(n, n))
    return graph, (logs - logs.T) * graph


def edge_codes(graph):
    """Give each edge a bit, so that the sum over a tree names the tree."""
    codes = np.zeros(graph.shape)
    for bit, (a, b) in enumerate(combinations(range(len(graph)), 2)):
        codes[a, b] = codes[b, a] = 2.0**bit
    return codes


def all_trees(graph, logs, costs):
    vectors, totals = zip(*enumerate_trees(graph, logs, costs), strict=True)
    return np.hstack(vectors), np.hstack(totals)


@pytest.mark.parametrize("seed", range(24))
def test_every_tree_comes_once_and_their_mean_is_the_least_squares_fit(seed):
    rng = np.random.default_rng(seed)
    graph, logs = random_graph(rng, 2 + seed % 6, density=[0.1, 0.4, 0.7, 1][seed // 6])
    vectors, names = all_trees(graph, logs, edge_codes(graph))
    cofactor = np.linalg.det((np.diag(graph.sum(axis=1)) - graph)[1:, 1:])
    assert len(set(names)) == len(names) == count_trees(graph) == round(cofactor)
    mean = vectors.mean(axis=1)
    assert mean - mean.mean() == pytest.approx(least_squares(logs, graph.astype(float)))


def test_a_ring_of_twenty_has_twenty_trees():
    ring = np.roll(np.eye(20, dtype=bool), 1, axis=1)
    ring |= ring.T
    assert all_trees(ring, np.zeros((20, 20)), np.ones((20, 20)))[1].tolist() == [19] * 20


def test_the_count_for_twenty_items_is_exact():
    assert count_trees(~np.eye(20, dtype=bool)) == 20**18


def test_samples_are_uniform_over_each_graphs_own_trees():
    rng = np.random.default_rng(3)
    graphs, logs = map(np.array, zip(*(random_graph(rng, 5, d) for d in (0.3, 1)), strict=True))
    codes, size = edge_codes(graphs[0]), 20_000
    sample = sample_trees(graphs, np.array([size, size]), seed=1)
    drawn = sample.totals(np.array([codes, codes])).reshape(2, size)
    drawn_vectors = np.split(sample.vectors(logs), 2, axis=1)
    for k in range(2):
        vectors, names = all_trees(graphs[k], logs[k], codes)
        counts = Counter(drawn[k])
        assert set(counts) == set(names)
        expected, freedom = size / len(names), len(names) - 1
        chi_square = sum((count - expected) ** 2 / expected for count in counts.values())
        assert chi_square < freedom + 4 * np.sqrt(2 * freedom)
        columns = [names.tolist().index(name) for name in drawn[k, :50]]
        assert drawn_vectors[k][:, :50] == pytest.approx(vectors[:, columns])
