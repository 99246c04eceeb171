"""Trials from Python, without Hydra, and the table that they make."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from simframe.errors import require_count, unknown
from simframe.graph import Graph, as_graph
from simframe.options import spelt
from simframe.registry import installed
from simframe.trial import Row, Scenario, run_trial
from simframe.work import progress

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

DEFAULT_METRICS = ("reidentification", "anonymity", "loss")
_NAMES = ("graph", "attack", "defence")
_TRIAL_COLUMNS = ("seed", "trial", "status", "guarantee_held")


def simulate(
    G: Graph | nx.Graph,
    attack: Any,
    defence: Any,
    *,
    trials: int = 100,
    seed: int = 0,
    metrics: Sequence[Any] = DEFAULT_METRICS,
    options: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Run `attack` against `defence` on `G`, and return one row for each trial.

    Plugins are given by name or as instances. `options` are spelt as on the command line.

    >>> import networkx as nx
    >>> frame = simulate(nx.karate_club_graph(), "fingerprint", "algorithm1", trials=3,
    ...                  options={"defence.k": 4})
    >>> frame["guarantee_held"].tolist()
    [True, True, True]
    """
    require_count("trials", trials, 1)
    require_count("seed", seed, 0)
    graph, registry = as_graph(G), installed()
    metrics = [metrics] if isinstance(metrics, str) else metrics
    given: dict[str, dict[str, Any]] = {"attack": {}, "defence": {}}
    given |= {f"metrics.{metric}": {} for metric in metrics if isinstance(metric, str)}
    for key, value in (options or {}).items():
        group, _, name = key.rpartition(".")
        if group not in given:
            raise unknown("option", key, [f"{prefix}.{name}" for prefix in given])
        given[group][name] = value
    scenario = Scenario(
        registry.choose("attack", attack, given["attack"]),
        registry.choose("defence", defence, given["defence"]),
        tuple(registry.choose("metric", m, given.get(f"metrics.{m}")) for m in metrics),
    )
    rows = []
    with progress("Trials", trials) as advance:
        for number in range(trials):
            rows.append(run_trial(graph, scenario, seed, number))
            advance(1)
    name = str(getattr(G, "name", "") or "graph")
    return trials_table([({"graph": name, **scenario.columns(), "seed": seed}, rows)])


def trials_table(jobs: Iterable[tuple[Row, Iterable[Row]]]) -> pd.DataFrame:
    """One table from each job's fixed columns and its rows."""
    import pandas as pd

    rows: list[Row] = []
    for fixed, own in jobs:
        flat = {k: spelt(v) if isinstance(v, list | dict) else v for k, v in fixed.items()}
        rows += [flat | row for row in own]
    seen = dict.fromkeys(name for row in rows for name in row)
    groups = [*_NAMES, "metrics"]
    settings = sorted((c for c in seen if "." in c), key=lambda c: groups.index(c.split(".")[0]))
    leading = [*_NAMES, *settings, *_TRIAL_COLUMNS]
    measures = sorted((c for c in seen if c not in leading), key=lambda c: c.startswith("seconds"))
    return pd.DataFrame(
        {name: _column(name, [row.get(name) for row in rows]) for name in leading + measures}
    )


def _column(name: str, values: list[Any]) -> Any:
    """A column in which gaps do not turn whole numbers into floats, or flags into objects."""
    import pandas as pd

    kinds = {type(value) for value in values if value is not None}
    if kinds == {bool} or name == "guarantee_held":
        return pd.Series(values, dtype="boolean")
    if kinds == {int} and None in values:
        return pd.Series(values, dtype="Int64")
    return pd.Series(values, dtype=float if values and not kinds else None)
