"""The array work behind `Graph`.

An arc is one direction of an edge, packed as `tail << 32 | head` so that a plain sort orders it.
Large arrays are allocated outside the kernels, where numpy asks the system for huge pages.
"""

import numpy as np

from simframe.compiled import Array, kernel
from simframe.errors import InputError


def sorted_arcs(pairs: Array) -> Array:
    """Both directions of every pair, without self-loops or repeats."""
    u, v = pairs[:, 0], pairs[:, 1]
    if (loops := u == v).any():
        u, v = u[~loops], v[~loops]
    arcs: Array = np.concatenate((u << 32 | v, v << 32 | u))
    arcs.sort()
    if (repeats := arcs[1:] == arcs[:-1]).any():
        arcs = arcs[np.concatenate(([True], ~repeats))]
    return arcs


def from_arcs(n: int, arcs: Array) -> tuple[Array, Array]:
    """The CSR arrays of sorted arcs."""
    indptr = np.zeros(n + 1, np.int64)
    np.cumsum(np.bincount(arcs >> 32, minlength=n), out=indptr[1:])
    return indptr, arcs.astype(np.int32)


def edit(
    indptr: Array, indices: Array, n: int, added: Array, removed: Array
) -> tuple[Array, Array]:
    """New CSR arrays on `n` vertices, less the `removed` arcs and with the `added` ones."""
    new_indptr = np.zeros(n + 1, np.int64)
    new_indices = np.empty(len(indices) + len(added), np.int32)
    _merge(indptr, indices, added, removed, new_indptr, new_indices)
    return new_indptr, new_indices[: new_indptr[n]]


@kernel
def _merge(
    indptr: Array, indices: Array, added: Array, removed: Array, starts: Array, heads: Array
) -> None:
    old_n = len(indptr) - 1
    read = written = next_added = next_removed = 0
    for tail in range(len(starts) - 1):
        end = indptr[min(tail + 1, old_n)]
        while True:
            row_end = (tail + 1) << 32
            addition = added[next_added] if next_added < len(added) else row_end
            removal = removed[next_removed] if next_removed < len(removed) else row_end
            change = min(addition, removal, row_end)
            head = change - (tail << 32)
            while read < end and indices[np.uint64(read)] < head:
                heads[np.uint64(written)] = indices[np.uint64(read)]
                read += 1
                written += 1
            if change == row_end:
                break
            if read < end and indices[read] == head:
                read += 1
            if change == removal:
                next_removed += 1
            if change == addition:
                heads[written] = head
                written += 1
                next_added += 1
        starts[tail + 1] = written


def renumber(indptr: Array, indices: Array, numbers: Array) -> tuple[Array, Array]:
    """New CSR arrays in which vertex `v` is `numbers[v]`."""
    n = len(indptr) - 1
    former = np.full(n, -1, np.int32)
    whole = numbers.shape == (n,) and (n == 0 or numbers.dtype.kind in "iu")
    if not whole or not _invert(numbers.astype(np.int64, copy=False), former):
        raise InputError(f"the new numbers must be 0 to {n - 1}, each once")
    new_indptr, new_indices = np.zeros(n + 1, np.int64), np.empty_like(indices)
    _transpose(indptr, indices, former, np.empty(n, np.uint32), new_indptr, new_indices)
    return new_indptr, new_indices


@kernel
def _invert(numbers: Array, former: Array) -> bool:
    for v, number in enumerate(numbers):
        if number < 0 or number >= len(former) or former[number] >= 0:
            return False
        former[number] = v
    return True


@kernel
def _transpose(
    indptr: Array, indices: Array, former: Array, cursor: Array, starts: Array, heads: Array
) -> None:
    """Append each vertex, in the new order, to its neighbours' rows, which thus need no sort."""
    for new, old in enumerate(former):
        cursor[old] = starts[new]
        starts[new + 1] = starts[new] + indptr[old + 1] - indptr[old]
    for new, old in enumerate(former):
        for neighbour in indices[indptr[old] : indptr[old + 1]]:
            row = np.uint32(neighbour)
            heads[cursor[row]] = new
            cursor[row] += 1


@kernel
def extends(indptr: Array, indices: Array, larger_indptr: Array, larger_indices: Array) -> bool:
    """Whether the first graph is what the larger one induces on its first vertices."""
    n = len(indptr) - 1
    differences = 0
    for v in range(n):
        row = indices[indptr[v] : indptr[v + 1]]
        larger = larger_indices[larger_indptr[v] : larger_indptr[v + 1]]
        if len(larger) < len(row) or (len(larger) > len(row) and larger[len(row)] < n):
            return False
        for i in range(len(row)):
            differences |= row[i] ^ larger[i]
    return differences == 0
