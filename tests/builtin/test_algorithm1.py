import networkx as nx
import numpy as np
import pytest

import simframe
from simframe import Graph
from simframe_builtin.defences.algorithm1 import Algorithm1, _join_low_pairs
from tests import brute, real_graphs


def assert_guarantee(graph, rng):
    for k in range(2, (len(graph) - 1) // 2 + 1):
        released = Algorithm1(k).protect(Graph.from_networkx(graph), rng).to_networkx()
        assert not brute.still_vulnerable(graph, released, k, 1), (graph.edges, k)


def test_guarantee_on_the_atlas():
    rng = np.random.default_rng(0)
    for graph in brute.atlas(5):
        assert_guarantee(graph, rng)


@pytest.mark.parametrize("density", [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])
def test_guarantee_on_random_graphs(density):
    for n in (*range(8, 24), 31, 40):
        assert_guarantee(nx.gnp_random_graph(n, density, seed=n), np.random.default_rng(n))


def test_each_compiled_pairing_is_one_that_the_pseudocode_allows():
    for seed in range(60):
        graph, k = nx.gnp_random_graph(20, 0.05 + seed / 200, seed), 2 + seed % 7
        low = sorted((v for v in graph if 1 <= graph.degree(v) < k), key=graph.degree, reverse=True)
        fast = Graph.from_networkx(graph)
        for pair in [
            *_join_low_pairs(fast.indptr, fast.indices, np.array(low, np.int64), k).tolist(),
            None,
        ]:
            low = [v for v in low if graph.degree(v) < k]
            free = {x: [y for y in low if y != x and y not in graph[x]] for x in low}
            joinable = [x for x in low if free[x]]
            if pair is None:
                assert not joinable
                break
            u, v = pair
            assert v in free[u]
            assert graph.degree(u) == max(map(graph.degree, joinable))
            assert graph.degree(v) == max(map(graph.degree, free[u]))
            graph.add_edge(u, v)


@pytest.mark.parametrize("name", [real_graphs.URV, real_graphs.FACEBOOK])
def test_it_stays_within_a_hundredth_of_the_lower_bound(name):
    graph, rng = real_graphs.load(name), np.random.default_rng(0)
    for k in range(2, 9):
        bound = brute.lower_bound(graph.degrees, k)
        for _ in range(5):
            added = (
                Algorithm1(k).protect(graph.renumbered(rng.permutation(graph.n)), rng).m - graph.m
            )
            assert bound <= added <= 1.01 * bound


def test_k_out_of_range_gives_the_range():
    with pytest.raises(simframe.InputError, match="from 2 to 16"):
        simframe.defend(nx.karate_club_graph(), "algorithm1", k=17)
