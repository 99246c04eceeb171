"""The array work behind `Graph`.

An arc is one direction of an edge, packed as `tail << 32 | head` so that a plain sort orders it.
Unsigned indices spare numba its test for negative ones. Large arrays are allocated outside the
kernels, where numpy asks the system for huge pages.
"""

import numpy as np

from simframe.compiled import Array, kernel
from simframe.errors import InputError

_UNSET = 2**32 - 1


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
    """New CSR arrays in which vertex `v` is `numbers[v]`.

    Moving the rows leaves each unsorted. Transposing sorts them all, and changes nothing else in
    an undirected graph.
    """
    n = len(indptr) - 1
    starts = np.full(n + 1, _UNSET, np.uint32)
    whole = numbers.shape == (n,) and (n == 0 or numbers.dtype.kind in "iu")
    if whole and n:
        whole = 0 <= numbers.min() <= numbers.max() < n
    if not whole or not _place_rows(
        indptr, numbers := numbers.astype(np.int32, copy=False), starts
    ):
        raise InputError(f"the new numbers must be 0 to {n - 1}, each once")
    heads, scratch = np.empty_like(indices), np.empty(len(indices), np.int64)
    _move_rows(indptr, indices, numbers, starts, scratch.view(np.int32), heads)
    shift = max(11, n.bit_length() - 10)  # at most 1,024 bands
    _transpose(starts, heads, shift, scratch, starts.copy())
    return starts.astype(np.int64), heads


@kernel
def _place_rows(indptr: Array, numbers: Array, starts: Array) -> bool:
    """Fill `starts`, and say whether `numbers` is a permutation."""
    n = len(numbers)
    for v, number in enumerate(numbers):
        starts[np.uint32(number + 1)] = indptr[v + 1] - indptr[v]
    starts[0] = 0
    for v in range(n):
        if starts[v + 1] == _UNSET:
            return False
        starts[v + 1] += starts[v]
    return True


@kernel
def _move_rows(
    indptr: Array, indices: Array, numbers: Array, starts: Array, renamed: Array, heads: Array
) -> None:
    """Look-ups get loops of their own: without branches between them, cache misses overlap."""
    for i in range(len(indices)):
        renamed[i] = numbers[np.uint32(indices[i])]
    places = np.empty(len(numbers), np.uint32)
    for v in range(len(numbers)):
        places[v] = starts[np.uint32(numbers[v])]
    for v in range(len(numbers)):
        place = np.uint64(places[v])
        for head in renamed[indptr[v] : indptr[v + 1]]:
            heads[place] = head
            place += np.uint64(1)


@kernel
def _transpose(starts: Array, heads: Array, shift: int, arcs: Array, cursor: Array) -> None:
    """Deal the arcs into bands of rows first: a band fits the cache, and a large graph does not."""
    bands = cursor[:: 1 << shift].copy()
    for tail in range(len(starts) - 1):
        for head in heads[starts[tail] : starts[tail + 1]]:
            band = np.uint32(head >> shift)
            arcs[bands[band]] = np.int64(head) << 32 | tail
            bands[band] += 1
    for arc in arcs:
        row = np.uint32(arc >> 32)
        heads[cursor[row]] = arc & 0xFFFFFFFF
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
