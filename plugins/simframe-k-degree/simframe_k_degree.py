"""k-degree anonymity (Liu and Terzi 2008) as a simframe plugin."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import simframe

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class DegreeAnonymity:
    """The guarantee. It reads the release alone, and shares no code with the defence."""

    k: int
    caveat = "An attacker who knows more than a degree, as one with sybils does, is not stopped."

    def check(
        self, original: simframe.Graph, released: simframe.Graph, evidence: object
    ) -> simframe.Verdict:
        for degree, count in Counter(released.degrees.tolist()).items():
            if count < self.k:
                return simframe.Verdict(False, f"only {count} vertices have degree {degree}")
        return simframe.Verdict(True)

    def __str__(self) -> str:
        return f"{self.k}-degree anonymity: every degree is shared by at least {self.k} users"


@dataclass(frozen=True)
class KDegree:
    """Add edges until every degree is shared by k vertices. Promises nothing against sybils.

    k: from 2 to n.
    """

    k: int = 2

    def __post_init__(self) -> None:
        simframe.require_count("k", self.k, 2)

    @property
    def guarantee(self) -> DegreeAnonymity:
        return DegreeAnonymity(self.k)

    def protect(self, graph: simframe.Graph, rng: np.random.Generator) -> simframe.Graph:
        simframe.require_count("k_degree: on this graph, k", self.k, 2, graph.n)
        # Every round adds an edge, and the complete graph is an answer, so this ends.
        while (missing := target_degrees(graph.degrees, self.k) - graph.degrees).any():
            graph = graph.edited(add=_edges_towards(graph, missing, self.k, rng))
        return graph


def target_degrees(degrees: Integers, k: int) -> Integers:
    """The least raising of `degrees` after which each occurs `k` times.

    The sorted degrees are cut into runs of k to 2k-1, and each run is raised to its largest.
    """
    order = np.argsort(-degrees, kind="stable")
    falling = degrees[order].tolist()
    totals = [0.0] + [np.inf] * len(falling)  # the least sum of targets for each prefix
    cuts = [0] * len(totals)
    for end in range(k, len(totals)):
        starts = range(max(0, end - 2 * k + 1), end - k + 1)
        totals[end], cuts[end] = min((totals[s] + (end - s) * falling[s], s) for s in starts)
    targets, end = np.empty_like(degrees), len(falling)
    while end:
        targets[order[cuts[end] : end]] = falling[cuts[end]]
        end = cuts[end]
    return targets


def _edges_towards(
    graph: simframe.Graph, missing: Integers, k: int, rng: np.random.Generator
) -> list[tuple[int, int]]:
    """Join the neediest vertices to each other, and perturb the target where that is not enough."""
    targets = graph.degrees + missing
    crowds = np.bincount(targets, minlength=graph.n + 1)
    added: dict[int, list[int]] = {}
    while missing.any():
        u = int(missing.argmax())
        free = np.ones(graph.n, bool)
        free[[u, *graph.neighbours(u), *(w for w, own in added.items() if u in own)]] = False
        # A vertex that can pass from one crowded degree to the next does so at no further cost.
        can_move = (crowds[targets] > k) & (crowds[targets + 1] >= k)
        ranking = np.lexsort((rng.random(graph.n), ~can_move, -missing))
        added[u] = ranking[free[ranking]][: missing[u]].tolist()
        missing[u] = 0
        for v in added[u]:
            if missing[v]:
                missing[v] -= 1
            else:
                crowds[targets[v]] -= 1
                targets[v] += 1
                crowds[targets[v]] += 1
    return [(u, v) for u, own in added.items() for v in own]


@simframe.hookimpl
def simframe_defences() -> dict[str, type]:
    return {"k_degree": KDegree}
