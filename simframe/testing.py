"""Contract checks for plugin authors. Each takes an instance, a class or an installed name.

    def test_contract():
        simframe.testing.check_defence(DropEdges(rate=0.2))

A breach raises `AssertionError`. A plugin may refuse some of the graphs with `InputError`, but not
all. Pass `graphs` to use your own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from simframe import referee
from simframe.errors import InputError, PluginError
from simframe.graph import Graph, as_graph, sha256
from simframe.registry import Choice, installed
from simframe.trial import PROTECT, Scenario, play, protect, stage_rng

__all__ = ["check_attack", "check_defence", "check_metric"]

Graphs = Iterable[Any] | None
_SEEDS = (0, 1)


def check_defence(defence: Any, graphs: Graphs = None) -> None:
    """It repeats from a seed, leaves its input alone, returns a valid graph, and keeps its word."""
    choice = installed().choose("defence", defence)

    def outcome(graph: Graph, seed: int) -> Graph:
        released, verdict = protect(graph, choice, stage_rng(seed, 0, PROTECT))
        if verdict is not None and not verdict:
            raise PluginError(f"{choice.plugin} missed its guarantee. {verdict.reason}")
        return released

    _check(choice, outcome, graphs)


def check_attack(attack: Any, graphs: Graphs = None) -> None:
    """It repeats from a seed, leaves its input alone, and plants and guesses validly."""
    choice = installed().choose("attack", attack)

    def outcome(graph: Graph, seed: int) -> list[Any]:
        scenarios = (Scenario(choice, _noise(count), ()) for count in (0, 3))
        return [play(graph, scenario, seed, 0)[0] for scenario in scenarios]

    _check(choice, outcome, graphs)


def check_metric(metric: Any, graphs: Graphs = None) -> None:
    """It repeats, leaves its input alone, and returns numbers, even if the attack gave up."""
    choice = installed().choose("metric", metric)
    scenario = Scenario(installed().choose("attack", _OneSybil()), _noise(3), ())

    def outcome(graph: Graph, seed: int) -> list[Any]:
        trial = play(graph, scenario, seed, 0)[0]
        before = _state(trial.planted), _state(trial.released)
        variants = trial, replace(trial, guesses=()), replace(trial, guesses=None)
        rows = [referee.columns(choice.plugin, choice.instance.measure(t), {}) for t in variants]
        if before != (_state(trial.planted), _state(trial.released)):
            raise PluginError(f"{choice.plugin} changed its input")
        return [{k: v for k, v in row.items() if not k.startswith("seconds")} for row in rows]

    _check(choice, outcome, graphs)


def _check(choice: Choice, outcome: Callable[[Graph, int], Any], graphs: Graphs) -> None:
    refusal, accepted = "no graphs were given", False
    for graph in map(as_graph, _samples() if graphs is None else graphs):
        graph = Graph(graph.n, graph.edges)  # a copy, in case the plugin writes to it
        before = _state(graph)
        for seed in _SEEDS:
            try:
                first = outcome(graph, seed)
                if _state(graph) != before:
                    raise PluginError(f"{choice.plugin} changed its input")
                if outcome(graph, seed) != first:
                    raise PluginError(
                        f"{choice.plugin} does not repeat: take all randomness from rng"
                    )
                accepted = True
            except InputError as error:
                refusal = str(error)
            except PluginError as error:
                raise AssertionError(f"on {graph} with seed {seed}: {error}") from None
    if not accepted:
        raise AssertionError(f"{choice.plugin} refused every graph: {refusal}")


def _state(graph: Graph) -> tuple[str, bytes]:
    return sha256(graph), graph.degrees.tobytes()


def _samples() -> list[nx.Graph]:
    """A real graph, a dense one, and one in pieces with isolated vertices."""
    pieces = [
        nx.star_graph(9),
        nx.path_graph(8),
        nx.complete_graph(5),
        nx.path_graph(2),
        nx.empty_graph(3),
    ]
    return [
        nx.karate_club_graph(),
        nx.gnp_random_graph(24, 0.8, seed=0),
        nx.disjoint_union_all(pieces),
    ]


def _noise(count: int) -> Choice:
    return installed().choose("defence", _Noise(count))


class _Noise:
    """Adds a few edges, and as many vertices: attacks and metrics must expect both."""

    def __init__(self, count: int) -> None:
        self.count = count

    def protect(self, graph: Graph, rng: np.random.Generator) -> Graph:
        pairs = rng.integers(graph.n + self.count, size=(self.count, 2))
        return graph.edited(add=pairs, new_vertices=self.count)


class _OneSybil:
    """Ties one sybil to one victim, and guesses that any end vertex may be that sybil."""

    def plant(self, graph: Graph, rng: np.random.Generator) -> tuple[Any, ...]:
        victim = int(rng.integers(graph.n))
        return graph.edited(add=[(graph.n, victim)], new_vertices=1), [graph.n], [victim], None

    def recover(self, published: Graph, secret: None, rng: np.random.Generator) -> list[Any]:
        return [[published.neighbours(int(v))] for v in np.flatnonzero(published.degrees == 1)]
