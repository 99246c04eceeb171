"""The levels of all small vertex sets, smallest sets first, within the limits on work."""

import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from simframe.compiled import Array
from simframe.graph import Graph
from simframe.privacy import adjacency, distance, table
from simframe.work import STEPS_PER_MINUTE, Limits, progress

NO_SET = np.iinfo(np.int32).max
_LARGEST_SPARSE_SET = 4  # beyond it, the classes outnumber what a dense table costs
_BLOCK_STEPS = 5 * 10**7
_BLOCK_CELLS = 2**18
_PROBE_STEPS = 5 * 10**8  # about a second


class Block(NamedTuple):
    """`levels[g][p, b]` is the level in graph g of `prefixes[p]` with `b`, or `NO_SET`."""

    prefixes: Array
    levels: list[Array]

    def sets(self, chosen: Array) -> Iterator[list[int]]:
        """The sets at which `chosen`, shaped like the levels, is true."""
        for p, b in zip(*np.nonzero(chosen)):
            yield [*self.prefixes[p].tolist(), int(b)]


class _Levels:
    """Picks the routine for one graph and each size of set, and knows what it costs."""

    def __init__(self, graph: Graph, knowledge: str, among: int) -> None:
        self.graph, self.knowledge, self.among = graph, knowledge, among

    def _is_sparse(self, size: int) -> bool:
        return self.knowledge == "adjacency" and size <= _LARGEST_SPARSE_SET

    def memory(self, size: int) -> int:
        return 0 if size == 1 or self._is_sparse(size) else 4 * self.among * self.graph.n

    def steps(self, size: int) -> int:
        n, among = self.graph.n, self.among
        if size == 1:
            return among * (1 if self._is_sparse(size) else 2 * self.graph.m + 4 * n)
        sets, prefixes = math.comb(among, size), math.comb(among - 1, size - 1)
        if self._is_sparse(size):
            paths = adjacency.two_step_paths(self.graph) // n
            return (sets << size) + prefixes * (among + size * (paths + 50))
        return sets * 2 * n + prefixes * size * (2 * n + 50)

    @functools.cached_property
    def _table(self) -> tuple[Array, int]:
        rows = table.knowledge_table(self.graph, np.arange(self.among), self.knowledge)
        return rows, int(rows.max()) + 1

    def singles(self, vertices: Array) -> Array:
        levels = np.full((1, self.among), NO_SET, np.int32)
        if self.knowledge == "adjacency":
            levels[0, vertices] = adjacency.single_levels(self.graph)[vertices]
        else:
            levels[0, vertices] = distance.single_levels(self.graph, vertices)
        return levels

    def extensions(self, prefixes: Array) -> Array:
        levels = np.full((len(prefixes), self.among), NO_SET, np.int32)
        if self._is_sparse(prefixes.shape[1] + 1):
            adjacency.extension_levels(self.graph.indptr, self.graph.indices, prefixes, levels)
        else:
            table.extension_levels(*self._table, prefixes, levels)
        return levels


def scan(
    graphs: list[Graph],
    ell: int,
    knowledge: str,
    limits: Limits,
    *,
    among: int | None = None,
    may_stop_early: bool = True,
) -> Iterator[Block]:
    """Every set of at most `ell` of the first `among` vertices that is proper in all `graphs`.

    Work over the limit is refused, but a caller that may stop early is first given a second.
    """
    among = graphs[0].n if among is None else among
    sizes = range(1, min(ell, among, *(graph.n - 1 for graph in graphs)) + 1)
    if not sizes:
        return
    sources = [_Levels(graph, knowledge, among) for graph in graphs]
    # No limit is as high as the sets of 64, and larger ones would only slow the estimate.
    total = sum(source.steps(size) for source in sources for size in sizes[:64])
    work = f"Examining all sets of up to {sizes[-1]} of {among:,} vertices"
    probe = min(_PROBE_STEPS, limits.max_minutes * STEPS_PER_MINUTE) if may_stop_early else 0
    if not may_stop_early:
        limits.require(work, steps=total, memory=sum(s.memory(sizes[-1]) for s in sources))
    spent = 0.0
    with progress("Examining sets", min(total, 1e300)) as advance:
        for size in sizes:
            limits.require(work, memory=sum(source.memory(size) for source in sources))
            steps = sum(source.steps(size) for source in sources)
            for share, block in _blocks(sources, size, steps):
                yield block
                advance(share * steps)
                spent += share * steps
                if spent > probe:
                    limits.require(work, steps=total)


def _blocks(sources: list[_Levels], size: int, steps: int) -> Iterator[tuple[float, Block]]:
    """The sets of one size, in blocks, each with its share of the work."""
    among = sources[0].among
    if size == 1:
        step = max(1, among * _BLOCK_STEPS // steps)
        for first in range(0, among, step):
            vertices = np.arange(first, min(among, first + step))
            levels = [source.singles(vertices) for source in sources]
            yield len(vertices) / among, Block(np.empty((1, 0), np.int64), levels)
        return
    count = math.comb(among - 1, size - 1)
    step = max(1, min(_BLOCK_CELLS // among, count * _BLOCK_STEPS // steps))
    combinations = itertools.combinations(range(among - 1), size - 1)
    while batch := list(itertools.islice(combinations, step)):
        prefixes = np.array(batch, np.int64)
        yield len(batch) / count, Block(prefixes, [s.extensions(prefixes) for s in sources])
