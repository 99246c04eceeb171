"""Levels under distance knowledge, from breadth-first searches."""

import numpy as np

from simframe.compiled import Array, kernel
from simframe.graph import Graph


def distances(graph: Graph, sources: Array) -> Array:
    """One row for each source. 0 stands for unreachable, and for the source itself."""
    table = np.zeros((len(sources), graph.n), np.int32)
    _fill_distances(graph.indptr, graph.indices, sources.astype(np.int64), table)
    return table


def single_levels(graph: Graph, sources: Array) -> Array:
    """The level of each source alone: the size of its smallest layer."""
    levels = np.empty(len(sources), np.int32)
    _smallest_layers(distances(graph, sources), levels)
    return levels


@kernel
def _fill_distances(indptr: Array, indices: Array, sources: Array, table: Array) -> None:
    n = len(indptr) - 1
    queue = np.empty(n, np.int32)
    for i, source in enumerate(sources):
        distance = table[i]
        distance[source] = 1
        queue[0] = source
        done, reached = 0, 1
        while done < reached < n:
            v = queue[done]
            done += 1
            for w in indices[indptr[v] : indptr[v + 1]]:
                if distance[np.uint32(w)] == 0:
                    distance[w] = distance[v] + 1
                    queue[reached] = w
                    reached += 1
        for v in queue[:reached]:
            distance[v] -= 1


@kernel
def _smallest_layers(table: Array, levels: Array) -> None:
    n = table.shape[1]
    for i, row in enumerate(table):
        layers = np.zeros(n, np.int32)
        layers[0] = -1  # the source is in no class
        for distance in row:
            layers[distance] += 1
        levels[i] = n
        for size in layers:
            if 0 < size < levels[i]:
                levels[i] = size
