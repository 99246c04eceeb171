import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simframe
from simframe import Graph, InputError
from simframe.privacy.exposure import exposures
from tests import brute, real_graphs
from tests.strategies import graphs, knowledge


def agree(graph, ell, knowledge, ks):
    fast, levels = Graph.from_networkx(graph), brute.levels(graph, ell, knowledge)
    assert simframe.anonymity(fast, ell, knowledge) == min(levels.values())
    for k in ks:
        expected = {s for s, level in levels.items() if level < k}
        listed = list(simframe.vulnerable_sets(fast, k, ell, knowledge))
        assert set(listed) == expected
        assert (
            len(listed) == simframe.count_vulnerable_sets(fast, k, ell, knowledge) == len(expected)
        )


@pytest.mark.parametrize("knowledge", ["adjacency", "distance"])
@pytest.mark.parametrize("ell", [1, 2, 3])
def test_sets_and_anonymity_on_the_atlas(ell, knowledge):
    for graph in brute.atlas(2):
        agree(graph, ell, knowledge, (2, 3))


@pytest.mark.parametrize("knowledge", ["adjacency", "distance"])
def test_levels_antidimension_and_verify_on_the_atlas(knowledge):
    for graph, other in itertools.pairwise(brute.atlas(2)):
        fast, levels = Graph.from_networkx(graph), brute.levels(graph, 6, knowledge)
        for members in list(levels)[::17]:
            assert simframe.antiresolving_level(fast, members, knowledge) == levels[members]
        for k in (1, 2, 3, 4):
            sizes = [len(s) for s, level in levels.items() if level == k]
            assert simframe.antidimension(fast, k, knowledge) == min(sizes, default=None)
        left = brute.still_vulnerable(graph, other, 2, 3, knowledge)
        for ell in (1, 2, 3):
            holds = all(len(s) > ell for s in left)
            assert simframe.verify(fast, other, 2, ell, knowledge).holds == holds


@given(graphs(), st.integers(1, 6), st.integers(1, 12), knowledge)
def test_sets_and_anonymity_on_random_graphs(graph, ell, k, knowledge):
    agree(nx.relabel_nodes(graph, lambda v: f"user {v}"), ell, knowledge, [k])


@given(graphs(most=9), st.integers(1, 9), knowledge)
def test_antidimension_on_random_graphs(graph, k, knowledge):
    sizes = [len(s) for s, level in brute.levels(graph, 9, knowledge).items() if level == k]
    assert simframe.antidimension(graph, k, knowledge) == min(sizes, default=None)


@given(graphs(1, 9), graphs(1, 9), st.integers(1, 5), st.integers(1, 3), knowledge, st.data())
def test_verify_with_vertex_sets_that_differ(before, after, k, ell, knowledge, data):
    after = nx.relabel_nodes(after, dict(enumerate(data.draw(st.permutations(range(10))))))
    left = brute.still_vulnerable(before, after, k, ell, knowledge)
    verdict = simframe.verify(before, after, k, ell, knowledge)
    assert bool(verdict) == (not left)
    assert verdict.witness in (left or [None])


@given(graphs(), st.integers(2, 4), st.integers(1, 2), knowledge)
def test_exposed_users_are_those_in_small_classes(graph, k, ell, knowledge):
    sets = [sorted(s) for s in brute.vulnerable(graph, k, ell, knowledge)]
    small = [c for s in sets for c in brute.classes(graph, s, knowledge) if len(c) < k]
    sizes = {v: [len(c) for c in small if v in c] for v in graph}
    found, _ = exposures(Graph.from_networkx(graph), sets, k, knowledge)
    assert {e.user: (e.candidates, e.sets) for e in found} == {
        v: (min(s), len(s)) for v, s in sizes.items() if s
    }


def test_anonymity_above_two_at_two_sybils():
    for size in (4, 5, 7):
        graph = nx.lexicographic_product(nx.path_graph(4), nx.empty_graph(size))
        assert simframe.anonymity(graph, 2) == min(brute.levels(graph, 2).values()) > 1


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        (real_graphs.URV, [151, 608, 199_913, 313_111]),
        (real_graphs.COLLEGE, [394, 1_083, 868_987, 1_215_245]),
        (real_graphs.FACEBOOK, [75, 654, 1_246_156, 1_723_735]),
        (real_graphs.ENRON, [11_211, 28_839, 356_832_232, 446_526_228]),
        (real_graphs.GOWALLA, [49_452, 142_422, 8_691_427_170, 12_687_210_594]),
    ],
)
def test_reference_counts(name, counts):
    graph = real_graphs.load(name)
    cases = (2, 1), (8, 1), (2, 2), (3, 2)
    assert [simframe.count_vulnerable_sets(graph, k, ell) for k, ell in cases] == counts


@pytest.mark.parametrize(
    ("work", "option"),
    [
        (lambda: simframe.count_vulnerable_sets(nx.cycle_graph(900), 2, 8), "max_minutes"),
        (lambda: simframe.count_vulnerable_sets(nx.cycle_graph(2000), 2, 1500), "max_minutes"),
        (lambda: simframe.count_vulnerable_sets(Graph(10**5), 2, 2, "distance"), "max_gb"),
        (lambda: simframe.antidimension(nx.complete_graph(60), 2), "max_minutes"),
        (
            lambda: simframe.count_vulnerable_sets(nx.cycle_graph(9), 2, 3, max_minutes=1e-12),
            "max_minutes",
        ),
    ],
)
def test_too_much_work_is_refused_with_the_estimate(work, option):
    with pytest.raises(InputError, match=f"would need about .*{option}"):
        work()


def test_an_early_answer_is_given_though_the_whole_search_would_be_refused():
    graph = nx.path_graph(900)
    assert simframe.anonymity(graph, 8) == simframe.antidimension(graph, 1) == 1
    assert next(simframe.vulnerable_sets(graph, 2, 8)) == {0}


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        (lambda g: simframe.antiresolving_level(g, []), "at least one vertex"),
        (lambda g: simframe.antiresolving_level(g, g), "leave at least one out"),
        (lambda g: simframe.antiresolving_level(g, ["x"]), "not a vertex"),
        (lambda g: simframe.anonymity(g, 0), "at least 1"),
        (lambda g: simframe.anonymity(nx.empty_graph(1), 1), "at least 2 vertices"),
        (lambda g: simframe.vulnerable_sets(g, 2, 1, "distanse"), "Did you mean 'distance'"),
        (lambda g: simframe.anonymity("net.csv", 1), "read_graph"),
    ],
)
def test_a_request_with_no_answer_says_why(request_, cause):
    with pytest.raises(InputError, match=cause):
        request_(nx.path_graph(3))
