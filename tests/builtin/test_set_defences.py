"""algorithm2 and min_edit, and the table of costs that they share."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import simframe
from simframe import Graph, InputError
from simframe_builtin.defences import _costs, _sets
from simframe_builtin.defences.algorithm2 import Algorithm2
from simframe_builtin.defences.min_edit import MinEdit
from tests import brute, real_graphs
from tests.strategies import graphs

pytestmark = pytest.mark.filterwarnings("ignore:min_edit found no answer")
EMBEDDED = {
    "florentine": nx.florentine_families_graph,
    "karate": nx.karate_club_graph,
    "les_miserables": nx.les_miserables_graph,
}


def load(name):
    return EMBEDDED[name]() if name in EMBEDDED else real_graphs.load(name).to_networkx()


def protect(defence, graph):
    graph = nx.convert_node_labels_to_integers(graph)
    released = defence.protect(Graph.from_networkx(graph), np.random.default_rng(0)).to_networkx()
    assert not brute.still_vulnerable(graph, released, defence.guarantee.k, defence.ell)
    assert brute.edge_set(graph) <= brute.edge_set(released)
    return released


@settings(max_examples=40)
@given(graphs(5, 8), st.integers(2, 3), st.integers(2, 3), st.randoms(use_true_random=True))
def test_the_table_of_costs_agrees_with_recounting(graph, k, ell, random):
    n = len(graph)
    sets = _sets.vulnerable_in(Graph.from_networkx(graph), k, ell)
    members = [frozenset(row) - {n} for row in sets.members.tolist()]
    assert sorted(members, key=sorted) == sorted(brute.vulnerable(graph, k, ell), key=sorted)
    weights = [random.randint(1, 9) for _ in members]
    costs, pairs = _costs.costs_of(sets, np.array(weights)), list(itertools.combinations(graph, 2))

    def penalties():
        return [sum(max(0, k - len(c)) for c in brute.classes(graph, s)) for s in members]

    for u, v in random.choices(pairs, k=8):
        foreseen, before = _costs.cost(costs, u, v), penalties()
        (graph.remove_edge if graph.has_edge(u, v) else graph.add_edge)(u, v)
        _costs.toggle(sets, costs, u, v)
        after = penalties()
        assert foreseen == np.dot(weights, after) - np.dot(weights, before)
        assert sorted(costs.open[: costs.opened[0]]) == np.flatnonzero(after).tolist()


def pseudocode(graph, ell):
    """Algorithm 2 with its loop condition and score mended."""
    sets = brute.vulnerable(graph, 2, ell)

    def score(edge):
        return sum(
            u in s and {v} in brute.classes(graph, s) for s in sets for u, v in (edge, edge[::-1])
        )

    pairs = [e for e in itertools.combinations(graph, 2) if not graph.has_edge(*e)]
    candidates = sorted(
        (e for e in pairs if any(len(s & set(e)) == 1 for s in sets)), key=score, reverse=True
    )
    while left := sets & brute.vulnerable(graph, 2, ell):
        for edge in candidates:
            larger = nx.compose(graph, nx.Graph([edge]))
            if sets & brute.vulnerable(larger, 2, ell) <= left:
                graph = larger
                candidates.remove(edge)
                break
        else:
            break
    return graph


@settings(max_examples=40)
@given(graphs(5, 8), st.integers(2, 3))
def test_as_printed_is_the_pseudocode(graph, ell):
    released = Algorithm2(ell, as_printed=True).protect(Graph.from_networkx(graph), None)
    assert brute.edge_set(released.to_networkx()) == brute.edge_set(pseudocode(graph, ell))


@pytest.mark.parametrize("ell", [2, 3])
@pytest.mark.parametrize(
    "make", [Algorithm2, lambda ell: MinEdit(ell=ell, effort=0.01)], ids=["algorithm2", "min_edit"]
)
def test_guarantee_on_the_atlas(make, ell):
    for graph in brute.atlas(ell + 2):
        protect(make(ell), graph)


def test_min_edit_for_one_sybil_on_the_atlas():
    for graph in brute.atlas(3):
        for k in range(2, min(5, len(graph))):
            protect(MinEdit(k, 1), graph)


@settings(max_examples=60)
@given(graphs(7, 14), st.integers(2, 4), st.integers(1, 3))
def test_min_edit_on_random_graphs(graph, k, ell):
    protect(MinEdit(k, ell, effort=0.01), graph)


@pytest.mark.parametrize("defence", [Algorithm2(3), MinEdit(2, 3, effort=0.05)])
def test_karate_against_three_sybils_is_far_from_complete(defence):
    assert nx.density(protect(defence, load("karate"))) < 0.6


@pytest.mark.parametrize("name", ["karate", "dolphins.gml"])
def test_min_edit_with_three_candidates(name):
    assert nx.density(protect(MinEdit(3, 2), load(name))) < 0.5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("florentine", 24),
        ("karate", 49),
        ("les_miserables", 141),
        ("dolphins.gml", 129),
        ("football.gml", 256),
    ],
)
def test_min_edit_beats_the_reference_within_its_cap(name, most):
    graph = load(name)
    released, largest = protect(MinEdit(), graph), max(d for _, d in graph.degree)
    assert released.number_of_edges() - graph.number_of_edges() <= most
    assert max(d for _, d in released.degree) <= max(1.5 * largest, largest + 4)


def test_min_edit_beats_the_reference_on_urv_even_at_low_effort():
    released = simframe.defend(real_graphs.load(real_graphs.URV), "min_edit", effort=0.05, seed=0)
    assert released.number_of_edges() - 5451 <= 10_891
    assert max(d for _, d in released.degree) <= 106


@pytest.mark.parametrize("name", [real_graphs.URV, real_graphs.COLLEGE, real_graphs.FACEBOOK])
def test_min_edit_meets_the_lower_bound_for_one_sybil(name):
    graph = real_graphs.load(name)
    for k in range(2, 9):
        released = MinEdit(k, 1).protect(graph, None)
        assert simframe.verify(graph, released, k, 1)
        assert released.m - graph.m == brute.lower_bound(graph.degrees, k)


def test_min_edit_splits_added_edges_to_meet_the_bound():
    # Served last, the two ends of a lone edge cannot be joined to each other.
    graph = nx.Graph(
        [(0, 1), *((hub, hub + 4) for hub in range(2, 6)), *itertools.combinations(range(2, 6), 2)]
    )
    for seed in range(30):
        assert simframe.defend(graph, "min_edit", ell=1, seed=seed).number_of_edges() == 11 + 3


def test_a_raised_cap_is_announced_and_a_given_cap_is_kept():
    hub = nx.Graph([*nx.star_graph(20).edges, (20, 21)])
    with pytest.raises(InputError, match="raise max_degree"):
        simframe.defend(hub, "min_edit", ell=1, max_degree=20)
    with pytest.warns(UserWarning, match="default cap on degrees, 6, and raised it"):
        protect(MinEdit(k=8, ell=1), nx.cycle_graph(30))


@pytest.mark.parametrize("name", ["algorithm2", "min_edit"])
def test_a_graph_with_nothing_to_repair_is_left_alone(name):
    for graph in (*map(nx.empty_graph, (0, 1, 4)), nx.complete_graph(5)):
        assert nx.utils.graphs_equal(simframe.defend(graph, name), graph)


@pytest.mark.parametrize("name", ["algorithm2", "min_edit"])
def test_what_cannot_be_done_says_why(name):
    with pytest.raises(InputError, match="k \\+ ell must be at most 3"):
        simframe.defend(nx.path_graph(3), name)
    with pytest.raises(InputError, match="max_gb"):
        simframe.defend(Graph(50_000, [(0, 1)]), name)
    with pytest.raises(InputError, match="max_minutes"):
        simframe.defend(nx.cycle_graph(500), name, ell=6)
