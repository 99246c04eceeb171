"""Levels by partition refinement, from a dense table of what each vertex knows of the others."""

import numpy as np

from simframe.compiled import Array, kernel
from simframe.graph import Graph
from simframe.privacy.distance import distances


def knowledge_table(graph: Graph, sources: Array, knowledge: str) -> Array:
    """Row `i` tells apart the vertices that `sources[i]` can tell apart."""
    if knowledge == "distance":
        return distances(graph, sources)
    table = np.zeros((len(sources), graph.n), np.int32)
    for row, source in zip(table, sources):
        row[graph.neighbours(source)] = 1
    return table


def class_sizes(rows: Array, members: Array) -> Array:
    """The size of each vertex's class, given the members' `rows`; 0 for the members."""
    classes = np.zeros(rows.shape[1], np.int64)
    classes[members] = 1
    for row in rows:
        classes = np.unique(classes << 32 | row, return_inverse=True)[1]
    sizes: Array = np.bincount(classes)[classes]
    sizes[members] = 0
    return sizes


@kernel
def extension_levels(table: Array, values: int, prefixes: Array, levels: Array) -> None:
    """Set `levels[p, b]` to the level of prefix `p` with `b`, for each `b` after its members."""
    n = table.shape[1]
    slots = np.zeros((n + 1) * values, np.int32)  # one for each (class, value), zero when idle
    keys = np.empty(n, np.int64)
    for p, prefix in enumerate(prefixes):
        classes = np.ones(n, np.int64)
        for member in prefix:
            count = 0
            for v in range(n):
                keys[v] = classes[v] * values + table[member, v]
                if slots[keys[v]] == 0:
                    count += 1
                    slots[keys[v]] = count
                classes[v] = slots[keys[v]]
            for key in keys:
                slots[key] = 0
        for b in range(prefix[-1] + 1, levels.shape[1]):
            for v in range(n):
                keys[v] = classes[v] * values + table[b, v]
                slots[keys[v]] += 1
            slots[keys[b]] -= 1
            for member in prefix:
                slots[keys[member]] -= 1
            level = n
            for key in keys:
                if 0 < slots[key] < level:
                    level = slots[key]
                slots[key] = 0
            levels[p, b] = level
