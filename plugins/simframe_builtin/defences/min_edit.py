"""The problem statement of Mauw, Ramírez-Cruz and Trujillo-Rasua, attacked directly."""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from simframe import Graph, InputError, Limits, Transformation, require_count
from simframe_builtin.defences import _annealing, _matching, _sets


@dataclass(frozen=True)
class MinEdit:
    """Search for the fewest added edges that give a (k,ell) transformation.

    It resists ell sybils. At ell=2 it adds about as many edges as a sparse graph has.

    k, ell: the guarantee; k + ell is at most n.
    max_degree: no added edge takes a degree above this. Hubs meet the definition cheaply and
        protect nobody. By default it is 1.5 times the largest degree and at least 4 above it,
        and is raised, with a warning, if no answer is found.
    effort: scales the number of search steps; more finds fewer edges.
    max_minutes, max_gb: work estimated above these is refused.
    """

    k: int = 2
    ell: int = 2
    max_degree: int | None = None
    effort: float = 1.0
    max_minutes: float = Limits.max_minutes
    max_gb: float = Limits.max_gb

    def __post_init__(self) -> None:
        require_count("k", self.k, 2)
        require_count("ell", self.ell, 1)
        if self.max_degree is not None:
            require_count("max_degree", self.max_degree, 1)
        if not 0 < self.effort < math.inf:
            raise InputError(f"effort must be a number above 0, not {self.effort}")
        Limits(self.max_minutes, self.max_gb)

    @property
    def guarantee(self) -> Transformation:
        return Transformation(self.k, self.ell, limits=Limits(self.max_minutes, self.max_gb))

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        _sets.require_answer("min_edit", graph, self.k, self.ell)
        if graph.n < 2:
            return graph
        search, caps = self._search(graph, rng), list(self._caps(graph))
        for cap in caps:
            if (answer := search(cap)) is not None:
                if cap > caps[0]:
                    warnings.warn(
                        f"min_edit found no answer under its default cap on degrees, {caps[0]}, "
                        f"and raised it to {cap}",
                        stacklevel=1,
                    )
                return answer
        raise InputError(
            f"min_edit found no ({self.k},{self.ell}) transformation with max_degree="
            f"{self.max_degree}; raise max_degree or effort, or leave max_degree unset"
        )

    def _caps(self, graph: Graph) -> Iterator[int]:
        if self.max_degree is not None:
            yield min(self.max_degree, graph.n - 1)
            return
        largest = int(graph.degrees.max())
        cap = max(3 * largest // 2, largest + 4)
        while cap < graph.n - 1:
            yield cap
            cap = 3 * cap // 2
        yield graph.n - 1

    def _search(self, graph: Graph, rng: np.random.Generator) -> Callable[[int], Graph | None]:
        """The search under a given cap, once it is known to be within the limits."""
        k, ell, n = self.k, self.ell, graph.n
        if ell == 1:
            return lambda cap: _matching.raise_degrees(graph, k, cap)
        work, limits = f"min_edit at ell={ell} on {n:,} vertices", self.guarantee.limits
        count = max(1, _sets.count_within(work, graph, k, ell, limits))
        # Small problems get more sweeps, which cost them little; tiny ones need few.
        sweeps = math.ceil(self.effort * min(max(500, 1e7 / count), 24_000, 4 * count**2))
        limits.require(
            f"{work} with effort={self.effort:g}", steps=sweeps * (30 * count * 2**ell + 10 * n * n)
        )
        return lambda cap: _annealing.anneal(_sets.vulnerable_in(graph, k, ell), cap, sweeps, rng)
