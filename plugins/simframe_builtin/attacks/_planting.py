"""What all the built-in attacks do before publication.

A fingerprint is a subset of the sybils, held as a bit mask.
"""

import warnings
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from simframe import Graph, InputError, require_count
from simframe_builtin._types import Array

MAX_SYBILS = 62  # a fingerprint fits a 64-bit integer


@dataclass(frozen=True)
class Secret:
    """All that the attacker remembers. It holds no vertex numbers."""

    links: Array  # the sybils' adjacency matrix
    degrees: Array
    fingerprints: tuple[int, ...]  # in the victims' order


Planting = tuple[Graph, list[int], list[int], Secret]


def count_victims(victims: int | None, sybils: int, fingerprints: int) -> int:
    """The number of victims: as asked, or one for each sybil as far as fingerprints go."""
    if victims is None:
        return min(sybils, fingerprints)
    require_count("victims", victims, 1)
    if victims > fingerprints:
        raise InputError(
            f"victims must be from 1 to {fingerprints}, not {victims}: "
            f"{sybils} sybils give no more fingerprints"
        )
    return victims


def check_degrees(min_degree: int, max_degree: int) -> None:
    """Check the range of the sybils' external degrees."""
    require_count("min_degree", min_degree, 0)
    require_count("max_degree", max_degree, min_degree)


def draw_victims(graph: Graph, count: int, rng: np.random.Generator) -> list[int]:
    """Distinct users, drawn uniformly."""
    if count > graph.n:
        raise InputError(
            f"victims must be from 1 to {graph.n}, not {count}: the graph has no more users"
        )
    victims: list[int] = rng.choice(graph.n, count, replace=False).tolist()
    return victims


def plant(
    graph: Graph,
    sybils: int,
    victims: list[int],
    fingerprints: Sequence[int],
    rng: np.random.Generator,
    external_degrees: tuple[int, int] | None = None,
) -> Planting:
    """Join the sybils in a path and at random, then to their victims, then to other users."""
    coins = np.triu(rng.random((sybils, sybils)) < 0.5, 2) | np.eye(sybils, k=1, dtype=bool)
    ties = [
        (sybil, victim)
        for victim, fingerprint in zip(victims, fingerprints)
        for sybil in range(sybils)
        if fingerprint >> sybil & 1
    ]
    if external_degrees is not None:
        missing = rng.integers(*external_degrees, size=sybils, endpoint=True).tolist()
        for sybil, _ in ties:
            missing[sybil] -= 1
        ties += _padding(graph.n, missing, set(victims), set(fingerprints), rng)
    outward = np.array(ties)
    outward[:, 0] += graph.n
    edges = np.concatenate((np.argwhere(coins) + graph.n, outward))
    planted = graph.edited(add=edges, new_vertices=sybils)
    secret = Secret(coins | coins.T, planted.degrees[graph.n :].copy(), tuple(fingerprints))
    return planted, list(range(graph.n, planted.n)), victims, secret


def _padding(
    users: int,
    missing: list[int],
    victims: Collection[int],
    reserved: Collection[int],
    rng: np.random.Generator,
) -> list[tuple[int, int]]:
    """Ties to other users, one sybil each while they last, and never a victim's fingerprint."""
    wanted = sum(max(0, count) for count in missing)
    drawn = rng.choice(users, min(users, wanted + len(victims)), replace=False).tolist()
    others = [user for user in drawn if user not in victims]
    held = dict.fromkeys(others, 0)
    ties, turn = [], 0
    # A user who had to be passed over may be free in a second round, after other ties.
    for sybil in [*range(len(missing))] * 2:
        for _ in others:
            if missing[sybil] <= 0:
                break
            user = others[turn % len(others)]
            turn += 1
            grown = held[user] | 1 << sybil
            if grown != held[user] and grown not in reserved:
                held[user] = grown
                ties.append((sybil, user))
                missing[sybil] -= 1
    if max(missing) > 0:
        warnings.warn(
            "the graph has too few users to bring every sybil to its external degree, "
            "so some have less; lower attack.min_degree and attack.max_degree to suit it",
            stacklevel=1,
        )
    return ties


def fingerprints_seen(published: Graph, sybils: Sequence[int]) -> dict[int, set[int]]:
    """The neighbours of a guessed tuple of sybils, grouped by their fingerprint."""
    held: dict[int, int] = {}
    for place, sybil in enumerate(sybils):
        bit = 1 << place
        for user in published.neighbours(sybil).tolist():
            held[user] = held.get(user, 0) | bit
    for sybil in sybils:
        held.pop(sybil, None)
    groups: dict[int, set[int]] = {}
    for user, fingerprint in held.items():
        groups.setdefault(fingerprint, set()).add(user)
    return groups
