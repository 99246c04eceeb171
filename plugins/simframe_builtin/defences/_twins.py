"""An answer that always exists: groups of k + ell twins, who have the same neighbours.

A set of ell vertices leaves k twins in every group, and cannot tell them apart. From ell=3 on,
answers need so much of this structure that changing one edge at a time rarely finds one.
"""

import numpy as np

from simframe import Graph, kernel
from simframe_builtin._types import Array

_ROUNDS = 100
_TRIES = 100  # for each vertex in a round


def blow_up(graph: Graph, size: int, rng: np.random.Generator) -> Array:
    """The adjacency in which two groups, or one, are joined completely if any edge joins them."""
    count = graph.n // size
    group = np.arange(graph.n) % count
    sizes = np.bincount(group)
    pairs = np.outer(sizes, sizes) - np.diag(sizes * (sizes + 1) // 2)
    links = np.zeros((count, count), np.int64)  # the edges between two groups, above the diagonal
    np.add.at(links, tuple(np.sort(group[graph.edges]).T), 1)
    for done in range(_ROUNDS):
        swaps = rng.integers(graph.n, size=(_TRIES * graph.n, 2))
        slack = 0.1 * size**2 * (1 - done / _ROUNDS) * rng.exponential(size=len(swaps))
        _regroup(graph.indptr, graph.indices, group, pairs, links, swaps, slack)
    joined: Array = (links + links.T > 0)[np.ix_(group, group)]
    np.fill_diagonal(joined, False)
    return joined


@kernel
def _regroup(
    indptr: Array,
    indices: Array,
    group: Array,
    pairs: Array,
    links: Array,
    swaps: Array,
    slack: Array,
) -> None:
    for (u, v), allowed in zip(swaps, slack):
        one, other = group[u], group[v]
        change = _move(indptr, indices, group, pairs, links, u, other)
        change += _move(indptr, indices, group, pairs, links, v, one)
        if change > allowed:
            _move(indptr, indices, group, pairs, links, v, other)
            _move(indptr, indices, group, pairs, links, u, one)


@kernel
def _move(
    indptr: Array, indices: Array, group: Array, pairs: Array, links: Array, v: int, to: int
) -> float:
    """Put `v` in another group. A block is nearly paid for in full by its first edge."""
    change = 0.0
    for w in indices[indptr[v] : indptr[v + 1]]:
        for own, step in ((group[v], -1), (to, 1)):
            a, b = min(own, group[w]), max(own, group[w])
            change += pairs[a, b] / (links[a, b] + 0.5)
            links[a, b] += step
            change -= pairs[a, b] / (links[a, b] + 0.5)
    group[v] = to
    return change / 2
