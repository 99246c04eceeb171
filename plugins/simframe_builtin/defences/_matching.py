"""`min_edit` for one sybil, where only degrees matter and the problem is one of matching."""

import numpy as np

from simframe import Graph
from simframe_builtin._types import Array
from simframe_builtin.defences._draft import Draft, is_vulnerable


def raise_degrees(graph: Graph, k: int, cap: int) -> Graph | None:
    """Add edges until no vertex that was vulnerable is, or return None if `cap` is in the way.

    A vertex is safe with a degree from k to n-1-k, or n-1.
    """
    n, top = graph.n, graph.n - 1 - k
    exposed = is_vulnerable(graph.degrees, n, k)
    if cap < k and exposed.any():
        return None
    draft = Draft(graph)
    degrees = draft.degrees
    _pair_up(graph, draft, np.where(exposed & (degrees <= top), np.maximum(0, k - degrees), 0))
    while len(left := np.flatnonzero(exposed & is_vulnerable(degrees, n, k))):
        u = int(left[degrees[left].argmax()])
        partners = np.flatnonzero(draft.partners(u, 1) & (degrees < cap))
        if degrees[u] > top:  # it can only be saved by being joined to everybody
            if cap < n - 1:
                return None
            chosen = partners
        elif not len(partners) or degrees[u] >= cap:
            return None
        else:
            spoils = (degrees[partners] == 0) + (degrees[partners] == top) * (
                1 + 2 * exposed[partners]
            )
            chosen = partners[[(spoils * n + degrees[partners]).argmin()]]
        for v in chosen.tolist():
            draft.toggle(u, v, 1)
    return draft.finish()


def _pair_up(graph: Graph, draft: Draft, deficits: Array) -> None:
    """Join vertices that both lack edges, since each such edge counts twice.

    Serving the neediest first leaves few over. Those are served by splitting added edges.
    """
    by_need: list[dict[int, None]] = [{} for _ in range(deficits.max(initial=0) + 1)]
    for v in np.flatnonzero(deficits).tolist():
        by_need[deficits[v]][v] = None
    added: list[tuple[int, int]] = []
    over: list[int] = []
    for need in range(len(by_need) - 1, 0, -1):
        while by_need[need]:
            u, _ = by_need[need].popitem()
            adjacent = set(graph.neighbours(u).tolist())
            free = (
                (level, v)
                for level in range(need, 0, -1)
                for v in reversed(by_need[level])
                if v not in adjacent
            )
            partners = [pair for _, pair in zip(range(need), free)]
            for level, v in partners:
                del by_need[level][v]
                by_need[level - 1][v] = None
                draft.toggle(u, v, 1)
                added.append((u, v))
            over += [u] * (need - len(partners))
    while len(over) > 1:
        u = over.pop()
        for v in dict.fromkeys(over):
            if _split_edge(draft, added, u, v):
                over.remove(v)
                break


def _split_edge(draft: Draft, added: list[tuple[int, int]], u: int, v: int) -> bool:
    """Replace some added edge a-b by u-a and v-b, which gives `u` and `v` one more each."""
    free_of_u, free_of_v = draft.partners(u, 1), draft.partners(v, 1)
    for place, edge in enumerate(added):
        for a, b in (edge, edge[::-1]):
            if free_of_u[a] and free_of_v[b] and (a, b) != (v, u):
                draft.toggle(a, b, -1)
                draft.toggle(u, a, 1)
                draft.toggle(v, b, 1)
                added[place : place + 1] = [(u, a), (v, b)]
                return True
    return False
