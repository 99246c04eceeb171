"""Applying a defence to a graph that is to be published."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from simframe.errors import GuaranteeError, require_count
from simframe.graph import Graph, as_graph
from simframe.registry import Choice, installed
from simframe.trial import protect, shuffled

if TYPE_CHECKING:
    import networkx as nx


def defend(
    G: Graph | nx.Graph, defence: Any, *, seed: int | None = None, **options: Any
) -> nx.Graph:
    """A protected copy of `G` in the same labels, without attributes.

    `defence` is a name, with its `options`, or an instance. Raises `GuaranteeError` if the result
    misses the guarantee that the defence claims. Without a seed, the system supplies one.

    >>> import networkx as nx
    >>> defend(nx.karate_club_graph(), "algorithm1", k=2, seed=0).number_of_edges()
    79
    """
    choice = installed().choose("defence", defence, options)
    return protected(as_graph(G), choice, seed).to_networkx()


def protected(graph: Graph, defence: Choice, seed: int | None) -> Graph:
    """`graph` after `defence`, checked, with its labels and fresh ones for any new vertices."""
    if seed is not None:
        require_count("seed", seed, 0)
    rng = np.random.default_rng(seed)
    # The file's order must not decide ties: an attacker knows when the sybils enrolled.
    hidden, numbers = shuffled(graph, rng)
    released, verdict = protect(hidden, defence, rng)
    former = np.concatenate((np.argsort(numbers), np.arange(graph.n, released.n)))
    labels = graph.labels
    if released.n > graph.n:
        labels = [*labels, *itertools.islice(_fresh_labels(graph), released.n - graph.n)]
    if verdict is not None and not verdict:
        witness = [labels[former[v]] for v in verdict.witness or () if isinstance(v, int)]
        detail = f": {verdict.reason}" if verdict.reason else ""
        detail += f" ({', '.join(sorted(map(repr, witness)))})" if witness else ""
        raise GuaranteeError(
            f"the guarantee of defence {defence.plugin.name} does not hold{detail}"
        )
    return released.renumbered(former).labelled(labels)


def _fresh_labels(graph: Graph) -> Iterable[Hashable]:
    taken = set(graph.labels)
    as_text = any(isinstance(label, str) for label in taken)
    fresh = (str(number) if as_text else number for number in itertools.count(graph.n))
    return (label for label in fresh if label not in taken)
