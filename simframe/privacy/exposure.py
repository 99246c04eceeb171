"""The other side of a vulnerable set: the users whom it singles out."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from simframe.graph import Graph
from simframe.privacy import adjacency, table

_BUDGET = 3 * 10**6  # in interpreted steps: a second or two


@dataclass
class Exposure:
    """One user: the fewest candidates any set leaves, such a set, and how many sets expose them."""

    user: int
    candidates: int
    example: list[int]
    sets: int = 0


def exposures(
    graph: Graph, sets: Iterable[list[int]], k: int, knowledge: str
) -> tuple[list[Exposure], int]:
    """The users in classes smaller than `k`, worst first, and how many `sets` were examined."""
    found: dict[int, Exposure] = {}
    spent = examined = 0
    for members in sets:
        if knowledge == "adjacency":
            small = adjacency.small_classes(graph, members, k)
            spent += 20 + sum(map(graph.degrees.item, members))
        else:
            sources = np.array(members)
            sizes = table.class_sizes(table.knowledge_table(graph, sources, knowledge), sources)
            small = {v: sizes.item(v) for v in np.flatnonzero((sizes > 0) & (sizes < k)).tolist()}
            spent += 100 + len(members) * (graph.n + graph.m) // 20
        for user, size in small.items():
            exposure = found.setdefault(user, Exposure(user, size, members))
            if size < exposure.candidates:
                exposure.candidates, exposure.example = size, members
            exposure.sets += 1
        examined += 1
        if spent > _BUDGET:
            break
    return sorted(found.values(), key=lambda e: (e.candidates, -e.sets, e.user)), examined
