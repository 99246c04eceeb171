"""The sets that a transformation must repair, with their classes kept current under edits.

A class is named by a bit mask over its set's members. Toggling the edge u-v moves v to another
class in each set that holds u but not v, and the other way round; no other set changes.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from simframe import Graph, InputError, Limits, count_vulnerable_sets, kernel, progress
from simframe_builtin._types import Array, signed

# These kernels pass many arrays about and allocate none. Counting references doubles their time.
uncounted = kernel(_nrt=False)
inlined = kernel(_nrt=False, forceinline=True)


class Sets(NamedTuple):
    """Kernels change the arrays in place."""

    k: int
    places: tuple[int, ...]  # 0..ell-1; as a tuple, its length is a constant in compiled code
    adjacent: Array  # 0 or 1, with an isolated vertex n that pads the sets of fewer than ell
    degrees: Array
    members: Array  # one row for each set
    sizes: Array  # one row for each set: the size of each class
    starts: Array  # the sets of vertex v are holding[starts[v]:starts[v + 1]]
    holding: Array


def require_answer(name: str, graph: Graph, k: int, ell: int) -> None:
    """The complete graph is an answer if n ≥ k + ell, and otherwise no graph is."""
    if 1 < graph.n < k + ell:
        raise InputError(
            f"{name}: there is no ({k},{ell}) transformation of a graph with {graph.n} vertices, "
            f"because some set leaves fewer than {k} vertices outside it; "
            f"k + ell must be at most {graph.n}"
        )


def count_within(work: str, graph: Graph, k: int, ell: int, limits: Limits) -> int:
    """The number of vulnerable sets, unless listing them, or their tables, is over the limits."""
    tables, size = 24 * graph.n**2, min(ell, 64)
    listing = math.comb(graph.n, size) * (size * (100 + 10 * graph.m // graph.n) + 2**size)
    limits.require(work, memory=tables, steps=listing)
    count = count_vulnerable_sets(graph, k, ell, **vars(limits))
    limits.require(work, memory=tables + count * (20 * ell + 12 + 10 * 2**ell))
    return count


def vulnerable_in(graph: Graph, k: int, ell: int) -> Sets:
    """List the vulnerable sets afresh, so that the host's check shares no code with the defence."""
    n = graph.n
    adjacent = np.zeros((n + 1, n + 1), np.uint8)
    adjacent[np.repeat(np.arange(n), graph.degrees), graph.indices] = 1
    found_members, found_sizes = [np.empty((0, ell), np.uint32)], [np.empty((0, 2**ell), np.int32)]
    with progress(
        "Listing vulnerable sets", sum(math.comb(n, s + 1) for s in range(ell))
    ) as advance:
        for size in range(1, ell + 1):
            every = itertools.chain.from_iterable(itertools.combinations(range(n), size))
            batch = size * max(1, 2**20 >> ell)
            while len(flat := np.fromiter(itertools.islice(every, batch), np.int32)):
                members = np.full((len(flat) // size, ell), n, np.uint32)
                members[:, :size] = flat.reshape(-1, size)
                sizes = np.zeros((len(members), 2**ell), np.int32)
                _count_classes(graph.indptr, graph.indices, members, sizes)
                kept = are_vulnerable(sizes, k)
                found_members.append(members[kept])
                found_sizes.append(sizes[kept])
                advance(len(members))
    members = np.concatenate(found_members)
    holding = (np.argsort(members.ravel(), kind="stable") // ell).astype(np.uint32)
    starts = np.concatenate(([0], np.cumsum(np.bincount(members.ravel(), minlength=n + 1))))
    return Sets(
        k,
        tuple(range(ell)),
        adjacent,
        graph.degrees.copy(),
        members,
        np.concatenate(found_sizes),
        starts,
        holding,
    )


def are_vulnerable(sizes: Array, k: int) -> Array:
    """Whether each row of class sizes has one that is too small."""
    return np.asarray(((sizes > 0) & (sizes < k)).any(axis=1))


def to_graph(adjacent: Array) -> Graph:
    return Graph(len(adjacent) - 1, np.argwhere(adjacent))


@inlined
def class_of(sets: Sets, s: int, v: int) -> int:
    """The class of `v` in set `s`, or -1 if it is a member."""
    mask = 0
    for place in range(len(sets.places)):
        member = sets.members[s, place]
        mask |= signed(sets.adjacent[v, member]) << place | -signed(member == v)
    return mask


@inlined
def bit_of(sets: Sets, s: int, u: int) -> int:
    """The bit that stands for the member `u` in the classes of set `s`."""
    bit = 0
    for place in range(len(sets.places)):
        bit |= signed(sets.members[s, place] == u) << place
    return bit


@kernel
def _count_classes(indptr: Array, indices: Array, members: Array, sizes: Array) -> None:
    n = len(indptr) - 1
    masks = np.zeros(n + 1, np.int64)
    for s in range(len(members)):
        sizes[s, 0] = n
        for place, member in enumerate(members[s]):
            if member < n:
                for v in indices[indptr[member] : indptr[member + 1]]:
                    sizes[s, masks[v]] -= 1
                    masks[v] |= 1 << place
                    sizes[s, masks[v]] += 1
        for member in members[s]:
            sizes[s, masks[member]] -= member < n
        for member in members[s]:
            if member < n:
                for v in indices[indptr[member] : indptr[member + 1]]:
                    masks[v] = 0
