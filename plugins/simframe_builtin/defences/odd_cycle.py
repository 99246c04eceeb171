"""The method of Mauw, Trujillo-Rasua and Xuan (2016), which Algorithm 1 sets out to beat."""

from dataclasses import dataclass

import numpy as np

from simframe import Anonymity, Graph, InputError, Limits, kernel, progress
from simframe_builtin._types import Array
from simframe_builtin.defences._draft import Draft

_BLOCK = 256


@dataclass(frozen=True)
class OddCycle:
    """Close odd cycles until no user is alone at any distance from a vertex.

    It gives (2,1) distance anonymity, so it resists one sybil. A component that is too small to
    hide anyone is first joined to the largest.

    max_minutes: work estimated above this is refused.
    """

    max_minutes: float = Limits.max_minutes

    def __post_init__(self) -> None:
        Limits(self.max_minutes)

    @property
    def guarantee(self) -> Anonymity:
        return Anonymity(2, 1, "distance", Limits(self.max_minutes))

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        n = graph.n
        if n == 2:
            raise InputError(
                "odd_cycle: with 2 vertices each singles out the other, whatever the edges"
            )
        Limits(self.max_minutes).require(
            f"odd_cycle on {n:,} vertices", steps=4 * n * (2 * graph.m + 4 * n)
        )
        graph = _close_ends(_join_tiny_components(graph, rng), rng)
        # A new edge can spoil a vertex that was fine, so go round until n in a row are.
        v = fine = 0
        with progress("odd_cycle", 3 * n) as advance:
            while fine < n:
                passed, a, b = _next_edge(graph.indptr, graph.indices, v, min(_BLOCK, n - fine))
                v, fine = (v + passed) % n, fine + passed
                advance(passed)
                if a >= 0:
                    graph, fine = graph.edited(add=[(a, b)]), 0
        return graph


def _join_tiny_components(graph: Graph, rng: np.random.Generator) -> Graph:
    """No cycle fits in a lone edge, and a lone vertex may be the only one out of reach."""
    from scipy.sparse.csgraph import connected_components

    count, component = connected_components(graph.to_scipy(), directed=False)
    if count < 2:
        return graph
    _, firsts, sizes = np.unique(component, return_index=True, return_counts=True)
    largest = sizes.argmax()
    tiny = [c for c in np.flatnonzero(sizes <= 2) if c != largest and 2 in (sizes[c], count)]
    if sizes[largest] == 2 and not tiny:
        tiny = [sizes.argmin()]
    hosts = np.flatnonzero(component == largest)
    joined = graph.edited(add=[(firsts[c], rng.choice(hosts)) for c in tiny])
    return _join_tiny_components(joined, rng) if tiny else graph


def _close_ends(graph: Graph, rng: np.random.Generator) -> Graph:
    """Join each vertex of degree 1 to one that is two steps away: another such, if there is one."""
    draft = Draft(graph)
    for v in np.flatnonzero(graph.degrees == 1).tolist():
        if draft.degrees[v] == 1:
            beyond = graph.neighbours(int(graph.neighbours(v)[0]))
            beyond = beyond[beyond != v]
            ends = beyond[draft.degrees[beyond] == 1]
            draft.toggle(v, int(rng.choice(ends if len(ends) else beyond)), 1)
    return draft.finish()


@kernel
def _next_edge(indptr: Array, indices: Array, first: int, count: int) -> tuple[int, int, int]:
    """How many vertices from `first` on have no layer of one, and the edge for the next, or -1."""
    n = len(indptr) - 1
    parent, queue = np.empty(n, np.int32), np.empty(n, np.int32)
    for passed in range(count):
        parent[:] = -1
        queue[0] = parent[(first + passed) % n] = (first + passed) % n
        start, end, depth, lowest, highest = 0, 1, 0, 0, 0
        while True:
            reached = end
            for v in queue[start:end]:
                if reached == n:
                    break
                for w in indices[indptr[v] : indptr[v + 1]]:
                    if parent[np.uint32(w)] < 0:
                        parent[w], queue[reached] = v, w
                        reached += 1
            if reached == end:
                break
            start, end, depth = end, reached, depth + 1
            if end - start == 1:
                lowest, highest = lowest or depth, depth
        if highest:
            near = lowest - 1 if (highest - lowest) % 2 else lowest - 2
            a = b = queue[end - 1]
            for layer in range(depth, near, -1):
                b = a if layer == highest else b
                a = parent[a]
            return passed, a, b
    return count, -1, -1
