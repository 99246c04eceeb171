import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import simframe
from simframe.testing import check_defence
from simframe_k_degree import DegreeAnonymity, KDegree, target_degrees


@pytest.mark.parametrize("k", [2, 5])
def test_contract(k):
    check_defence(KDegree(k))


def test_every_small_graph_becomes_anonymous_by_additions_alone():
    for graph in nx.graph_atlas_g()[2:209]:
        for k in range(2, len(graph) + 1):
            released = simframe.defend(graph, KDegree(k), seed=0)
            assert min(Counter(d for _, d in released.degree).values()) >= k
            assert all(released.has_edge(*edge) for edge in graph.edges)


def test_targets_are_the_cheapest():
    rng = np.random.default_rng(0)
    for k in (2, 3) * 10:
        degrees = rng.integers(5, size=6)
        options = itertools.product(*(range(degree, 5) for degree in degrees))
        cheapest = min(sum(t) for t in options if min(Counter(t).values()) >= k)
        assert target_degrees(degrees, k).sum() == cheapest


def test_the_guarantee_can_fail():
    star = simframe.Graph.from_networkx(nx.star_graph(3))
    assert "degree 3" in DegreeAnonymity(2).check(star, star, None).reason


def test_k_above_n_is_refused():
    with pytest.raises(simframe.InputError, match="from 2 to 3"):
        simframe.defend(nx.path_graph(3), KDegree(4))
