"""Levels, anonymity, antidimension, vulnerable sets and transformations.

A vertex set S splits the other vertices into classes by what it knows of them: which of its
members they are adjacent to, or their distance to each member. Source: Mauw, Ramírez-Cruz and
Trujillo-Rasua, "Rethinking (k,ℓ)-anonymity in social graphs".
"""

from __future__ import annotations

import bisect
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from simframe.errors import InputError, require_count, unknown
from simframe.graph import Graph, as_graph
from simframe.privacy import adjacency, table
from simframe.privacy.scan import scan
from simframe.work import MAX_GB, MAX_MINUTES, Limits

if TYPE_CHECKING:
    import networkx as nx

Knowledge = Literal["adjacency", "distance"]


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check: true if it holds, otherwise with a reason and maybe a witness."""

    holds: bool
    reason: str = ""
    witness: frozenset[Hashable] | None = None

    def __bool__(self) -> bool:
        return bool(self.holds)


def antiresolving_level(
    G: Graph | nx.Graph, S: Iterable[Hashable], knowledge: Knowledge = "adjacency"
) -> int:
    """The size of the smallest class of `S`: the k for which it is k-antiresolving.

    >>> import networkx as nx
    >>> antiresolving_level(nx.cycle_graph(6), {0}), antiresolving_level(
    ...     nx.cycle_graph(6), {0}, knowledge="distance")
    (2, 1)
    """
    graph = _checked(G, knowledge)
    members = _numbers(graph, S)
    if not 0 < len(members) < graph.n:
        raise InputError("S must hold at least one vertex, and leave at least one out")
    if knowledge == "adjacency":
        return adjacency.set_level(graph, members)
    sources = np.array(members)
    sizes = table.class_sizes(table.knowledge_table(graph, sources, knowledge), sources)
    return int(sizes[sizes > 0].min())


def anonymity(
    G: Graph | nx.Graph,
    ell: int,
    knowledge: Knowledge = "adjacency",
    *,
    max_minutes: float = MAX_MINUTES,
    max_gb: float = MAX_GB,
) -> int:
    """The k for which `G` is (k, ell)-anonymous: the least level of a set of at most `ell`.

    >>> import networkx as nx
    >>> anonymity(nx.complete_graph(5), 2)
    3
    """
    graph, limits = _checked(G, knowledge, ell=ell), Limits(max_minutes, max_gb)
    if graph.n < 2:
        raise InputError("anonymity is defined only for graphs of at least 2 vertices")
    least = graph.n
    if knowledge == "adjacency" and ell <= 2:
        least = int(adjacency.single_levels(graph).min())
        if ell == 1 or least == 1:
            return least
        if _count_pairs(graph, 2, limits):
            return 1
        above = range(3, least + 1)
        return 2 + bisect.bisect(above, False, key=lambda k: _count_pairs(graph, k, limits) > 0)
    for block in scan([graph], ell, knowledge, limits):
        least = min(least, int(block.levels[0].min()))
        if least == 1:
            break
    return least


def antidimension(
    G: Graph | nx.Graph,
    k: int,
    knowledge: Knowledge = "adjacency",
    *,
    max_minutes: float = MAX_MINUTES,
    max_gb: float = MAX_GB,
) -> int | None:
    """The size of the smallest set whose level is exactly `k`, or None if there is none.

    >>> import networkx as nx
    >>> antidimension(nx.complete_graph(5), 2), antidimension(nx.path_graph(4), 3)
    (3, None)
    """
    graph, limits = _checked(G, knowledge, k=k), Limits(max_minutes, max_gb)
    possible = _possible_members(graph, k, knowledge)
    ordered = _with_first(graph, possible)
    for block in scan([ordered], graph.n - k, knowledge, limits, among=len(possible)):
        if (block.levels[0] == k).any():
            return int(block.prefixes.shape[1]) + 1
    return None


def vulnerable_sets(
    G: Graph | nx.Graph,
    k: int,
    ell: int,
    knowledge: Knowledge = "adjacency",
    *,
    max_minutes: float = MAX_MINUTES,
    max_gb: float = MAX_GB,
) -> Iterator[frozenset[Hashable]]:
    """Lazily, smallest first, every set of at most `ell` vertices whose level is below `k`.

    >>> import networkx as nx
    >>> list(vulnerable_sets(nx.Graph(["ab", "bc"]), 2, 1))
    [frozenset({'a'}), frozenset({'c'})]
    """
    graph = _checked(G, knowledge, k=k, ell=ell)
    return (
        frozenset(graph.labels[v] for v in members)
        for block in scan([graph], ell, knowledge, Limits(max_minutes, max_gb))
        for members in block.sets(block.levels[0] < min(k, graph.n))
    )


def count_vulnerable_sets(
    G: Graph | nx.Graph,
    k: int,
    ell: int,
    knowledge: Knowledge = "adjacency",
    *,
    max_minutes: float = MAX_MINUTES,
    max_gb: float = MAX_GB,
) -> int:
    """The exact number of `vulnerable_sets`, without listing them.

    >>> import networkx as nx
    >>> count_vulnerable_sets(nx.karate_club_graph(), 2, 2)
    254
    """
    graph, limits = _checked(G, knowledge, k=k, ell=ell), Limits(max_minutes, max_gb)
    k = min(k, graph.n)
    if graph.n < 2:
        return 0
    if knowledge == "adjacency" and ell <= 2:
        singles = int(np.count_nonzero(adjacency.single_levels(graph) < k))
        return singles + (_count_pairs(graph, k, limits) if ell == 2 else 0)
    blocks = scan([graph], ell, knowledge, limits, may_stop_early=False)
    return sum(int(np.count_nonzero(block.levels[0] < k)) for block in blocks)


def verify(
    G: Graph | nx.Graph,
    H: Graph | nx.Graph,
    k: int,
    ell: int,
    knowledge: Knowledge = "adjacency",
    *,
    max_minutes: float = MAX_MINUTES,
    max_gb: float = MAX_GB,
) -> Verdict:
    """Whether (G, H) is a (k, ell) transformation: no set is vulnerable in both.

    Vertices are matched by label, and only sets that lie in both graphs count.

    >>> import networkx as nx
    >>> bool(verify(nx.path_graph(5), nx.cycle_graph(5), 2, 1))
    True
    >>> verify(nx.path_graph(5), nx.path_graph(5), 2, 1).witness
    frozenset({0})
    """
    before, after, shared = aligned(_checked(G, knowledge, k=k, ell=ell), as_graph(H))
    limits = Limits(max_minutes, max_gb)
    k = min(k, max(1, before.n, after.n))
    is_quick = knowledge == "adjacency" and ell <= 2
    if is_quick and not count_vulnerable_sets(after, k, ell, max_minutes=max_minutes):
        return Verdict(True)
    for block in scan([before, after], ell, knowledge, limits, among=len(shared)):
        for members in block.sets((block.levels[0] < k) & (block.levels[1] < k)):
            witness = frozenset(shared[v] for v in members)
            return Verdict(False, f"a set of {len(witness)} is vulnerable in both graphs", witness)
    return Verdict(True)


def aligned(before: Graph, after: Graph) -> tuple[Graph, Graph, Sequence[Hashable]]:
    """Both graphs renumbered to start with the vertices they share, and those vertices' labels."""
    if before.labels == range(before.n) and after.labels == range(after.n):
        return before, after, range(min(before.n, after.n))
    in_after = {label: v for v, label in enumerate(after.labels)}
    shared = {label: v for v, label in enumerate(before.labels) if label in in_after}
    return (
        _with_first(before, list(shared.values())),
        _with_first(after, [in_after[label] for label in shared]),
        list(shared),
    )


def _checked(G: object, knowledge: str, **counts: int) -> Graph:
    if knowledge not in get_args(Knowledge):
        raise unknown("kind of knowledge", str(knowledge), get_args(Knowledge))
    for name, value in counts.items():
        require_count(name, value, 1)
    return as_graph(G)


def _numbers(graph: Graph, labels: Iterable[Hashable]) -> list[int]:
    known = graph.labels
    number = None if isinstance(known, range) else {label: v for v, label in enumerate(known)}
    members = set()
    for label in labels:
        label = label.item() if isinstance(label, np.generic) else label
        try:
            members.add(known.index(label) if number is None else number[label])
        except (KeyError, ValueError):
            raise InputError(f"{label!r} is not a vertex of the graph") from None
    return sorted(members)


def _count_pairs(graph: Graph, k: int, limits: Limits) -> int:
    limits.require("Counting the vulnerable pairs", steps=adjacency.two_step_paths(graph))
    return adjacency.count_vulnerable_pairs(graph, k)


def _with_first(graph: Graph, first: Sequence[int]) -> Graph:
    rank = np.full(graph.n, graph.n)
    rank[np.asarray(first, np.int64)] = np.arange(len(first))
    return graph.renumbered(np.argsort(np.argsort(rank, kind="stable")))


def _possible_members(graph: Graph, k: int, knowledge: str) -> Sequence[int]:
    """The vertices that may lie in a set of level `k`; on a large graph, all are assumed to.

    Classes only split as a set grows, so a set must swallow each class smaller than `k`. A vertex
    whose set thus swallows the whole graph is ruled out.
    """
    if k == 1 or graph.n > 200:
        return range(graph.n)
    rows = table.knowledge_table(graph, np.arange(graph.n), knowledge)
    possible = []
    for v in range(graph.n):
        members = np.array([v])
        while len(members) < graph.n:
            grown = np.flatnonzero(table.class_sizes(rows[members], members) < k)
            if len(grown) == len(members):
                possible.append(v)
                break
            members = grown
    return possible
