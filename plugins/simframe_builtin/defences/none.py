"""The baseline."""

from dataclasses import dataclass

import numpy as np

from simframe import Graph


@dataclass(frozen=True)
class NoDefence:
    """Publish the graph as it is, with only its labels removed. Promises nothing."""

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        return graph
