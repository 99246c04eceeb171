"""Random noise on the edges."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from simframe import Graph, InputError, require_count
from simframe_builtin._types import Array


@dataclass(frozen=True)
class RandomPerturbation:
    """Change edges at random. Promises nothing, and the robust attack sees through much of it.

    rate: the number of changes, as a share of the edge count.
    flips: the number of changes itself; it overrides rate.
    mode: flip toggles that many vertex pairs; replace removes that many edges and adds as many.
    """

    rate: float = 0.01
    flips: int | None = None
    mode: Literal["flip", "replace"] = "flip"

    def __post_init__(self) -> None:
        if not 0 <= self.rate < math.inf:
            raise InputError(f"rate must be a number of at least 0, not {self.rate}")
        if self.flips is not None:
            require_count("flips", self.flips, 0)
        if self.mode not in ("flip", "replace"):
            raise InputError(f"mode must be flip or replace, not {self.mode!r}")

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        count = round(self.rate * graph.m) if self.flips is None else self.flips
        pairs = math.comb(graph.n, 2)
        most = pairs if self.mode == "flip" else min(graph.m, pairs - graph.m)
        if count > most:
            raise InputError(
                f"random_perturbation can {self.mode} from 0 to {most} pairs of this graph, "
                f"not {count}: lower rate or flips"
            )
        # Pairs are ranked in the order of `graph.edges`; those of vertex u start at first[u].
        u = np.arange(graph.n)
        first = u * (2 * graph.n - u - 1) // 2
        edges = graph.edges
        present = first[edges[:, 0]] + edges[:, 1] - edges[:, 0] - 1
        if self.mode == "flip":
            chosen = rng.choice(pairs, count, replace=False)
            is_edge = present.searchsorted(chosen) < present.searchsorted(chosen, "right")
            added, removed = chosen[~is_edge], chosen[is_edge]
        else:
            removed = rng.choice(present, count, replace=False)
            absent = rng.choice(pairs - graph.m, count, replace=False)
            added = absent + (present - np.arange(graph.m)).searchsorted(absent, "right")
        return graph.edited(add=_pairs(added, first), remove=_pairs(removed, first))


def _pairs(ranks: Array, first: Array) -> Array:
    u = first.searchsorted(ranks, "right") - 1
    return np.column_stack((u, ranks - first[u] + u + 1))
