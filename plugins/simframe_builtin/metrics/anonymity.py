"""How anonymous the release is, by the definitions."""

import math
from dataclasses import dataclass
from typing import Literal

import simframe
from simframe import Limits, Trial, require_count


@dataclass(frozen=True)
class _Levels:
    k: int = 2
    ell: int = 1
    max_minutes: float = Limits.max_minutes
    max_gb: float = Limits.max_gb

    def __post_init__(self) -> None:
        require_count("k", self.k, 1)
        require_count("ell", self.ell, 1)
        Limits(self.max_minutes, self.max_gb)

    def _measure(
        self, trial: Trial, knowledge: Literal["adjacency", "distance"]
    ) -> dict[str, float]:
        graph, limits = trial.released, {"max_minutes": self.max_minutes, "max_gb": self.max_gb}
        count = simframe.count_vulnerable_sets(graph, self.k, self.ell, knowledge, **limits)
        level = math.nan
        if trial.sybils:
            level = simframe.antiresolving_level(graph, trial.sybils, knowledge)
        return {
            "anonymity": simframe.anonymity(graph, self.ell, knowledge, **limits),
            "vulnerable_sets": count,
            "sybil_level": level,
        }


@dataclass(frozen=True)
class AdjacencyAnonymity(_Levels):
    """The release's anonymity, its vulnerable sets and the sybils' level, by adjacency.

    k, ell: a set of at most ell vertices is vulnerable if its level is below k.
    max_minutes, max_gb: work estimated above these is refused.
    """

    def measure(self, trial: Trial) -> dict[str, float]:
        return self._measure(trial, "adjacency")


@dataclass(frozen=True)
class DistanceAnonymity(_Levels):
    """The release's anonymity, its vulnerable sets and the sybils' level, by distance.

    k, ell: a set of at most ell vertices is vulnerable if its level is below k.
    max_minutes, max_gb: work estimated above these is refused.
    """

    def measure(self, trial: Trial) -> dict[str, float]:
        return {f"distance_{name}": v for name, v in self._measure(trial, "distance").items()}
