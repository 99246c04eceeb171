"""Recovery by an exact search along the sybils' path."""

import numpy as np

from simframe import GaveUp, Graph, kernel
from simframe_builtin._types import Array
from simframe_builtin.attacks._planting import Secret, fingerprints_seen

MAX_STEPS = 100_000_000
STEPS_PER_GUESS = 1000  # so that the budget bounds memory too


def recover(published: Graph, secret: Secret, max_steps: int) -> list[list[set[int]]]:
    """One guess for each tuple with exactly the sybils' degrees, edges and non-edges."""
    found, finished = _find_tuples(
        published.indptr, published.indices, secret.links, secret.degrees, max_steps
    )
    if not finished:
        raise GaveUp(f"the search took more than {max_steps} steps")
    guesses = []
    for sybils in found.reshape(-1, len(secret.degrees)).tolist():
        groups = fingerprints_seen(published, sybils)
        guesses.append([groups.get(fingerprint, set()) for fingerprint in secret.fingerprints])
    return guesses


@kernel
def _find_tuples(
    indptr: Array, indices: Array, links: Array, degrees: Array, max_steps: int
) -> tuple[Array, bool]:
    n, size = len(indptr) - 1, len(degrees)
    wanted = np.zeros(size, np.int64)  # each sybil's edges to those before it
    for i in range(size):
        for j in range(i):
            wanted[i] |= np.int64(links[i, j]) << j
    marks = np.zeros(n, np.int64)  # each vertex's edges to the tuple so far; bit 62 if in it
    path, cursor = np.zeros(size, np.int64), np.zeros(size, np.int64)
    found = [np.int64(0) for _ in range(0)]
    depth = steps = 0
    while depth >= 0 and steps <= max_steps:
        if cursor[depth] < (indptr[path[depth - 1] + 1] if depth else n):
            v = np.int64(indices[cursor[depth]]) if depth else cursor[depth]
            cursor[depth] += 1
            steps += depth > 0
            if indptr[v + 1] - indptr[v] != degrees[depth] or marks[v] != wanted[depth]:
                continue
            path[depth] = v
            if depth == size - 1:
                for member in path:
                    found.append(member)
                steps += STEPS_PER_GUESS
                continue
            place = depth
            depth += 1
            cursor[depth] = indptr[v]
        else:
            depth -= 1
            if depth < 0:
                break
            v, place = path[depth], depth
        marks[v] ^= 1 << 62
        for w in indices[indptr[v] : indptr[v + 1]]:
            marks[w] ^= 1 << place
    return np.array(found), steps <= max_steps
