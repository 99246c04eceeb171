"""A beam search for the tuples that differ least from the planted sybils.

Costs are negative log-likelihoods in whole tenths, so that ties are exact. All tuples of one cost
are kept or dropped together, so the result does not depend on how the vertices are numbered.
"""

import functools
from typing import NamedTuple

import numpy as np

from simframe import GaveUp, Graph, kernel
from simframe_builtin._types import Array
from simframe_builtin.attacks._planting import Secret

WRONG_EDGE = 60
_RANGE = 96  # a degree that is further off counts as this far
_MAX_TUPLES = 2_000_000  # that may tie at one step
_COST, _GROWTH, _WRONG, _PARENT, _VERTEX = range(5)


class _Step(NamedTuple):
    """What the next sybil should look like, and how much to tolerate."""

    wanted: int  # its edges to the sybils before it, as a bit mask
    degree: int
    degree_costs: Array  # by the mean growth of the degrees so far, and its own
    vertex_costs: Array  # of each vertex in this place, by its triangles
    max_wrong_edges: int
    max_cost: int
    width: int


def search(
    published: Graph,
    secret: Secret,
    triangles: Array,
    width: int,
    max_wrong_edges: int,
    max_steps: int,
) -> tuple[Array, Array]:
    """Complete tuples in the sybils' order, and their costs. Exact copies, if any, come alone.

    `triangles` is the number at each sybil that the attacker knows of.
    """
    order = _dense_first(secret)
    links, degrees = secret.links[np.ix_(order, order)], secret.degrees[order]
    budget = np.array([max_steps])
    for exact in (True, False):
        seen = np.zeros(published.n, np.int64)
        if not exact:
            _count_triangles(published.indptr, published.indices, seen)
        tuples, states = np.empty((1, 0), np.int64), np.zeros((1, 5), np.int64)
        for depth, degree in enumerate(degrees.tolist()):
            wanted = int(links[depth, :depth] @ (1 << np.arange(depth)))
            if exact:
                step = _Step(wanted, degree, _exact_costs(), seen, 0, 0, _MAX_TUPLES)
            else:
                wrong = min(max_wrong_edges, depth * (depth + 1) // 2)
                most = int(states[:, _COST].max(initial=0)) + 400 + depth * WRONG_EDGE
                costs = _degree_costs(depth), _triangle_costs(seen, triangles[order[depth]])
                step = _Step(wanted, degree, *costs, wrong, most, width)
            states = _children(published, tuples, states, step, budget)
            tuples = np.column_stack((tuples[states[:, _PARENT]], states[:, _VERTEX]))
        if len(tuples):
            break
    return tuples[:, np.argsort(order)], states[:, _COST]


def _dense_first(secret: Secret) -> list[int]:
    """Take next the sybil with most edges to those before it: such patterns are rare by chance."""
    links = secret.links.astype(np.int64)
    triangles = (links @ links * links).sum(axis=1)
    order: list[int] = []
    for _ in links:
        rank = links[order].sum(axis=0) * 10**6 + triangles * 100 + links.sum(axis=1)
        rank[order] = -1
        order.append(int(rank.argmax()))
    return order


@functools.cache
def _exact_costs() -> Array:
    costs = np.ones((2 * _RANGE + 1, 2 * _RANGE + 1), np.int64)
    costs[:, _RANGE] = 0
    return costs


@functools.cache
def _degree_costs(depth: int) -> Array:
    """Noise grows every degree alike, on average, and the more it grows them the more they vary."""
    span = np.arange(-_RANGE, _RANGE + 1)
    mean, growth = span[:, None] * depth / (depth + 0.5), span[None, :]
    variance = (1 + np.abs(mean)) * (1 + 1 / depth) if depth else np.full(mean.shape, 16.0)
    mean = mean + (0 if depth else 2)
    # Student's t with four degrees of freedom: a defence may single out one sybil.
    costs = 2.5 * np.log1p((growth - mean) ** 2 / (4 * variance)) + 0.5 * np.log(variance)
    return np.rint(10 * (costs + 1.0 * (growth < 0))).astype(np.int64)  # type: ignore[no-any-return]


def _triangle_costs(seen: Array, known: int) -> Array:
    """A sybil's friends are strangers to each other, unlike a user's in a close community."""
    ratio = np.abs(np.log((seen + 3) / (known + 3)))
    return np.rint(np.minimum(20 * ratio, 25)).astype(np.int64)  # type: ignore[no-any-return]


@kernel
def _count_triangles(indptr: Array, indices: Array, triangles: Array) -> None:
    adjacent_to = np.full(len(triangles), -1, np.int32)
    for u in range(len(triangles)):
        for v in indices[indptr[u] : indptr[u + 1]]:
            adjacent_to[v] = u
        for v in indices[indptr[u] : indptr[u + 1]]:
            # Each edge is met once, and from the end that makes it cheap.
            if (indptr[v + 1] - indptr[v], np.int64(v)) < (indptr[u + 1] - indptr[u], u):
                common = 0
                for w in indices[indptr[v] : indptr[v + 1]]:
                    common += adjacent_to[np.uint32(w)] == u
                triangles[u] += common
                triangles[v] += common
    triangles //= 2


def _children(graph: Graph, tuples: Array, states: Array, step: _Step, budget: Array) -> Array:
    """The best extensions of `tuples`: the first `step.width`, and all that tie with the last."""
    ranked = np.argsort(states[:, _COST], kind="stable")
    room = 4096 + 8 * len(tuples)
    while True:
        children = np.empty((room, 5), np.int64)
        count, steps = _extend(
            graph.indptr, graph.indices, tuples, states, ranked, step, children, budget[0]
        )
        if steps > budget[0] or (count < 0 and room > _MAX_TUPLES):
            raise GaveUp("the search has spent its budget")
        if count >= 0:
            budget[0] -= steps
            return children[:count]
        room *= 8


@kernel
def _extend(
    indptr: Array,
    indices: Array,
    tuples: Array,
    states: Array,
    ranked: Array,
    step: _Step,
    children: Array,
    budget: int,
) -> tuple[int, int]:
    """Fill `children`. Return their number, or -1 if there is no room, and the steps taken."""
    n, depth = len(indptr) - 1, tuples.shape[1]
    # 257 for each wanted edge to the tuple, less 1 for each other: the low byte is the net right.
    marks = np.zeros(n, np.int32)
    seen = np.arange(n + 1)
    wanted_edges = 0
    for place in range(depth):
        wanted_edges += step.wanted >> place & 1
    tally = np.zeros(step.max_cost + 1, np.int64)
    ceiling, kept, count, steps = step.max_cost, 0, 0, 0
    for parent in ranked:
        found = 0 if depth else n
        for place in range(depth):
            steps += indptr[tuples[parent, place] + 1] - indptr[tuples[parent, place]]
        if steps > budget:
            break
        if states[parent, _COST] > ceiling:
            continue
        for is_wanted in (1, 0):
            for place in range(depth):
                if step.wanted >> place & 1 == is_wanted:
                    member = tuples[parent, place]
                    for head in indices[indptr[member] : indptr[member + 1]]:
                        v = np.uint32(head)
                        if is_wanted:
                            seen[np.uint32(found)] = v
                            found += marks[v] == 0
                            marks[v] += 257
                        else:
                            marks[v] -= marks[v] > 0
        for member in tuples[parent]:
            marks[member] = 0
        mean = min(max(round(states[parent, _GROWTH] / max(1, depth)), -_RANGE), _RANGE)
        for v in seen[:found]:
            mark, marks[v] = marks[v], 0
            wrong = wanted_edges - (((mark + 128) & 255) - 128)
            cost = states[parent, _COST] + WRONG_EDGE * wrong + step.vertex_costs[v]
            wrong += states[parent, _WRONG]
            if cost > ceiling or wrong > step.max_wrong_edges or (depth and not mark):
                continue
            growth = min(max(indptr[v + 1] - indptr[v] - step.degree, -_RANGE), _RANGE)
            cost += step.degree_costs[mean + _RANGE, growth + _RANGE]
            if cost > ceiling:
                continue
            if count == len(children):
                count = _keep_within(children, count, ceiling)
                if 2 * count > len(children):
                    return -1, steps
            children[count, _COST], children[count, _WRONG] = cost, wrong
            children[count, _GROWTH] = states[parent, _GROWTH] + growth
            children[count, _PARENT], children[count, _VERTEX] = parent, v
            count += 1
            tally[cost] += 1
            kept += 1
            while kept - tally[ceiling] >= step.width:
                kept -= tally[ceiling]
                ceiling -= 1
    return _keep_within(children, count, ceiling), steps


@kernel
def _keep_within(children: Array, count: int, ceiling: int) -> int:
    kept = 0
    for i in range(count):
        if children[i, _COST] <= ceiling:
            for column in range(children.shape[1]):
                children[kept, column] = children[i, column]
            kept += 1
    return kept
