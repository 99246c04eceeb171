"""Levels under adjacency knowledge, read off the sparse graph."""

from collections import Counter

import numpy as np

from simframe.compiled import Array, kernel
from simframe.graph import Graph
from simframe.work import progress


def single_levels(graph: Graph) -> Array:
    """The level of each vertex alone: its classes are its neighbours, and the others."""
    smaller = np.minimum(graph.degrees, graph.n - 1 - graph.degrees)
    return np.where(smaller > 0, smaller, graph.n - 1)


def set_level(graph: Graph, members: list[int]) -> int:
    """The level of one set, in time that depends on its members' degrees alone."""
    fingerprints = _fingerprints(graph, members)
    strangers = graph.n - len(members) - len(fingerprints)
    return min([strangers or graph.n, *Counter(fingerprints.values()).values()])


def small_classes(graph: Graph, members: list[int], k: int) -> dict[int, int]:
    """The size of the class of each vertex whose class is smaller than `k`."""
    fingerprints = _fingerprints(graph, members)
    if graph.n - len(members) - len(fingerprints) < k:
        fingerprints = {v: fingerprints.get(v, 0) for v in range(graph.n) if v not in members}
    sizes = Counter(fingerprints.values())
    return {v: sizes[mask] for v, mask in fingerprints.items() if sizes[mask] < k}


def _fingerprints(graph: Graph, members: list[int]) -> dict[int, int]:
    """For each neighbour of the set, the members that it is adjacent to, as a bit mask."""
    fingerprints: dict[int, int] = {}
    for place, member in enumerate(members):
        bit = 1 << place
        for v in graph.neighbours(member).tolist():
            fingerprints[v] = fingerprints.get(v, 0) | bit
    for member in members:
        fingerprints.pop(member, None)
    return fingerprints


def two_step_paths(graph: Graph) -> int:
    """The number of walks of two edges, which is what a pass over all pairs costs."""
    return int(np.square(graph.degrees, dtype=float).sum())


def count_vulnerable_pairs(graph: Graph, k: int) -> int:
    """The number of pairs with a level below `k`, in O(n+m) memory.

    Count as if all pairs were more than two steps apart, which depends on their degrees alone.
    Then correct the count for the pairs that are nearer.
    """
    n, k = graph.n, min(k, graph.n)
    count = _count_as_distant(*np.unique(graph.degrees, return_counts=True), n, k)
    cursor, degrees = graph.indptr[:-1].copy(), graph.degrees.astype(np.int32)
    block = 4096
    with progress("Counting pairs", n) as advance:
        for first in range(0, n, block):
            last = min(n, first + block)
            count += _correct_near(graph.indptr, graph.indices, degrees, cursor, first, last, k)
            advance(block)
    return int(count)


@kernel
def _is_vulnerable(both: int, only_a: int, only_b: int, n: int, k: int) -> int:
    neither = n - 2 - both - only_a - only_b
    # Unsigned, an empty class wraps round to a huge one, and one comparison covers all four.
    smallest = min(
        min(np.uint32(both - 1), np.uint32(only_a - 1)),
        min(np.uint32(only_b - 1), np.uint32(neither - 1)),
    )
    return 1 if smallest < np.uint32(k - 1) else 0


@kernel
def _count_as_distant(degrees: Array, vertices: Array, n: int, k: int) -> int:
    count = 0
    for i in range(len(degrees)):
        for j in range(i, len(degrees)):
            pairs = vertices[i] * vertices[j] if i < j else vertices[i] * (vertices[i] - 1) // 2
            count += pairs * _is_vulnerable(0, degrees[i], degrees[j], n, k)
    return count


@kernel
def _correct_near(
    indptr: Array, indices: Array, degrees: Array, cursor: Array, first: int, last: int, k: int
) -> int:
    """`cursor[w]` is where the neighbours of `w` that come after the current vertex start."""
    n = len(degrees)
    tally = np.zeros(n, np.int32)  # twice the common neighbours, plus one if adjacent
    near = np.empty(n + 1, np.uint32)
    correction = 0
    for a in range(first, last):
        found = np.uint64(0)
        for b in indices[indptr[a] : indptr[a + 1]]:
            if b > a:
                tally[b] = 1
                near[found] = b
                found += np.uint64(1)
        for w in indices[indptr[a] : indptr[a + 1]]:
            cursor[w] += 1
            for head in indices[cursor[w] : indptr[w + 1]]:
                b = np.uint32(head)
                near[found] = b
                found += np.uint64(tally[b] == 0)
                tally[b] += 2
        degree = degrees[a]
        for b in near[:found]:
            both, taken = tally[b] >> 1, (tally[b] + 1) >> 1
            correction += _is_vulnerable(both, degree - taken, degrees[b] - taken, n, k)
            correction -= _is_vulnerable(0, degree, degrees[b], n, k)
            tally[b] = 0
    return correction


@kernel
def extension_levels(indptr: Array, indices: Array, prefixes: Array, levels: Array) -> None:
    """Set `levels[p, b]` to the level of prefix `p` with `b`, for each `b` after its members."""
    n, classes = len(indptr) - 1, 1 << prefixes.shape[1]
    fingerprint = np.zeros(n, np.int32)
    seen = np.empty(n, np.int32)
    sizes = np.zeros(classes, np.int64)
    inside = np.zeros((n, classes), np.int32)  # each vertex's neighbours in each class
    for p, prefix in enumerate(prefixes):
        first, found = prefix[-1] + 1, 0
        for place, member in enumerate(prefix):
            for w in indices[indptr[member] : indptr[member + 1]]:
                if fingerprint[w] == 0:
                    seen[found] = w
                    found += 1
                fingerprint[w] |= 1 << place
                inside[w, 0] += 1  # class 0 is counted as all the neighbours not noted here
        for member in prefix:
            fingerprint[member] = 0
        sizes[0] = n - len(prefix)
        for w in seen[:found]:
            if fingerprint[w]:
                sizes[fingerprint[w]] += 1
                sizes[0] -= 1
                for b in indices[indptr[w] : indptr[w + 1]]:
                    if first <= b < levels.shape[1]:
                        inside[b, fingerprint[w]] += 1
        for b in range(first, levels.shape[1]):
            level, rest = n, indptr[b + 1] - indptr[b]
            for c in range(classes - 1, -1, -1):
                rest -= inside[b, c]
                adjacent = inside[b, c] if c else rest
                apart = sizes[c] - adjacent - (fingerprint[b] == c)
                level = min(level, adjacent if adjacent else n, apart if apart else n)
                inside[b, c] = 0
            levels[p, b] = level
        for w in seen[:found]:
            sizes[fingerprint[w]] = fingerprint[w] = inside[w, 0] = 0
