"""Algorithm 2 of Mauw, Ramírez-Cruz and Trujillo-Rasua, and a finish for where it is stuck."""

import math
from dataclasses import dataclass

import numpy as np

from simframe import Graph, Limits, Transformation, progress, require_count
from simframe_builtin._types import Array, signed
from simframe_builtin.defences import _sets
from simframe_builtin.defences._annealing import anneal
from simframe_builtin.defences._costs import Costs, costs_of, toggle
from simframe_builtin.defences._sets import Sets, bit_of, class_of, inlined, uncounted

_RESTART_UP_TO = 64  # vertices; on larger graphs, starting from the top after each edge is too slow
_SLICE = 20_000  # candidates between two looks at the progress bar and at Ctrl-C
_FINISH_SWEEPS = 100


@dataclass(frozen=True)
class Algorithm2:
    """Add edges in the paper's greedy order: a (2,ell) transformation.

    It resists ell sybils, and tends to build hubs. min_edit gives the same for fewer edges.

    ell: from 2 to n-2.
    as_printed: run the paper's pseudocode, which nearly always gets stuck and misses the guarantee.
    max_minutes, max_gb: work estimated above these is refused.
    """

    ell: int = 2
    as_printed: bool = False
    max_minutes: float = Limits.max_minutes
    max_gb: float = Limits.max_gb

    def __post_init__(self) -> None:
        require_count("ell", self.ell, 2)
        Limits(self.max_minutes, self.max_gb)

    @property
    def guarantee(self) -> Transformation:
        return Transformation(2, self.ell, limits=Limits(self.max_minutes, self.max_gb))

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        _sets.require_answer("algorithm2", graph, 2, self.ell)
        if graph.n < 2:
            return graph
        self._require_within_limits(graph)
        sets = _sets.vulnerable_in(graph, 2, self.ell)
        count = len(sets.members)
        costs = costs_of(sets, np.ones(count))
        candidates = _by_score(sets, costs)
        restart = self.as_printed or graph.n <= _RESTART_UP_TO
        with progress("algorithm2", count) as advance:
            place, left, before_pass = 0, count, count
            while left:
                place = _follow_order(sets, costs, candidates, place, restart, self.as_printed)
                advance(left - costs.opened[0])
                left = costs.opened[0]
                if place == len(candidates):
                    if restart or left == before_pass:
                        break
                    place, before_pass = 0, left
        # The paper's edges stay. Further ones may break a set on the way to repairing all.
        finished = left and not self.as_printed and anneal(sets, graph.n - 1, _FINISH_SWEEPS, rng)
        return finished or _sets.to_graph(sets.adjacent)

    def _require_within_limits(self, graph: Graph) -> None:
        work = f"algorithm2 at ell={self.ell} on {graph.n:,} vertices"
        limits, pairs = self.guarantee.limits, math.comb(graph.n, 2)
        sets_per_vertex = _sets.count_within(work, graph, 2, self.ell, limits) * self.ell // graph.n
        limits.require(work, steps=pairs * (30 * sets_per_vertex + 8 * pairs * self.as_printed))


def _by_score(sets: Sets, costs: Costs) -> Array:
    """The non-edges, by how often they would change the fingerprint of a vertex that is alone."""
    n = len(sets.degrees)
    scores = np.zeros((n, n), np.int32)
    _score(sets, costs, scores)
    pairs = np.argwhere(np.triu(sets.adjacent[:n, :n] == 0, 1)).astype(np.int32)
    u, v = pairs.T
    return pairs[np.argsort(-scores[u, v] - scores[v, u], kind="stable")]


@uncounted
def _score(sets: Sets, costs: Costs, scores: Array) -> None:
    n = len(sets.degrees)
    for s in range(len(sets.members)):
        for c in range(sets.sizes.shape[1]):
            if sets.sizes[s, c] == 1:
                place = 0
                while c and not c >> place & 1:
                    place += 1
                for i in range(n):
                    v = signed(costs.neighbours[sets.members[s, place], i]) if c else i
                    if class_of(sets, s, v) == c:
                        for u in sets.members[s]:
                            if u < n:
                                scores[u, v] += 1
                        break


@uncounted
def _follow_order(
    sets: Sets, costs: Costs, candidates: Array, place: int, restart: bool, as_printed: bool
) -> int:
    """Add admissible candidates from `place` on, for a while. Return the place reached."""
    for _ in range(_SLICE):
        if place == len(candidates) or not costs.opened[0]:
            break
        u, v = signed(candidates[place, 0]), signed(candidates[place, 1])
        place += 1
        if sets.adjacent[u, v]:
            continue
        repaired = touched = 0
        for a, b in ((u, v), (v, u)):
            if repaired >= 0:
                mended, seen = _effect(sets, costs, a, b)
                repaired, touched = repaired + mended if mended >= 0 else -1, touched + seen
        if repaired > 0 or (as_printed and repaired == 0 and touched):
            toggle(sets, costs, u, v)
            place = 0 if restart else place
    return place


@inlined
def _effect(sets: Sets, costs: Costs, u: int, v: int) -> tuple[int, int]:
    """How many sets of `u` the edge to `v` repairs, or -1 if it breaks one; how many it touches."""
    repaired = touched = 0
    for s in sets.holding[sets.starts[u] : sets.starts[u + 1]]:
        old = class_of(sets, s, v)
        if old >= 0:
            new = old | bit_of(sets, s, u)
            is_open = False
            for c in range(1 << len(sets.places)):
                is_open |= sets.sizes[s, c] - (c == old) + (c == new) == 1
            if is_open and costs.open_at[s] < 0:
                return -1, touched
            repaired += not is_open and costs.open_at[s] >= 0
            touched += 1
    return repaired, touched
