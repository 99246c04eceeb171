"""The graph that every part of simframe works on."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from simframe import csr
from simframe.compiled import Array
from simframe.errors import InputError, require_count

if TYPE_CHECKING:
    import networkx as nx

Edges = Array | Iterable[Sequence[int]]


class Graph:
    """An immutable, simple, undirected graph on the vertices 0..n-1.

    Repeated edges and self-loops are dropped. `labels` are the user's names for the vertices.

    >>> path = Graph(3, [(0, 1), (2, 1)])
    >>> path.degrees.tolist(), path.edited(add=[(0, 2)]).m
    ([1, 2, 1], 3)
    """

    __slots__ = ("_degrees", "_indices", "_indptr", "_labels")

    def __init__(self, n: int, edges: Edges = (), labels: Sequence[Hashable] | None = None) -> None:
        require_count("the number of vertices", n, 0, 2**31 - 1)
        if labels is not None and len(labels) != n:
            raise InputError(f"{len(labels)} labels were given for {n} vertices")
        self._adopt(*csr.from_arcs(n, _arcs(edges, n)), labels)

    def _adopt(self, indptr: Array, indices: Array, labels: Sequence[Hashable] | None) -> None:
        self._indptr, self._indices, self._labels = indptr, indices, labels
        self._degrees: Array = indptr[1:] - indptr[:-1]
        for array in (indptr, indices, self._degrees):
            array.setflags(write=False)

    @staticmethod
    def _from_csr(indptr: Array, indices: Array, labels: Sequence[Hashable] | None = None) -> Graph:
        graph = Graph.__new__(Graph)
        graph._adopt(indptr, indices, labels)
        return graph

    @staticmethod
    def from_networkx(graph: nx.Graph) -> Graph:
        """Number the nodes in their own order, and remember them as labels."""
        labels = tuple(graph)
        number = {label: v for v, label in enumerate(labels)}
        return Graph(len(labels), [(number[u], number[v]) for u, v in graph.edges()], labels)

    def to_networkx(self) -> nx.Graph:
        """A new networkx graph whose nodes are the labels."""
        import networkx as nx

        labels = list(self.labels)
        graph = nx.Graph()
        graph.add_nodes_from(labels)
        graph.add_edges_from((labels[u], labels[v]) for u, v in self.edges.tolist())
        return graph

    def to_scipy(self) -> Any:
        """The adjacency matrix, as a new `scipy.sparse.csr_array`."""
        from scipy.sparse import csr_array

        parts = np.ones(2 * self.m), self._indices.copy(), self._indptr.astype(np.int32)
        return csr_array(parts, shape=(self.n, self.n))

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self._degrees)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self._indices) // 2

    @property
    def indptr(self) -> Array:
        """Where each vertex's neighbours start in `indices`."""
        return self._indptr

    @property
    def indices(self) -> Array:
        """The sorted neighbours of vertex 0, then of vertex 1, and so on."""
        return self._indices

    @property
    def degrees(self) -> Array:
        """The degree of each vertex."""
        return self._degrees

    @property
    def labels(self) -> Sequence[Hashable]:
        """The user's name for each vertex, or its number where there are none."""
        return range(self.n) if self._labels is None else self._labels

    @property
    def edges(self) -> Array:
        """One row (u, v) with u < v for each edge, in sorted order."""
        tails = np.repeat(np.arange(self.n), self._degrees)
        forward = tails < self._indices
        return np.column_stack((tails[forward], self._indices[forward]))

    def neighbours(self, v: int) -> Array:
        """The sorted neighbours of `v`."""
        if not 0 <= v < len(self._degrees):
            raise InputError(f"there is no vertex {v}: they run from 0 to {self.n - 1}")
        return self._indices[self._indptr[v] : self._indptr[v + 1]]

    def has_edge(self, u: int, v: int) -> bool:
        """Whether `u` and `v` are adjacent."""
        row = self.neighbours(u)
        place = row.searchsorted(v)
        return bool(place < len(row) and row[place] == v)

    def edited(self, *, add: Edges = (), remove: Edges = (), new_vertices: int = 0) -> Graph:
        """An unlabelled copy with vertices appended, then edges removed, then edges added."""
        require_count("new_vertices", new_vertices, 0)
        n = self.n + new_vertices
        added, removed = _arcs(add, n), _arcs(remove, n)
        return Graph._from_csr(*csr.edit(self._indptr, self._indices, n, added, removed))

    def renumbered(self, numbers: Array | Sequence[int]) -> Graph:
        """An unlabelled copy in which vertex `v` has become `numbers[v]`."""
        return Graph._from_csr(*csr.renumber(self._indptr, self._indices, np.asarray(numbers)))

    def labelled(self, labels: Sequence[Hashable] | None) -> Graph:
        """The same graph with other labels, or with none."""
        if labels is not None and len(labels) != self.n:
            raise InputError(f"{len(labels)} labels were given for {self.n} vertices")
        return Graph._from_csr(self._indptr, self._indices, labels)

    def __eq__(self, other: object) -> bool:
        """Graphs are equal if their numbered edges are. Labels do not count."""
        return (
            isinstance(other, Graph)
            and np.array_equal(self._indptr, other._indptr)
            and np.array_equal(self._indices, other._indices)
        )

    def __hash__(self) -> int:
        return hash((self.n, self.m))

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph._from_csr, (self._indptr, self._indices, self._labels)

    def __repr__(self) -> str:
        return f"<Graph with {self.n} vertices and {self.m} edges>"


def as_graph(graph: object) -> Graph:
    """Accept what users hand in: a `Graph` or a networkx graph."""
    if isinstance(graph, Graph):
        return graph
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"expected a networkx graph or a simframe.Graph, not {type(graph).__name__}. "
            "To read a file, call simframe.read_graph(path)."
        )
    return Graph.from_networkx(graph)


def sha256(graph: Graph) -> str:
    """A digest of the numbered edges that is the same on every machine."""
    digest = hashlib.sha256(graph.indptr.astype("<i8", copy=False).data)
    digest.update(graph.indices.astype("<i4", copy=False).data)
    return digest.hexdigest()


def _arcs(edges: Edges, n: int) -> Array:
    """Check `edges`, and turn them into sorted arcs."""
    pairs = edges if isinstance(edges, np.ndarray) else np.array(list(edges))
    if pairs.size == 0:
        return np.empty(0, np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of vertex numbers")
    if pairs.min() < 0 or pairs.max() >= n:
        stray = pairs[(pairs < 0) | (pairs >= n)][0]
        raise InputError(f"an edge ends at {stray}, but the vertices run from 0 to {n - 1}")
    return csr.sorted_arcs(pairs.astype(np.int64, copy=False))
