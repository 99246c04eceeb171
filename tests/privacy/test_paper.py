"""The paper's figures and propositions, and a counterexample for each place where it is wrong."""

import itertools

import networkx as nx
import numpy as np
import pytest

import simframe
from simframe import Graph
from simframe_builtin.attacks._exact import recover
from simframe_builtin.attacks._planting import Secret
from simframe_builtin.defences import algorithm1
from simframe_builtin.defences.algorithm1 import Algorithm1
from simframe_builtin.defences.algorithm2 import Algorithm2
from tests import brute


def graph_of(n, edges):
    return nx.compose(nx.empty_graph(n), nx.Graph(edges))


def apply(defence, graph):
    """Without the host's shuffle, so that ties fall by number."""
    return defence.protect(Graph.from_networkx(graph), np.random.default_rng(0)).to_networkx()


def test_figure_of_the_active_attack():
    social = "AB BC CD DG CH BH HI IE EB AD HG"
    published = nx.Graph(f"{social} 12 13 23 24 14 1H 4G".split())
    sybils, labels = "3124", list(published)  # in the order of a path
    links = nx.to_numpy_array(published, list(sybils), dtype=bool)
    secret = Secret(links, np.array([published.degree(s) for s in sybils]), (0b0010, 0b1000))
    [guess] = recover(Graph.from_networkx(published), secret, 10**6)
    assert [{labels[v] for v in candidates} for candidates in guess] == [{"H"}, {"G"}]


def test_figure_of_two_transformations():
    g1 = nx.Graph([("v", "v1"), ("v", "v2"), ("v", "v3")])
    g2, g3 = nx.Graph(["zv", "vx", "xz", "zy", "yv"]), nx.Graph(["vz", "zy", "yx", "xz"])
    assert simframe.verify(g1, g2, 2, 1, "distance")
    assert simframe.verify(g1, g3, 2, 1, "distance")
    assert simframe.anonymity(g3, 1, "distance") == 1
    # The caption calls G2 (2,1)-anonymous, but as drawn x has y alone at distance 2.
    assert simframe.anonymity(g2, 1, "distance") == brute.level(g2, "x", "distance") == 1


def test_figure_of_the_two_kinds_of_knowledge():
    graph = nx.Graph()
    nx.add_cycle(graph, ["v", "x4", "y4", "z1", "y1", "x1"])
    nx.add_cycle(graph, ["v", "x2", "y2", "z2", "y3", "x3"])
    assert simframe.antiresolving_level(graph, {"v"}, "distance") == 2
    assert simframe.antiresolving_level(graph, {"v"}) == 4


@pytest.mark.parametrize(
    ("edges", "added"),
    [([(0, 1), (0, 2), (0, 3), (0, 4)], 2), ([(0, 1), (1, 2), (2, 3), (3, 0), (4, 5)], 2)],
    ids=["lower bound", "upper bound"],
)
def test_figure_of_the_tight_bounds(edges, added):
    released = apply(Algorithm1(2, as_printed=True), nx.Graph(edges))
    assert released.number_of_edges() - len(edges) == added


def test_complete_and_empty_graphs():
    for graph, ell in itertools.product((nx.complete_graph(6), nx.empty_graph(6)), range(1, 6)):
        assert simframe.anonymity(graph, ell) == 6 - ell


def test_propositions_on_k1_anonymity():
    cases = set()
    for graph in brute.atlas(2):
        n, degrees = len(graph), [d for _, d in graph.degree]
        if set(degrees) in ({0}, {n - 1}):
            continue
        rest = [d for _, d in graph.subgraph(v for v in graph if 0 < degrees[v] < n - 1).degree]
        if n - 1 in degrees:
            case, expected = "dominant", min(min(degrees), len(rest) - max(rest) - 1)
        elif 0 in degrees:
            case, expected = "isolated", min(min(rest), n - max(degrees) - 1)
        else:
            case, expected = "neither", min(min(degrees), n - max(degrees) - 1)
        assert simframe.anonymity(graph, 1) == expected <= (n - 1) // 2
        cases.add(case)
    assert len(cases) == 3


def test_bounds_on_added_and_removed_edges(monkeypatch):
    lower_high, halfway = algorithm1._lower_high, []

    def watched(draft, *rest):
        halfway.append(draft.degrees.tolist())
        lower_high(draft, *rest)

    monkeypatch.setattr(algorithm1, "_lower_high", watched)
    removals = 0
    for graph in brute.atlas(5):
        n, degrees = len(graph), [d for _, d in graph.degree]
        for k in range(2, (n - 1) // 2 + 1):
            released = apply(Algorithm1(k, as_printed=True), graph)
            added = (sum(halfway[-1]) - sum(degrees)) // 2
            removed = sum(halfway[-1]) // 2 - released.number_of_edges()
            missing = sum(k - d for d in degrees if 1 <= d < k)
            # A vertex that the additions made dominant has left H.
            high = [now for d, now in zip(degrees, halfway[-1]) if n - k - 1 < d and now < n - 1]
            excess = sum(k - (n - d - 1) for d in high)
            assert (missing + 1) // 2 <= added <= missing
            assert (excess + 1) // 2 <= removed <= excess
            removals += removed
    assert removals


def test_algorithm1_consults_a_set_that_is_empty_by_then():
    graph = graph_of(5, [(1, 3), (2, 3), (3, 4)])
    assert brute.still_vulnerable(graph, apply(Algorithm1(2, as_printed=True), graph), 2, 1)
    assert not brute.still_vulnerable(graph, apply(Algorithm1(2), graph), 2, 1)


def test_algorithm1_can_overshoot():
    graph = graph_of(7, [(0, 1), (2, 3), (4, 5)])
    outcomes = set()
    for numbers in itertools.islice(itertools.permutations(range(7)), 0, None, 25):
        shuffled = graph_of(7, nx.relabel_nodes(graph, dict(enumerate(numbers))).edges)
        released = apply(Algorithm1(3, as_printed=True), shuffled)
        outcomes.add(
            max(
                (released.degree(v) for (v,) in brute.still_vulnerable(shuffled, released, 3, 1)),
                default=0,
            )
        )
        assert not brute.still_vulnerable(shuffled, apply(Algorithm1(3), shuffled), 3, 1)
    assert max(outcomes) > 3


def test_algorithm1_prefers_isolated_partners():
    graph = graph_of(9, [*nx.cycle_graph(7).edges, (0, 7)])
    assert brute.vulnerable(apply(Algorithm1(2, as_printed=True), graph), 2, 1) == {frozenset({8})}
    assert not brute.vulnerable(apply(Algorithm1(2), graph), 2, 1)


def test_algorithm2_must_start_before_any_set_is_repaired():
    """The printed loop runs only once some set has been repaired, so it would return its input."""
    graph = nx.path_graph(4)
    assert not simframe.verify(graph, graph, 2, 2)
    assert apply(Algorithm2(as_printed=True), graph).number_of_edges() > 3


def test_algorithm2_gets_stuck():
    path, karate = nx.path_graph(4), nx.karate_club_graph()
    assert brute.still_vulnerable(path, apply(Algorithm2(as_printed=True), path), 2, 2)
    released = apply(Algorithm2(as_printed=True), karate)
    assert released.number_of_edges() - 78 == 97
    assert len(brute.still_vulnerable(karate, released, 2, 2)) == 24


def test_algorithm2_scores_an_ordered_pair():
    graph = nx.path_graph(5)
    sets = brute.vulnerable(graph, 2, 2)

    def score(u, v):
        return sum(u in s and {v} in brute.classes(graph, s) for s in sets)

    assert any(score(u, v) != score(v, u) for u, v in nx.non_edges(graph))


def test_algorithm2_protects_adjacency_and_not_distance():
    graph = nx.path_graph(12)
    released = apply(Algorithm2(), graph)
    assert simframe.verify(graph, released, 2, 2)
    assert not simframe.verify(graph, released, 2, 2, "distance")


def test_a_useless_edge_repairs_nothing_and_not_everything():
    before = graph_of(7, [(0, 1), (2, 3), (3, 4), (4, 5), (5, 2)])
    after = graph_of(7, [*before.edges, (2, 4)])
    assert brute.vulnerable(before, 2, 1) == brute.vulnerable(after, 2, 1) != set()


def test_the_theorem_that_limits_the_cross_check_is_false():
    before, after = nx.empty_graph(4), graph_of(4, [(2, 3)])
    assert (brute.level(before, {1, 3}), brute.level(after, {1, 3})) == (2, 1)
    assert {0} in brute.classes(after, {1, 3})  # w=1 is far from 2 and 3, and x=0 is alone
    assert {0} not in brute.classes(after, {3})  # yet not without w, as the theorem concludes


def test_the_first_proposition_needs_no_dominant_vertex():
    wheel = nx.wheel_graph(7)
    degrees = [d for _, d in wheel.degree]
    assert (min(min(degrees), 7 - max(degrees) - 1), simframe.anonymity(wheel, 1)) == (0, 3)
