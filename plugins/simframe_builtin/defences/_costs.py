"""What toggling each vertex pair would do to the vulnerable sets, kept current under edits.

A class of size c with 0 < c < k has a penalty of k - c, times its set's weight. Toggling u-v
changes the total by `base[u] + extra[u, v]` in the sets of u, and likewise in those of v. `base` is
the change for a stranger to all those sets, so `extra` needs updates only near the edited edge.
"""

from typing import NamedTuple

import numpy as np

from simframe_builtin._types import Array, signed, unsigned
from simframe_builtin.defences._sets import (
    Sets,
    are_vulnerable,
    bit_of,
    class_of,
    inlined,
    uncounted,
)


class Costs(NamedTuple):
    """Kernels change the arrays in place."""

    base: Array
    extra: Array
    weights: Array
    neighbours: Array  # row v starts with the neighbours of v, in any order
    open: Array  # the sets that are vulnerable now, in its first opened[0] places
    open_at: Array  # each set's place in `open`, or -1
    opened: Array  # one number
    leaving: Array  # scratch: the change in what it costs to leave each class
    entering: Array


def costs_of(sets: Sets, weights: Array) -> Costs:
    """The table for `sets` as they stand."""
    n, count = len(sets.degrees), len(sets.members)
    neighbours = np.argsort(sets.adjacent[:n, :n] ^ 1, axis=1, kind="stable").astype(np.uint32)
    vulnerable = np.flatnonzero(are_vulnerable(sets.sizes, sets.k))
    costs = Costs(
        np.zeros(n, np.int64),
        np.zeros((n, n), np.int32),
        np.zeros(count, np.int32),
        neighbours,
        np.resize(vulnerable, count).astype(np.int32),
        np.full(count, -1, np.int32),
        np.array([len(vulnerable)]),
        *np.zeros((2, sets.sizes.shape[1]), np.int64),
    )
    costs.open_at[vulnerable] = np.arange(len(vulnerable))
    _weigh_all(sets, costs, weights.astype(np.int64))
    return costs


@inlined
def cost(costs: Costs, u: int, v: int) -> int:
    """The change in the weighted penalty if u-v were toggled."""
    return signed(costs.base[u] + costs.base[v] + costs.extra[u, v] + costs.extra[v, u])


@inlined
def _to_leave(size: int, k: int) -> int:
    return ((size > 0) & (size <= k)) - k * (size == 1)


@inlined
def _to_enter(size: int, k: int) -> int:
    return k * (size == 0) - (size < k)


@uncounted
def _weigh_all(sets: Sets, costs: Costs, weights: Array) -> None:
    for s in range(len(weights)):
        add_weight(sets, costs, s, weights[s])


@uncounted
def add_weight(sets: Sets, costs: Costs, s: int, amount: int) -> None:
    """Make set `s` count for more, or less."""
    costs.weights[s] += amount
    for c in range(1 << len(sets.places)):
        costs.leaving[c] = amount * _to_leave(sets.sizes[s, c], sets.k)
        costs.entering[c] = amount * _to_enter(sets.sizes[s, c], sets.k)
    _spread(sets, costs, s)


@inlined
def _spread(sets: Sets, costs: Costs, s: int) -> None:
    """Carry `leaving` and `entering` of set `s` into the table, and clear them."""
    members, leaving, entering, extra = sets.members, costs.leaving, costs.entering, costs.extra
    n, ell = len(sets.degrees), len(sets.places)
    for place in range(ell):
        u = members[s, place]
        if u == n:
            break
        stranger = leaving[0] + entering[1 << place]
        costs.base[u] += stranger
        for other in range(ell):
            w = members[s, other]
            if w == n:
                break
            extra[u, w] -= stranger
            differs = False  # in any class whose first adjacent member is w
            for c in range(1 << other, 1 << ell, 2 << other):
                differs |= leaving[c] + entering[c ^ 1 << place] != stranger
            if differs:
                for i in range(sets.degrees[w]):
                    v = costs.neighbours[w, i]
                    c = 0  # `class_of`, but along the members' rows, which are in cache here
                    for j in range(ell):
                        c |= signed(sets.adjacent[members[s, j], v]) << j | -signed(
                            members[s, j] == v
                        )
                    if c & ((2 << other) - 1) == 1 << other and c > 0:
                        extra[u, v] += (
                            leaving[np.uint64(c)] + entering[np.uint64(c ^ 1 << place)] - stranger
                        )
    for c in range(1 << ell):
        leaving[c] = entering[c] = 0


@uncounted
def toggle(sets: Sets, costs: Costs, u: int, v: int) -> None:
    """Add or remove the edge u-v."""
    sets.adjacent[u, v] = sets.adjacent[v, u] = added = 1 - sets.adjacent[u, v]
    for a, b in ((u, v), (v, u)):
        row, degree = costs.neighbours[a], sets.degrees[a]
        if added:
            row[degree] = b
        else:
            place = 0
            while row[place] != b:
                place += 1
            row[place] = row[degree - 1]
        sets.degrees[a] += 1 if added else -1
    _move_all(sets, costs, u, v)
    _move_all(sets, costs, v, u)


@uncounted
def _move_all(sets: Sets, costs: Costs, u: int, v: int) -> None:
    for s in sets.holding[sets.starts[u] : sets.starts[u + 1]]:
        new = class_of(sets, s, unsigned(v))
        if new >= 0:
            _move(sets, costs, s, unsigned(v), unsigned(new ^ bit_of(sets, s, u)), unsigned(new))


@inlined
def _move(sets: Sets, costs: Costs, s: int, v: int, old: int, new: int) -> None:
    """Vertex `v` has gone from class `old` of set `s` to class `new`."""
    sizes, k, weight = sets.sizes, sets.k, costs.weights[s]
    source, target = sizes[s, old], sizes[s, new]
    for place in range(len(sets.places)):
        if sets.members[s, place] < len(sets.degrees):
            change = _to_leave(target, k) + _to_enter(sizes[s, new ^ 1 << place], k)
            change -= _to_leave(source, k) + _to_enter(sizes[s, old ^ 1 << place], k)
            if change:
                costs.extra[sets.members[s, place], v] += weight * change
    sizes[s, old] -= 1
    sizes[s, new] += 1
    if source > k + 1 and target > k:
        return
    for c, before, after in ((old, source, source - 1), (new, target, target + 1)):
        costs.leaving[c] = weight * (_to_leave(after, k) - _to_leave(before, k))
        costs.entering[c] = weight * (_to_enter(after, k) - _to_enter(before, k))
    _spread(sets, costs, s)
    is_open = False
    for c in range(1 << len(sets.places)):
        is_open |= 0 < sizes[s, c] < k
    if is_open and costs.open_at[s] < 0:
        costs.open[costs.opened[0]], costs.open_at[s] = s, costs.opened[0]
        costs.opened[0] += 1
    elif not is_open and costs.open_at[s] >= 0:
        costs.opened[0] -= 1
        last = costs.open[costs.opened[0]]
        costs.open[costs.open_at[s]], costs.open_at[last] = last, costs.open_at[s]
        costs.open_at[s] = -1
