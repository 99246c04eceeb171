"""Algorithm 1 of Mauw, Ramírez-Cruz and Trujillo-Rasua, and the repair that it needs."""

from dataclasses import dataclass

import numpy as np

from simframe import Graph, InputError, Transformation, kernel, require_count
from simframe_builtin._types import Array
from simframe_builtin.defences._draft import Draft, is_vulnerable


@dataclass(frozen=True)
class Algorithm1:
    """Bring too low and too high degrees into range: a (k,1) transformation.

    It resists one sybil, and leaves alone any sybil whose degree is k or more.

    k: from 2 to (n-1)/2.
    as_printed: run the paper's pseudocode without repair; it can miss the guarantee.
    """

    k: int = 2
    as_printed: bool = False

    def __post_init__(self) -> None:
        require_count("k", self.k, 2)

    @property
    def guarantee(self) -> Transformation:
        return Transformation(self.k, 1)

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        k, n = self.k, graph.n
        if k > (n - 1) // 2:
            valid = f"must be from 2 to {(n - 1) // 2}" if n >= 5 else "has no valid value"
            raise InputError(
                f"algorithm1: k {valid} on a graph of {n} vertices, as it cannot exceed (n-1)/2; "
                f"it is {k}"
            )
        exposed = is_vulnerable(graph.degrees, n, k)
        low = np.flatnonzero(exposed & (graph.degrees < k))
        high = np.flatnonzero(exposed & (graph.degrees > k))
        low = low[np.argsort(-graph.degrees[low].astype(np.min_scalar_type(-k)), kind="stable")]
        draft = Draft(graph.edited(add=_join_low_pairs(graph.indptr, graph.indices, low, k)))
        self._raise_the_rest(draft, low[draft.degrees[low] < k])
        _lower_high(draft, high, k)
        if not self.as_printed:
            _repair(draft, exposed, k, rng)
        return draft.finish()

    def _raise_the_rest(self, draft: Draft, low: Array) -> None:
        """The low vertices left are adjacent to each other, so they need outside partners."""
        for u in sorted(low.tolist(), key=lambda v: -draft.degrees[v]):
            missing = self.k - draft.degrees[u]
            partners = np.flatnonzero(draft.partners(u, 1))
            rank = draft.degrees[partners]
            if not self.as_printed:  # an isolated vertex is safe, and one edge would expose it
                rank[rank == 0] = draft.n - 1 - self.k
            least = np.argpartition(rank * draft.n + partners, missing - 1)[:missing]
            for v in partners[least].tolist():
                draft.toggle(u, v, 1)


@kernel
def _join_low_pairs(indptr: Array, indices: Array, low: Array, k: int) -> Array:
    """Keep joining the two low vertices of greatest degree that are not yet adjacent.

    `low` comes sorted by falling degree. Its copy stays so: a vertex that gains an edge swaps with
    the first of its degree, whose place is `starts[degree]`.
    """
    order = low.copy()
    degrees = np.empty(len(low), np.int32)  # by place in `order`
    starts = np.zeros(k + 1, np.int64)
    deficit = 0
    for place, v in enumerate(low):
        degrees[place] = indptr[v + 1] - indptr[v]
        starts[degrees[place] - 1] += 1
        deficit += k - degrees[place]
    for degree in range(k - 1, 0, -1):
        starts[degree - 1] += starts[degree]
    edges = np.empty((deficit // 2, 2), np.int64)
    count = 0
    for head in range(len(order)):
        u, missing = order[head], k - degrees[head]
        for place in range(head + 1, len(order)):
            if not missing:
                break
            v, degree = order[place], degrees[place]
            # An edge added earlier leads to a vertex that has had its turn, so the old row will do.
            is_free = degree < k
            for w in indices[indptr[u] : indptr[u + 1]]:
                is_free &= w != v
            if is_free:
                edges[count, 0], edges[count, 1] = u, v
                count += 1
                missing -= 1
                first = max(starts[degree], head + 1)
                order[place], order[first] = order[first], v
                degrees[first] += 1
                starts[degree] = first + 1
    return edges[:count]


def _lower_high(draft: Draft, high: Array, k: int) -> None:
    """Remove edges between high vertices first, least degree first, then to other vertices."""
    degrees, top = draft.degrees, draft.n - 1 - k
    high = high[degrees[high] < draft.n - 1]
    alone = []
    while len(high := high[degrees[high] > top]):
        u = int(high[degrees[high].argmin()])
        partners = high[draft.row(u)[high]]
        if len(partners):
            draft.toggle(u, int(partners[degrees[partners].argmin()]), -1)
        else:
            alone.append(u)
            high = high[high != u]
    for u in alone:
        while degrees[u] > top:
            partners = np.flatnonzero(draft.row(u))
            draft.toggle(u, int(partners[degrees[partners].argmax()]), -1)


def _repair(draft: Draft, exposed: Array, k: int, rng: np.random.Generator) -> None:
    """Move each exposed vertex that is still vulnerable towards the range [k, n-1-k].

    Where every partner would be pushed out of range, a random one is, and is mended in turn. A
    graph with all degrees in range exists, so this walk reaches it or a nearer answer.
    """
    n, degrees = draft.n, draft.degrees
    movable = np.ones(n, bool)

    def gap(values: Array) -> Array:
        return np.maximum(0, np.maximum(k - values, values - (n - 1 - k)))  # type: ignore[no-any-return]

    def still_vulnerable() -> Array:
        return np.flatnonzero(exposed & is_vulnerable(degrees, n, k))

    if n == 2 * k + 1 and k % 2 and exposed.all() and len(still_vulnerable()):
        # No k-regular graph exists, so one vertex must be isolated or dominant instead.
        u = int(np.abs(degrees - k).argmax())
        step = 1 if degrees[u] > k else -1
        for v in np.flatnonzero(draft.partners(u, step)).tolist():
            draft.toggle(u, v, step)
        movable[u] = False
    while len(vulnerable := still_vulnerable()):
        u = int(rng.choice(vulnerable))
        step = 1 if degrees[u] < k else -1
        partners = np.flatnonzero(draft.partners(u, step) & movable)
        before, after = degrees[partners], degrees[partners] + step
        is_spoilt = is_vulnerable(after, n, k) & ~is_vulnerable(before, n, k)
        harm = np.where(is_spoilt, 1, gap(after) - gap(before))
        harm = np.where(exposed[partners], harm, 0.5 * is_spoilt)
        draft.toggle(u, int(rng.choice(partners[harm == harm.min()])), step)
