"""K-Match (Zou, Chen and Özsu 2009), which resists any number of sybils (Mauw et al. 2022)."""

import math
from dataclasses import dataclass

import numpy as np

from simframe import Automorphism, Graph, InputError, Limits, kernel, progress, require_count
from simframe_builtin._types import Array, signed

_ROUNDS = 20
_TRIES = 8  # for each vertex in a round, at effort 1


@dataclass(frozen=True)
class KMatch:
    """Make every user one of k that no attack on the structure can tell apart.

    It holds against any number of sybils. It adds up to k-1 times the edges, and k-1 vertices.

    k: from 2 to n.
    effort: scales the search for an alignment that needs fewer edges; 0 skips it.
    max_gb: work estimated above this is refused.
    """

    k: int = 2
    effort: float = 1.0
    max_gb: float = Limits.max_gb

    def __post_init__(self) -> None:
        require_count("k", self.k, 2)
        if not 0 <= self.effort < math.inf:
            raise InputError(f"effort must be a number of at least 0, not {self.effort}")
        Limits(max_gb=self.max_gb)

    @property
    def guarantee(self) -> Automorphism:
        return Automorphism(self.k)

    def protect(self, graph: Graph, rng: np.random.Generator) -> tuple[Graph, Array]:
        if self.k > graph.n:
            raise InputError(
                f"k_match: k must be from 2 to {graph.n}, the number of vertices, not {self.k}"
            )
        Limits(max_gb=self.max_gb).require(
            f"k_match with k={self.k}", memory=100 * self.k * graph.m
        )
        graph = graph.edited(new_vertices=-graph.n % self.k)
        table = _by_degree(graph, _partition(graph, self.k, rng), self.k)
        _align(graph, table, self.effort, rng)
        return copy_edges(graph, table)


def copy_edges(graph: Graph, table: Array) -> tuple[Graph, Array]:
    """Close the edges under the cyclic shift of the table's columns, and return that shift too."""
    shift = np.empty(graph.n, np.int64)
    shift[table] = np.roll(table, -1, axis=1)
    copies = [graph.edges]
    for _ in range(table.shape[1] - 1):
        copies.append(shift[copies[-1]])
    return Graph(graph.n, np.concatenate(copies)), shift


def _partition(graph: Graph, k: int, rng: np.random.Generator) -> Array:
    """k parts of equal size with few edges between them."""
    import pymetis

    size, part = graph.n // k, np.arange(graph.n) % k
    if graph.m and size >= 8:  # METIS complains on standard output of parts that run empty
        adjacency = pymetis.CSRAdjacency(graph.indptr.copy(), graph.indices.astype(np.int64))
        options = pymetis.Options(seed=int(rng.integers(2**31 - 1)))
        part = np.array(pymetis.part_graph(k, adjacency, options=options, recursive=True)[1])
    # METIS balances only roughly, so move the vertices of least degree out of the large parts.
    order = np.lexsort((-graph.degrees, part))
    rank = np.arange(graph.n) - part[order].searchsorted(part[order])
    room = np.maximum(0, size - np.bincount(part, minlength=k))
    part[order[rank >= size]] = np.repeat(np.arange(k), room)
    return part


def _by_degree(graph: Graph, part: Array, k: int) -> Array:
    """A table with a column for each part, in falling order of degree."""
    return np.ascontiguousarray(np.lexsort((-graph.degrees, part)).reshape(k, -1).T)


def _align(graph: Graph, table: Array, effort: float, rng: np.random.Generator) -> None:
    """Swap vertices in `table` so that more edges are shifts of one another, and share copies."""
    if not graph.m or not effort:
        return
    row, column = np.divmod(np.argsort(table.ravel()), table.shape[1])
    # Edges by orbit, hashed. A collision only misjudges a swap.
    orbits = np.zeros(1 << (32 * graph.m).bit_length(), np.uint8)
    edges = graph.edges
    _count_orbits(edges, row, column, table.shape[1], orbits)
    rounds = math.ceil(_ROUNDS * effort)
    with progress("k_match", rounds) as advance:
        for done in range(rounds):
            dice = rng.integers(2**31 - 1, size=(_TRIES * graph.n, 4), dtype=np.uint32)
            slack = 0.3 * (1 - (done + 1) / rounds) * rng.exponential(size=len(dice))
            _swap_round(graph.indptr, graph.indices, table, row, column, orbits, dice, slack)
            advance(1)


@kernel
def _orbit(u: int, v: int, row: Array, column: Array, k: int, slots: int) -> int:
    """An edge's orbit is given by its two rows and the shift between its columns."""
    turn = column[v] - column[u]
    turn += k * (turn < 0)
    back = k - turn if turn else 0
    forward = (row[u] * len(row) + row[v]) * k + turn
    backward = (row[v] * len(row) + row[u]) * k + back
    return signed(min(forward, backward) * 0x2545F4914F6CDD1D >> 30) & (slots - 1)


@kernel
def _count_orbits(edges: Array, row: Array, column: Array, k: int, orbits: Array) -> None:
    for u, v in edges:
        orbits[_orbit(u, v, row, column, k, len(orbits))] += 1


@kernel
def _swap_round(
    indptr: Array,
    indices: Array,
    table: Array,
    row: Array,
    column: Array,
    orbits: Array,
    dice: Array,
    slack: Array,
) -> None:
    n, k = len(row), table.shape[1]
    before, after = np.empty(2 * n, np.int64), np.empty(2 * n, np.int64)
    for turn in range(len(dice)):
        # Aim v at the cell where one of its edges would be a shift of another edge.
        v = signed(dice[turn, 0] % n)
        if indptr[v] == indptr[v + 1]:
            continue
        u = indices[indptr[v] + dice[turn, 1] % (indptr[v + 1] - indptr[v])]
        shift = 1 + dice[turn, 2] % (k - 1)
        twin = table[row[u], (column[u] + shift) % k]
        if indptr[twin] == indptr[twin + 1]:
            continue
        image = indices[indptr[twin] + dice[turn, 3] % (indptr[twin + 1] - indptr[twin])]
        w = table[row[image], (column[image] + k - shift) % k]
        if w == v:
            continue
        gain = count = 0
        for slots, step in ((before, -1), (after, 1)):
            count = 0
            for a in (v, w):
                for b in indices[indptr[a] : indptr[a + 1]]:
                    if a == v or b != v:
                        slot = slots[count] = _orbit(a, signed(b), row, column, k, len(orbits))
                        count += 1
                        gain -= orbits[slot] == 0
                        orbits[slot] += step
                        gain += orbits[slot] == 0
            if step < 0 or gain < -slack[turn]:
                row[v], row[w], column[v], column[w] = row[w], row[v], column[w], column[v]
        if gain < -slack[turn]:
            for i in range(count):
                orbits[after[i]] -= 1
                orbits[before[i]] += 1
        table[row[v], column[v]], table[row[w], column[w]] = v, w
