"""A graph with a few edits on top, for defences that decide one edge at a time."""

from collections import defaultdict

import numpy as np

from simframe import Graph
from simframe_builtin._types import Array


def is_vulnerable(degrees: Array, n: int, k: int) -> Array:
    """Whether a vertex of each degree is a vulnerable set on its own."""
    smaller_class = np.minimum(degrees, n - 1 - degrees)
    return (smaller_class > 0) & (smaller_class < k)  # type: ignore[no-any-return]


class Draft:
    """`degrees` and `row` reflect the edits so far; `finish` makes them a `Graph`."""

    def __init__(self, graph: Graph) -> None:
        self.n = graph.n
        self.degrees = graph.degrees.copy()
        self._graph = graph
        self._toggled: dict[int, set[int]] = defaultdict(set)

    def row(self, u: int) -> Array:
        """Whether each vertex is adjacent to `u`."""
        row = np.zeros(self.n, bool)
        row[self._graph.neighbours(u)] = True
        if toggled := self._toggled.get(u):
            row[list(toggled)] ^= True
        return row

    def partners(self, u: int, step: int) -> Array:
        """Whether toggling each vertex with `u` would change their degrees by `step`, 1 or -1."""
        partners = self.row(u) if step < 0 else ~self.row(u)
        partners[u] = False
        return partners

    def toggle(self, u: int, v: int, step: int) -> None:
        """Add the edge if `step` is 1, and remove it if -1."""
        for a, b in ((u, v), (v, u)):
            self._toggled[a] ^= {b}
            self.degrees[a] += step

    def finish(self) -> Graph:
        pairs = [(u, v) for u, others in self._toggled.items() for v in others if u < v]
        if not pairs:
            return self._graph
        removed = {pair for pair in pairs if self._graph.has_edge(*pair)}
        return self._graph.edited(add=[p for p in pairs if p not in removed], remove=removed)
