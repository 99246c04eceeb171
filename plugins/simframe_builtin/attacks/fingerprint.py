"""The attacker of Mauw, Ramírez-Cruz and Trujillo-Rasua."""

from dataclasses import dataclass

import numpy as np

from simframe import Graph, require_count
from simframe_builtin.attacks import _exact, _planting


@dataclass(frozen=True)
class Fingerprint:
    """Join each victim to its own random subset of the sybils, and search for them exactly.

    sybils: fake accounts, from 1 to 62.
    victims: by default one for each sybil.
    max_steps: the search's budget; a trial that spends it has no score.
    """

    sybils: int = 8
    victims: int | None = None
    max_steps: int = _exact.MAX_STEPS

    def __post_init__(self) -> None:
        require_count("sybils", self.sybils, 1, _planting.MAX_SYBILS)
        require_count("max_steps", self.max_steps, 1, 2**62)
        count = _planting.count_victims(self.victims, self.sybils, 2**self.sybils - 1)
        object.__setattr__(self, "victims", count)

    def plant(self, graph: Graph, rng: np.random.Generator) -> _planting.Planting:
        victims = _planting.draw_victims(graph, self.victims or 0, rng)
        fingerprints = 1 + rng.choice(2**self.sybils - 1, len(victims), replace=False)
        return _planting.plant(graph, self.sybils, victims, fingerprints.tolist(), rng)

    def recover(
        self, published: Graph, secret: _planting.Secret, rng: np.random.Generator
    ) -> list[list[set[int]]]:
        return _exact.recover(published, secret, self.max_steps)
