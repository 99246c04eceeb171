import itertools

import networkx as nx
from hypothesis import strategies as st


@st.composite
def graphs(draw, least=2, most=11):
    """Graphs of every density, empty and complete included."""
    n, density = draw(st.integers(least, most)), draw(st.integers(0, 10))
    random = draw(st.randoms(use_true_random=True))
    graph = nx.empty_graph(n)
    graph.add_edges_from(
        e for e in itertools.combinations(graph, 2) if random.random() < density / 10
    )
    return graph


knowledge = st.sampled_from(["adjacency", "distance"])
