import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from simframe import Graph, Trial
from simframe_builtin.metrics.anonymity import AdjacencyAnonymity, DistanceAnonymity
from simframe_builtin.metrics.loss import Loss
from simframe_builtin.metrics.reidentification import Reidentification
from simframe_builtin.metrics.utility import Utility
from tests import brute
from tests.strategies import graphs


def trial(before, after, guesses=()):
    return Trial(Graph.from_networkx(before), Graph.from_networkx(after), (0, 1), (2, 3), guesses)


def test_scores():
    path = nx.path_graph(6)
    guesses = [({2}, {3, 4}), ({2, 4, 5, 0}, {5})]
    assert Reidentification().measure(trial(path, path, guesses)) == {
        "reidentification_rate": (0.75 + 0.125) / 2,
        "success_probability": 0.5 / 2,
        "guesses": 2,
    }
    assert set(Reidentification().measure(trial(path, path)).values()) == {0}


@given(graphs(4, 7), graphs(7, 9))
def test_loss_and_anonymity_agree_with_the_definitions(before, after):
    old, new = brute.edge_set(before), brute.edge_set(after)
    loss = Loss().measure(trial(before, after))
    assert (loss["edges_added"], loss["edges_removed"]) == (len(new - old), len(old - new))
    assert loss["vertices_added"] == len(after) - len(before)
    if old:
        assert loss["edit_ratio"] == len(old ^ new) / len(old)
        assert loss["max_degree_ratio"] == max(d for _, d in after.degree) / max(
            d for _, d in before.degree
        )
    for metric, knowledge in ((AdjacencyAnonymity, "adjacency"), (DistanceAnonymity, "distance")):
        assert list(metric(3, 2).measure(trial(before, after)).values()) == [
            min(brute.levels(after, 2, knowledge).values()),
            len(brute.vulnerable(after, 3, 2, knowledge)),
            brute.level(after, {0, 1}, knowledge),
        ]


@settings(max_examples=30)
@given(graphs(4, 20))
def test_utility_shows_no_loss_when_nothing_changed(graph):
    for name, value in Utility().measure(trial(graph, graph)).items():
        assert value == (1 if name in ("community_agreement", "central_overlap") else 0), name


def mean_path(graph):
    return np.mean([d for _, row in nx.shortest_path_length(graph) for d in row.values() if d])


def mutual_information(first, second):
    n = sum(map(len, first))

    def entropy(parts):
        return -sum(len(part) / n * math.log(len(part) / n) for part in parts if part)

    total = entropy(first) + entropy(second)
    return 2 * (total - entropy(a & b for a in first for b in second)) / total


@pytest.mark.parametrize("seed", range(5))
def test_utility_agrees_with_networkx(seed):
    # Communities so plain that every Louvain finds the same ones.
    before = nx.random_partition_graph([14, 12, 10], 0.8, 0.02, seed=seed)
    after = nx.random_partition_graph([9, 9, 9, 9], 0.9, 0.01, seed=seed + 9)
    both = before, after
    degrees = [sorted(d for _, d in graph.degree) for graph in both]
    central = [
        {v for v, _ in Counter(nx.pagerank(g, tol=1e-12, max_iter=999)).most_common(4)}
        for g in both
    ]
    measures = {
        "clustering": nx.transitivity,
        "assortativity": nx.degree_assortativity_coefficient,
        "path_length": mean_path,
        "components": nx.number_connected_components,
    }
    assert Utility(sources=36).measure(trial(before, after)) == pytest.approx(
        {f"{name}_change": measure(after) - measure(before) for name, measure in measures.items()}
        | {
            "degree_distance": np.mean(np.abs(np.subtract(*degrees))),
            "community_agreement": mutual_information(
                *(nx.community.louvain_communities(g, seed=0) for g in both)
            ),
            "central_overlap": len(central[0] & central[1]) / 4,
        }
    )
