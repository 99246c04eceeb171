"""The walk-based attack of Backstrom, Dwork and Kleinberg (2007)."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from simframe import Graph, require_count
from simframe_builtin.attacks import _exact, _planting


@dataclass(frozen=True)
class WalkBased:
    """Give the sybils ordinary degrees and the victims small fingerprints; search exactly.

    sybils: fake accounts, from 2 to 62.
    victims: by default one for each sybil, as far as fingerprints go.
    min_degree, max_degree: the range of each sybil's number of ties to real users.
    max_steps: the search's budget; a trial that spends it has no score.
    """

    sybils: int = 7
    victims: int | None = None
    min_degree: int = 10
    max_degree: int = 20
    max_steps: int = _exact.MAX_STEPS

    def __post_init__(self) -> None:
        require_count("sybils", self.sybils, 2, _planting.MAX_SYBILS)
        require_count("max_steps", self.max_steps, 1, 2**62)
        _planting.check_degrees(self.min_degree, self.max_degree)
        available = 2**self.sybils - self.sybils - 1
        count = _planting.count_victims(self.victims, self.sybils, available)
        object.__setattr__(self, "victims", count)

    def plant(self, graph: Graph, rng: np.random.Generator) -> _planting.Planting:
        victims = _planting.draw_victims(graph, self.victims or 0, rng)
        fingerprints = self._fingerprints(len(victims), rng)
        degrees = self.min_degree, self.max_degree
        return _planting.plant(graph, self.sybils, victims, fingerprints, rng, degrees)

    def recover(
        self, published: Graph, secret: _planting.Secret, rng: np.random.Generator
    ) -> list[list[set[int]]]:
        return _exact.recover(published, secret, self.max_steps)

    def _fingerprints(self, count: int, rng: np.random.Generator) -> list[int]:
        """Subsets of two or three sybils, and larger ones only when those run out."""
        chosen: list[int] = []
        pool, size = _subsets(self.sybils, 2) + _subsets(self.sybils, 3), 3
        while len(chosen) + len(pool) < count:
            chosen += pool
            size += 1
            pool = _subsets(self.sybils, size)
        return chosen + [pool[i] for i in rng.choice(len(pool), count - len(chosen), replace=False)]


@functools.lru_cache(maxsize=8)
def _subsets(sybils: int, size: int) -> tuple[int, ...]:
    return tuple(map(sum, itertools.combinations([1 << i for i in range(sybils)], size)))
