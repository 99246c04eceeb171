"""What a defence may claim. The host checks the claim on every graph that it returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from simframe.graph import Graph
from simframe.privacy.definitions import Knowledge, Verdict, verify, vulnerable_sets
from simframe.work import Limits


@dataclass(frozen=True)
class _LevelGuarantee:
    k: int
    ell: int
    knowledge: Knowledge = "adjacency"
    limits: Limits = Limits()  # noqa: RUF009 (frozen)

    @property
    def _attacker(self) -> str:
        return "one sybil" if self.ell == 1 else f"up to {self.ell} sybils"

    @property
    def caveat(self) -> str:
        """What the guarantee does not cover."""
        more = "seven" if self.ell < 7 else str(self.ell + 1)
        return (
            f"It resists {self._attacker}, not {more}: an attacker with more fake accounts, or "
            "with other knowledge of the users, may still re-identify them."
        )


@dataclass(frozen=True)
class Transformation(_LevelGuarantee):
    """No set of at most `ell` vertices has a level below `k` both before and after."""

    def check(self, original: Graph, released: Graph, evidence: Any = None) -> Verdict:
        """Test the definition; a witness is a set that stayed vulnerable."""
        return verify(original, released, self.k, self.ell, self.knowledge, **vars(self.limits))

    def __str__(self) -> str:
        return (
            f"a ({self.k},{self.ell}) {self.knowledge} transformation: wherever {self._attacker} "
            f"could narrow a user down to fewer than {self.k} candidates, that no longer works"
        )


@dataclass(frozen=True)
class Anonymity(_LevelGuarantee):
    """No set of at most `ell` vertices has a level below `k` in the release."""

    def check(self, original: Graph, released: Graph, evidence: Any = None) -> Verdict:
        """Test the definition; a witness is a vulnerable set."""
        sets = vulnerable_sets(released, self.k, self.ell, self.knowledge, **vars(self.limits))
        for witness in sets:
            return Verdict(False, f"a set of {len(witness)} is vulnerable in the release", witness)
        return Verdict(True)

    def __str__(self) -> str:
        return (
            f"({self.k},{self.ell}) {self.knowledge} anonymity: {self._attacker} cannot narrow "
            f"any user down to fewer than {self.k} candidates"
        )


@dataclass(frozen=True)
class Automorphism:
    """The release has an automorphism whose orbits each hold `k` vertices.

    The evidence is that automorphism: the image of every vertex, in order.
    """

    k: int

    def check(self, original: Graph, released: Graph, evidence: Any = None) -> Verdict:
        """Test that the evidence is such an automorphism."""
        image, identity = np.asarray(evidence), np.arange(released.n)
        is_vertex_list = image.shape == identity.shape and image.dtype.kind in "iu"
        if not is_vertex_list or not np.array_equal(np.sort(image), identity):
            return Verdict(False, "the evidence is not a permutation of the vertices")
        if released.renumbered(image) != released:
            return Verdict(False, "the permutation does not preserve the edges")
        power = identity
        for steps in range(1, self.k + 1):
            power = image[power]
            wrong = np.flatnonzero((power == identity) != (steps == self.k))
            if len(wrong):
                witness = frozenset([int(wrong[0])])
                return Verdict(False, f"an orbit does not have {self.k} vertices", witness)
        return Verdict(True)

    @property
    def caveat(self) -> str:
        """What the guarantee does not cover."""
        return (
            f"A guess is still right one time in {self.k}, and whatever the {self.k} lookalikes "
            "share, such as their degree or an edge between victims, is still disclosed."
        )

    def __str__(self) -> str:
        return (
            f"{self.k}-automorphism: no attack on the structure, with any number of sybils, "
            f"re-identifies a user with probability above 1/{self.k}"
        )
