"""An attack that survives noise, after Mauw, Ramírez-Cruz and Trujillo-Rasua (2019)."""

from dataclasses import dataclass

import numpy as np

from simframe import GaveUp, Graph, require_count
from simframe_builtin._types import Array
from simframe_builtin.attacks import _beam, _planting

_POOL = 256  # random fingerprints from which the far-apart ones are picked
_FINALISTS = 50
_STEPS_PER_MATCH = 20_000


@dataclass(frozen=True)
class Robust:
    """Plant far-apart fingerprints, and recover the tuples that differ least from the sybils.

    sybils: fake accounts, from 2 to 62.
    victims: by default one for each sybil, as far as fingerprints go.
    min_degree, max_degree: the range of each sybil's number of ties to real users.
    max_wrong_edges: how many pairs of sybils may have gained or lost their edge.
    max_wrong_ties: how far a candidate's fingerprint may be from the victim's.
    beam: how many partial tuples the search keeps, and any that tie with the last.
    max_steps: the search's budget; a trial that spends it has no score.
    """

    sybils: int = 11
    victims: int | None = None
    min_degree: int = 10
    max_degree: int = 20
    max_wrong_edges: int = 8
    max_wrong_ties: int = 3
    beam: int = 4000
    max_steps: int = 1_000_000_000

    def __post_init__(self) -> None:
        require_count("sybils", self.sybils, 2, _planting.MAX_SYBILS)
        _planting.check_degrees(self.min_degree, self.max_degree)
        require_count("max_wrong_edges", self.max_wrong_edges, 0, 10**6)
        require_count("max_wrong_ties", self.max_wrong_ties, 0)
        require_count("beam", self.beam, 1, 10**6)
        require_count("max_steps", self.max_steps, 1, 2**62)
        available = 2**self.sybils - self.sybils - 1
        count = _planting.count_victims(self.victims, self.sybils, available)
        object.__setattr__(self, "victims", count)

    def plant(self, graph: Graph, rng: np.random.Generator) -> _planting.Planting:
        victims = _planting.draw_victims(graph, self.victims or 0, rng)
        fingerprints = _far_apart(self.sybils, len(victims), rng)
        degrees = self.min_degree, self.max_degree
        return _planting.plant(graph, self.sybils, victims, fingerprints, rng, degrees)

    def recover(
        self, published: Graph, secret: _planting.Secret, rng: np.random.Generator
    ) -> list[list[set[int]]]:
        tuples, costs = _beam.search(
            published,
            secret,
            _known_triangles(secret),
            self.beam,
            self.max_wrong_edges,
            self.max_steps,
        )
        if not len(costs):
            return []
        # The victims' ties are evidence too, but too slow to weigh for any but the best tuples.
        last = np.sort(costs)[:_FINALISTS][-1]
        near = (costs <= last) & (costs <= costs.min() + _beam.WRONG_EDGE * 4)
        if near.sum() > _FINALISTS + self.max_steps // _STEPS_PER_MATCH:
            raise GaveUp("too many tuples tie")
        judged = [self._match(published, secret, sybils) for sybils in tuples[near].tolist()]
        totals = costs[near] + [_beam.WRONG_EDGE // 2 * wrong for wrong, _ in judged]
        return [judged[i][1] for i in np.flatnonzero(totals == totals.min())]

    def _match(
        self, published: Graph, secret: _planting.Secret, sybils: list[int]
    ) -> tuple[int, list[set[int]]]:
        """The total of wrong ties, and each victim's nearest candidates."""
        groups = _planting.fingerprints_seen(published, sybils)
        seen = np.array(list(groups), np.int64)
        distances = np.bitwise_count(np.array(secret.fingerprints)[:, None] ^ seen)
        tolerance = min(self.max_wrong_ties, self.sybils)
        nearest = distances.min(axis=1, initial=tolerance + 1)
        guess: list[set[int]] = [set() for _ in secret.fingerprints]
        matches = (distances == nearest[:, None]) & (distances <= tolerance)
        for victim, place in np.argwhere(matches).tolist():
            guess[victim] |= groups[seen.item(place)]
        return int(nearest.sum()), guess


def _known_triangles(secret: _planting.Secret) -> Array:
    """At each sybil, those that it forms with two others, or with another and a victim."""
    links = secret.links.astype(np.int64)
    ties = np.array(secret.fingerprints)[:, None] >> np.arange(len(links)) & 1
    triangles: Array = (links * (links @ links + 2 * ties.T @ ties)).sum(axis=1) // 2
    return triangles


def _far_apart(sybils: int, count: int, rng: np.random.Generator) -> list[int]:
    """Greedily, fingerprints far from each other and from the single ties of ordinary users."""
    size = min(2**sybils - 1, max(_POOL, 2 * count) + sybils)
    pool: Array = 1 + rng.choice(2**sybils - 1, size, replace=False)
    weights = np.bitwise_count(pool).astype(np.int64)
    room = weights - 1
    chosen = []
    for _ in range(count):
        # Among equals the lightest, which keeps the sybils' degrees ordinary.
        chosen.append(int(pool[(room * 64 - weights).argmax()]))
        room = np.minimum(room, np.bitwise_count(pool ^ chosen[-1]))
    return chosen
