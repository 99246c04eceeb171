"""The search for few edges: annealing in which the vulnerable sets slowly gain weight.

Each edge has a price. At first a set weighs far less than that, so only edges that repair many
sets are worth having, and those give the answer its shape. A set that stays vulnerable gains
weight until something repairs it. In a sweep, each vertex makes its best change, with some noise:
it adds an edge, or withdraws one that was added.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from simframe import Graph, progress
from simframe_builtin._types import Array, signed
from simframe_builtin.defences._costs import Costs, add_weight, cost, costs_of, toggle
from simframe_builtin.defences._sets import Sets, to_graph, uncounted
from simframe_builtin.defences._twins import blow_up

_PRICE = 1000
_FIRST_WEIGHT = 300
_MAX_WEIGHT = 200 * _PRICE
_GAIN = 2000  # the weight that a set gains if it is vulnerable throughout the cooling
_OVERTIME = 10  # the search may go on for this many times the cooling, to repair the last sets
_NOISE = 2**14
_STAGES = 50
_LONGEST_COOLING = 3000


class _Search(NamedTuple):
    original: Array
    cap: int
    order: Array
    active: Array  # whether each vertex is in a set that is vulnerable now
    noise: Array
    best: Array  # the adjacency of the best answer so far
    best_size: Array  # one number: the sum of its degrees


def anneal(sets: Sets, cap: int, sweeps: int, rng: np.random.Generator) -> Graph | None:
    """The answer with fewest further edges that the search meets. It uses up `sets`.

    Under a cap there may be none. Without one there always is, if only by making twins.
    """
    if not len(sets.members):
        return to_graph(sets.adjacent)
    n, none = len(sets.degrees), len(sets.degrees) ** 2
    original, allowed = sets.adjacent.copy(), np.maximum(sets.degrees, cap)
    search = _Search(
        original,
        cap,
        np.arange(n),
        np.zeros(n + 1, bool),
        np.empty(_NOISE),
        original.copy(),
        np.array([none]),
    )
    # Past some length, a fresh start is worth more than a slower cooling.
    starts = math.ceil(sweeps / _LONGEST_COOLING)
    costs = costs_of(sets, _first_weights(sets))
    with progress("Searching", starts * _STAGES * 2) as advance:
        for start in range(starts):
            if start:
                _go_to(sets, costs, original)
                costs = costs_of(sets, _first_weights(sets))
            _cool(sets, costs, search, math.ceil(sweeps / starts / _STAGES), rng, advance)
            if search.best_size[0] == none:
                break
    if search.best_size[0] == none or len(sets.places) > 2:
        twins = blow_up(to_graph(original), sets.k + len(sets.places), rng)
        if twins.sum() < search.best_size[0] and (twins.sum(axis=1) <= allowed).all():
            search.best[:n, :n], search.best_size[0] = twins, twins.sum()
    if search.best_size[0] == none:
        return None
    _go_to(sets, costs, search.best)
    while _withdraw_spare(sets, costs, original):
        pass
    return to_graph(sets.adjacent)


def _cool(
    sets: Sets,
    costs: Costs,
    search: _Search,
    length: int,
    rng: np.random.Generator,
    advance: Callable[[float], object],
) -> None:
    """Stages of `length` sweeps with falling noise; then, until all is repaired, rising gains."""
    # The more choices a vertex has, the more the luckiest stands out, so the less noise it bears.
    heat = _PRICE * min(0.4, 5 / math.sqrt(len(sets.degrees))) * rng.exponential(size=_NOISE)
    solved = False
    for stage in range(_OVERTIME * _STAGES):
        time = stage / _STAGES
        if time >= 1 and solved:
            break
        np.multiply(heat, max(1 / 3, 1 - time * 2 / 3), out=search.noise)
        rng.shuffle(search.order)
        gain = min(_PRICE / 4, _GAIN / (length * _STAGES)) * max(1, 6 * time - 5)
        solved |= _run(sets, costs, search, length, gain, int(rng.integers(_NOISE)))
        advance(1)


def _first_weights(sets: Sets) -> Array:
    """Lighter where a member is in very many sets, whose first edges would otherwise never move."""
    load = np.append(np.diff(sets.starts)[:-1], 0)
    usual = np.median(load[load > 0]) / load[sets.members].max(axis=1)
    weights: Array = np.ceil(_FIRST_WEIGHT * np.sqrt(np.minimum(1, usual)))
    return weights


def _go_to(sets: Sets, costs: Costs, adjacent: Array) -> None:
    _toggle_all(sets, costs, np.ascontiguousarray(np.argwhere(np.triu(sets.adjacent != adjacent))))


@uncounted
def _toggle_all(sets: Sets, costs: Costs, pairs: Array) -> None:
    for i in range(len(pairs)):
        toggle(sets, costs, pairs[i, 0], pairs[i, 1])


@uncounted
def _withdraw_spare(sets: Sets, costs: Costs, original: Array) -> int:
    withdrawn = 0
    for u in range(len(sets.degrees)):
        for v in range(u):
            if sets.adjacent[u, v] > original[u, v] and cost(costs, u, v) == 0:
                toggle(sets, costs, u, v)
                withdrawn += 1
    return withdrawn


@uncounted
def _run(sets: Sets, costs: Costs, search: _Search, sweeps: int, gain: float, die: int) -> bool:
    """Whether any of these sweeps met an answer."""
    n, solved = len(sets.degrees), False
    for sweep in range(sweeps):
        for u in range(n):
            search.active[u] = False
        amount = int(gain * (sweep + 1)) - int(gain * sweep)
        for i in range(costs.opened[0]):
            s = signed(costs.open[i])
            if amount and costs.weights[s] < _MAX_WEIGHT:
                add_weight(sets, costs, s, amount)
            for member in sets.members[s]:
                search.active[member] = True
        for u in search.order:
            v, die = _best_change(sets, costs, search, u, die)
            if v >= 0:
                toggle(sets, costs, u, v)
                if not costs.opened[0]:
                    _remember(sets, search)
                    solved = True
    return solved or not costs.opened[0]


@uncounted
def _best_change(sets: Sets, costs: Costs, search: _Search, u: int, die: int) -> tuple[int, int]:
    """The vertex to toggle with `u`, or -1 if no change pays; and the next place in the noise."""
    least, best = 0.0, -1
    for i in range(sets.degrees[u]):
        v = signed(costs.neighbours[u, i])
        if not search.original[u, v]:
            die = (die + 1) & (_NOISE - 1)
            change = cost(costs, u, v) - _PRICE - search.noise[die]
            if change < least:
                least, best = change, v
    if search.active[u] and sets.degrees[u] < search.cap:
        for v in range(len(sets.degrees)):
            repair = cost(costs, u, v)
            if repair < 0 and not sets.adjacent[u, v] and v != u and sets.degrees[v] < search.cap:
                die = (die + 1) & (_NOISE - 1)
                change = repair + _PRICE - search.noise[die]
                if change < least:
                    least, best = change, v
    return best, die


@uncounted
def _remember(sets: Sets, search: _Search) -> None:
    size = 0
    for degree in sets.degrees:
        size += degree
    if size < search.best_size[0]:
        search.best_size[0] = size
        for u in range(len(sets.degrees)):
            for v in range(len(sets.degrees)):
                search.best[u, v] = sets.adjacent[u, v]
