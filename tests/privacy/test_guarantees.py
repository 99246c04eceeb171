import networkx as nx
import pytest

from simframe import Anonymity, Automorphism, Graph

RING = Graph.from_networkx(nx.cycle_graph(6))


@pytest.mark.parametrize(
    ("k", "evidence", "reason"),
    [
        (3, [2, 3, 4, 5, 0, 1], ""),
        (2, [2, 3, 4, 5, 0, 1], "orbit"),
        (2, [0, 5, 4, 3, 2, 1], "orbit"),
        (6, [3, 4, 5, 0, 1, 2], "orbit"),
        (2, [1, 0, 3, 2, 5, 4], "edges"),
        (2, [1, 1, 3, 2, 5, 4], "permutation"),
        (2, None, "permutation"),
    ],
)
def test_automorphism(k, evidence, reason):
    verdict = Automorphism(k).check(RING, RING, evidence)
    assert bool(verdict) == (not reason)
    assert reason in verdict.reason


def test_anonymity():
    assert Anonymity(2, 1).check(RING, RING)
    assert Anonymity(2, 1, "distance").check(RING, RING).witness == {0}
