import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simframe import Graph, InputError
from simframe.csr import extends
from tests import brute
from tests.strategies import graphs


def same(graph, expected):
    rows = [graph.neighbours(v).tolist() for v in range(graph.n)]
    return rows == [sorted(expected[v]) for v in range(len(expected))]


@given(graphs(0), st.data())
def test_edits_agree_with_networkx(graph, data):
    extra = data.draw(st.integers(1, 3))
    vertex = st.integers(0, len(graph) + extra - 1)
    add, remove = (data.draw(st.lists(st.tuples(vertex, vertex))) for _ in range(2))
    original = Graph.from_networkx(graph)
    edited = original.edited(add=add, remove=remove, new_vertices=extra)
    expected = nx.compose(nx.empty_graph(len(graph) + extra), graph)
    expected.remove_edges_from(remove)
    expected.add_edges_from((u, v) for u, v in add if u != v)
    assert same(edited, expected)
    assert same(original, graph)
    untouched = brute.edge_set(expected.subgraph(graph)) == brute.edge_set(graph)
    assert extends(original.indptr, original.indices, edited.indptr, edited.indices) == untouched


@given(graphs(0), st.data())
def test_renumbering_agrees_with_networkx(graph, data):
    numbers = data.draw(st.permutations(range(len(graph))))
    expected = nx.relabel_nodes(graph, dict(enumerate(numbers)))
    assert same(Graph.from_networkx(graph).renumbered(numbers), expected)


def test_labels_survive_and_the_graph_is_simple():
    graph = Graph.from_networkx(nx.MultiDiGraph([("a", (1, 2)), ((1, 2), "a"), ("c", "c")]))
    back = pickle.loads(pickle.dumps(graph)).to_networkx()
    assert (list(back), list(back.edges)) == (["a", (1, 2), "c"], [("a", (1, 2))])


def test_it_is_immutable():
    graph = Graph(3, [(0, 1)]).edited(add=[(1, 2)])
    for array in (graph.degrees, graph.indptr, graph.indices, graph.neighbours(1)):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 2


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: Graph(2, [(0, 2)]),
        lambda: Graph(2, [(-1, 0)]),
        lambda: Graph(2, np.array([[0.0, 1.0]])),
        lambda: Graph(2, labels=["a"]),
        lambda: Graph(2).renumbered([0, 0]),
        lambda: Graph(2).renumbered([0, 2]),
        lambda: Graph(2).neighbours(-1),
    ],
)
def test_misuse_is_refused(misuse):
    with pytest.raises(InputError):
        misuse()
