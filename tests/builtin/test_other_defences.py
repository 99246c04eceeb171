import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simframe
from simframe import Graph, InputError
from simframe_builtin.defences.k_match import KMatch, copy_edges
from simframe_builtin.defences.odd_cycle import OddCycle, _next_edge
from simframe_builtin.defences.random_perturbation import RandomPerturbation
from tests import brute, real_graphs
from tests.strategies import graphs


@given(graphs(), st.sampled_from(["flip", "replace"]), st.floats(0, 1))
def test_perturbation_makes_exactly_the_changes_asked_for(graph, mode, share):
    m, pairs = graph.number_of_edges(), len(graph) * (len(graph) - 1) // 2
    count = int(share * (pairs if mode == "flip" else min(m, pairs - m)))
    released = simframe.defend(graph, "random_perturbation", flips=count, mode=mode, seed=0)
    changed = brute.edge_set(graph) ^ brute.edge_set(released)
    assert len(changed) == (count if mode == "flip" else 2 * count)
    assert mode == "flip" or released.number_of_edges() == m


def test_flips_are_uniform():
    graph, rng = nx.path_graph(5), np.random.default_rng(0)
    fast, defence = Graph.from_networkx(graph), RandomPerturbation(flips=1)
    releases = (defence.protect(fast, rng).to_networkx() for _ in range(2000))
    counts = Counter(edge for r in releases for edge in brute.edge_set(graph) ^ brute.edge_set(r))
    assert len(counts) == 10
    assert 150 < min(counts.values()) <= max(counts.values()) < 250


def test_too_many_flips_give_the_range():
    with pytest.raises(InputError, match="from 0 to 3 pairs"):
        simframe.defend(nx.path_graph(3), "random_perturbation", flips=4)


@given(graphs(5, 40), st.integers(2, 5))
def test_k_match_gives_a_symmetric_supergraph(graph, k):
    fast, shift = KMatch(k, effort=0.2).protect(
        Graph.from_networkx(graph), np.random.default_rng(0)
    )
    released = fast.to_networkx()
    assert brute.edge_set(graph) <= brute.edge_set(released)
    assert all(released.has_edge(shift[u], shift[v]) for u, v in released.edges)
    assert {
        len(orbit) for orbit in nx.connected_components(nx.Graph(enumerate(shift.tolist())))
    } == {k}
    assert len(released) - len(graph) < k
    assert released.number_of_edges() <= k * graph.number_of_edges()


@pytest.mark.parametrize("k", [2, 3, 5])
def test_k_match_is_clearly_cheaper_than_a_random_alignment(k):
    graph, rng = real_graphs.load(real_graphs.URV), np.random.default_rng(0)
    padded = graph.edited(new_vertices=-graph.n % k)
    at_random = copy_edges(padded, rng.permutation(padded.n).reshape(-1, k))[0].m - graph.m
    assert KMatch(k).protect(graph, rng)[0].m - graph.m < 0.8 * at_random


def test_no_trial_beats_k_match_even_where_the_sybils_are_found():
    frame = simframe.simulate(
        nx.empty_graph(300), "robust", "k_match", trials=10, options={"defence.effort": 0}
    )
    assert 0 < frame.success_probability.max() <= 0.5


def test_odd_cycle_on_the_atlas_connected_or_not():
    rng = np.random.default_rng(0)
    for graph in brute.atlas(3):
        released = OddCycle().protect(Graph.from_networkx(graph), rng).to_networkx()
        assert not brute.vulnerable(released, 2, 1, "distance")
        assert brute.edge_set(graph) <= brute.edge_set(released)
        if not brute.vulnerable(graph, 2, 1, "distance"):
            assert brute.edge_set(graph) == brute.edge_set(released)


def test_odd_cycle_closes_odd_cycles():
    for n in (4, 6, 8, 10):
        ring = Graph.from_networkx(nx.cycle_graph(n))
        first = _next_edge(ring.indptr, ring.indices, 0, n)
        assert first[0] == 0
        assert nx.shortest_path_length(nx.cycle_graph(n), *first[1:]) == 2


def test_odd_cycle_on_urv():
    released = simframe.defend(real_graphs.load(real_graphs.URV), "odd_cycle", seed=0)
    for v in itertools.islice(released, 0, None, 10):
        assert brute.level(released, {v}, "distance") >= 2


def test_odd_cycle_says_why_two_vertices_cannot_hide():
    with pytest.raises(InputError, match="2 vertices"):
        simframe.defend(nx.path_graph(2), "odd_cycle")
