"""How much the defence changed."""

import math
from dataclasses import dataclass

import numpy as np

from simframe import Trial, kernel
from simframe_builtin._types import Array


@dataclass(frozen=True)
class Loss:
    """Edges and vertices that the defence changed, counted from the planted graph."""

    def measure(self, trial: Trial) -> dict[str, float]:
        before, after = trial.planted, trial.released
        kept = _shared_arcs(before.indptr, before.indices, after.indptr, after.indices) // 2
        added, removed = after.m - kept, before.m - kept
        largest = int(before.degrees.max())
        return {
            "edges_added": added,
            "edges_removed": removed,
            "vertices_added": after.n - before.n,
            "edit_ratio": (added + removed) / before.m if before.m else math.nan,
            "max_degree_ratio": int(after.degrees.max()) / largest if largest else math.nan,
        }


@kernel
def _shared_arcs(indptr: Array, indices: Array, other_indptr: Array, other_indices: Array) -> int:
    shared = 0
    for v in range(len(indptr) - 1):
        i, end = np.uint64(indptr[v]), np.uint64(indptr[v + 1])
        j, other_end = np.uint64(other_indptr[v]), np.uint64(other_indptr[v + 1])
        while i < end and j < other_end:
            if indices[i] == other_indices[j]:
                shared += 1
                i += np.uint64(1)
                j += np.uint64(1)
            elif indices[i] < other_indices[j]:
                i += np.uint64(1)
            else:
                j += np.uint64(1)
    return shared
