"""Checks on what plugins return. Each gives back the host's own form, or names the culprit."""

import operator
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from simframe import csr
from simframe.compiled import Array
from simframe.errors import InputError, PluginError
from simframe.graph import Graph, as_graph
from simframe.privacy.definitions import Verdict
from simframe.registry import Plugin

Guess = tuple[frozenset[int], ...]
_HOST_COLUMNS = ("graph", "attack", "defence", "seed", "trial", "status", "guarantee_held", "error")


def source_graph(plugin: Plugin, result: Any) -> Graph:
    """What a graph source returned."""
    try:
        return as_graph(result)
    except InputError:
        raise PluginError(f"{plugin} returned {type(result).__name__}, not a graph") from None


def numbered_graph(plugin: Plugin, result: Any, given: Graph) -> Graph:
    """A graph in which the vertices of `given` have kept their numbers."""
    graph = source_graph(plugin, result)
    is_networkx = not isinstance(result, Graph)
    if is_networkx and (result.is_directed() or graph.m != result.number_of_edges()):
        raise PluginError(f"{plugin} returned a graph with direction, loops or repeated edges")
    if graph.labels != range(graph.n):
        if not all(isinstance(label, Integral) for label in graph.labels):
            raise PluginError(f"{plugin} returned vertices that are not numbers")
        try:
            graph = graph.renumbered(np.array(graph.labels))
        except InputError:
            raise PluginError(f"{plugin} must number its vertices from 0 without gaps") from None
    if graph.n < given.n:
        raise PluginError(f"{plugin} returned {graph.n} of the {given.n} vertices it was given")
    return graph


def planting(plugin: Plugin, result: Any, graph: Graph) -> tuple[Graph, list[int], list[int], Any]:
    """What `plant` returned: the graph with sybils, the sybils, the victims and the secret."""
    if not isinstance(result, tuple | list) or len(result) != 4:
        raise PluginError(f"{plugin} must return (graph, sybils, victims, secret) from plant")
    planted = numbered_graph(plugin, result[0], graph)
    if not csr.extends(graph.indptr, graph.indices, planted.indptr, planted.indices):
        raise PluginError(f"{plugin} changed edges between real users")
    sybils = _vertices(plugin, "sybil", result[1], planted.n)
    victims = _vertices(plugin, "victim", result[2], graph.n)
    if not victims or len({*sybils, *victims}) != len(sybils) + len(victims):
        raise PluginError(f"{plugin} must name a victim, and no sybil or victim twice")
    return planted, sybils, victims, result[3]


def release(plugin: Plugin, result: Any, graph: Graph) -> tuple[Graph, Any]:
    """What `protect` returned: the graph, and the evidence or None."""
    released, evidence = (
        result if isinstance(result, tuple) and len(result) == 2 else (result, None)
    )
    return numbered_graph(plugin, released, graph), evidence


def verdict(plugin: Plugin, result: Any) -> Verdict:
    """What a guarantee's `check` returned. Mere truthiness is not enough to say "safe"."""
    if isinstance(result, Verdict):
        return result
    if isinstance(result, bool | np.bool_):
        return Verdict(bool(result))
    raise PluginError(f"the guarantee of {plugin} returned {result!r}, not a bool or a Verdict")


def guesses(plugin: Plugin, result: Any, victims: int, numbers: Array) -> tuple[Guess, ...]:
    """What `recover` returned, with the shuffle that gave out `numbers` undone."""
    shape = f"{plugin} must return guesses, each with one set of candidates for each victim"
    if not isinstance(result, Iterable):
        raise PluginError(shape)
    former = np.empty_like(numbers)
    former[numbers] = np.arange(len(numbers))
    checked = []
    for guess in result:
        if not isinstance(guess, Iterable) or isinstance(guess, Mapping | set | frozenset):
            raise PluginError(shape)
        sets = [_vertices(plugin, "candidate", candidates, len(numbers)) for candidates in guess]
        if len(sets) != victims:
            raise PluginError(shape)
        checked.append(tuple(frozenset(map(former.item, candidates)) for candidates in sets))
    return tuple(checked)


def columns(plugin: Plugin, result: Any, taken: Mapping[str, Any]) -> dict[str, float | None]:
    """What `measure` returned, with None for NaN."""
    if not isinstance(result, Mapping):
        raise PluginError(f"{plugin} returned {type(result).__name__}, not a dict of numbers")
    checked: dict[str, float | None] = {}
    for name, value in result.items():
        if not isinstance(name, str) or not name or "." in name:
            raise PluginError(f"{plugin} named a column {name!r}: it must be text without a dot")
        if name in taken or name in _HOST_COLUMNS:
            raise PluginError(f"{plugin} returned the column '{name}', which is already taken")
        if isinstance(value, int | np.integer | np.bool_):
            checked[name] = int(value)
        elif isinstance(value, float | Real):
            checked[name] = None if value != value else float(value)
        else:
            raise PluginError(f"{plugin} returned {value!r} for '{name}', not a number")
    return checked


def _vertices(plugin: Plugin, role: str, result: Any, n: int) -> list[int]:
    try:
        vertices = list(map(operator.index, result))
    except TypeError:
        raise PluginError(f"{plugin} must give each {role} list as vertex numbers") from None
    if vertices and not 0 <= min(vertices) <= max(vertices) < n:
        raise PluginError(f"{plugin} named a {role} outside the range 0 to {n - 1}")
    return vertices
