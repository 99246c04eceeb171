"""What analysts lose."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from simframe import Graph, Trial, require_count
from simframe_builtin._types import Array


@dataclass(frozen=True)
class Utility:
    """How far the release's degrees, clustering, paths, communities and centres have moved.

    Changes are the release's value less the planted graph's. Path lengths alone are sampled.

    sources: path lengths are measured from this many users, the same in both graphs.
    top: how many of the most central users, by PageRank, are compared; at most a tenth of all.
    """

    sources: int = 32
    top: int = 50

    def __post_init__(self) -> None:
        require_count("sources", self.sources, 1)
        require_count("top", self.top, 1)

    def measure(self, trial: Trial) -> dict[str, float]:
        from scipy.stats import wasserstein_distance

        rng, n = trial.rng(), trial.planted.n
        sources = rng.choice(n, min(n, self.sources), replace=False)
        seed, top = int(rng.integers(2**31 - 1)), min(self.top, math.ceil(n / 10))
        before = _Profile(trial.planted, sources, seed)
        after = (
            before if trial.released == trial.planted else _Profile(trial.released, sources, seed)
        )
        central = [set(np.argsort(-p.ranks, kind="stable")[:top].tolist()) for p in (before, after)]
        return {
            "degree_distance": wasserstein_distance(trial.planted.degrees, trial.released.degrees),
            **{
                f"{name}_change": _change(value, after.figures[name])
                for name, value in before.figures.items()
            },
            "community_agreement": _agreement(before.communities, after.communities[:n]),
            "central_overlap": len(central[0] & central[1]) / top,
        }


class _Profile:
    """All that is measured of one graph."""

    def __init__(self, graph: Graph, sources: Array, seed: int) -> None:
        from scipy.sparse import csgraph, csr_matrix
        from sknetwork.clustering import Louvain

        matrix = csr_matrix(graph.to_scipy())
        lengths = csgraph.dijkstra(matrix, indices=sources, unweighted=True)
        lengths = lengths[np.isfinite(lengths) & (lengths > 0)]
        wedges = float(np.dot(graph.degrees, graph.degrees - 1)) / 2
        self.figures = {
            "clustering": 3 * _triangles(graph) / wedges if wedges else 0.0,
            "assortativity": _assortativity(graph),
            "path_length": float(lengths.mean()) if len(lengths) else math.nan,
            "components": int(csgraph.connected_components(matrix, directed=False)[0]),
        }
        self.ranks = _pagerank(matrix, graph.degrees)
        self.communities: Array = np.arange(graph.n)
        if graph.m:
            louvain = Louvain(
                modularity="newman", random_state=seed, return_probs=False, return_aggregate=False
            )
            self.communities = louvain.fit_predict(matrix)


def _change(before: float, after: float) -> float:
    """What is undefined in both graphs, as assortativity is in regular ones, has not changed."""
    return 0.0 if math.isnan(before) and math.isnan(after) else after - before


def _triangles(graph: Graph) -> float:
    """With edges pointing to the higher degree, the product stays small."""
    from scipy.sparse import triu

    rank = np.argsort(np.argsort(graph.degrees, kind="stable"))
    upward = triu(graph.renumbered(rank).to_scipy(), format="csr")
    return float((upward @ upward).multiply(upward).sum())


def _assortativity(graph: Graph) -> float:
    tails, heads = np.repeat(graph.degrees, graph.degrees), graph.degrees[graph.indices]
    return float(np.corrcoef(tails, heads)[0, 1]) if graph.m and np.ptp(tails) else math.nan


def _pagerank(matrix: Any, degrees: Array) -> Array:
    """With damping 0.85, up to a factor. Rounded, so that equal users tie exactly."""
    from scipy.sparse import diags, identity
    from scipy.sparse.linalg import bicgstab

    system = identity(len(degrees)) - 0.85 * matrix @ diags(1 / np.maximum(degrees, 1))
    ranks: Array = bicgstab(system, np.ones(len(degrees)), rtol=1e-12)[0]
    return ranks.round(7)


def _agreement(first: Array, second: Array) -> float:
    """The normalised mutual information of two partitions."""
    from scipy.stats import entropy

    one, other, both = (
        float(entropy(np.unique(labels, return_counts=True)[1]))
        for labels in (first, second, first.astype(np.int64) * (second.max() + 1) + second)
    )
    return max(0.0, 2 * (one + other - both) / (one + other)) if one + other else 1.0
