"""One job: a graph, a scenario and a seed, and the loop over its trials."""

import hashlib
import json
import time
import traceback
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from simframe import options, referee
from simframe.campaign import provenance
from simframe.campaign.records import Record
from simframe.errors import InputError, require_count
from simframe.graph import Graph, sha256
from simframe.registry import Choice, Plugin, Registry
from simframe.trial import Row, Scenario, run_trial

NAME = "_name_"  # the key under which a config node names its plugin
MAX_ERRORS_IN_A_ROW = 10
GraphCache = dict[str, tuple[Graph, str]]


class Job:
    """Built from one config. Bad options raise `InputError`; a plugin's crash is kept for `run`."""

    def __init__(self, config: Mapping[str, Any], registry: Registry) -> None:
        require_count("trials", config.get("trials"), 1)
        require_count("seed", config.get("seed"), 0)
        self.trials: int = config["trials"]
        self.seed: int = config["seed"]
        self.columns: Row = {}
        self._changed: list[str] = []
        self._plugins: dict[str, Plugin] = {}
        self._choices: dict[str, Choice] = {}
        self._failure: Row | None = None
        self._graph: tuple[Graph, str] | None = None
        for kind in ("graph", "attack", "defence"):
            given = dict(config.get(kind) or {})
            self.columns[kind] = name = str(given.pop(NAME, ""))
            self._build(kind, registry.find(kind, name), given, registry)
        for name, given in config.get("metrics", {}).items():
            self._build(f"metrics.{name}", registry.find("metric", name), given, registry)
        self.columns["seed"] = self.seed

    def _build(self, group: str, plugin: Plugin, given: dict[str, Any], registry: Registry) -> None:
        self._plugins[group] = plugin
        defaults, values = options.defaults(plugin.cls), given
        self._changed += [f"{group}.{k}" for k, v in given.items() if v != defaults.get(k)]
        try:
            self._choices[group] = registry.choose(plugin.kind, plugin.name, given)
            values = options.values(self._choices[group].instance)
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            self._failure = _failure(error, plugin)
        self.columns |= {f"{group}.{name}": value for name, value in values.items()}

    def load_graph(self, cache: GraphCache) -> None:
        """Load the graph, unless `cache` has it. It is part of the job's identity."""
        if self._failure:
            return
        source = self._choices["graph"]
        key = json.dumps([source.plugin.name, options.values(source.instance)])
        try:
            if key not in cache:
                graph = referee.source_graph(source.plugin, source.instance.load()).labelled(None)
                cache[key] = graph, sha256(graph)
            self._graph = cache[key]
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            self._failure = _failure(error, source.plugin)

    def description(self) -> dict[str, Any]:
        """All that decides the job's results."""
        return {
            "columns": self.columns,
            "changed": self._changed,
            "graph_sha256": self._graph[1] if self._graph else None,
            "plugins": {group: provenance.origin(p) for group, p in self._plugins.items()},
            "versions": provenance.versions(),
        }

    def key(self) -> str:
        """The name of the job's record. Any change to its description gives another."""
        identity = json.dumps(self.description() | {"changed": None}, sort_keys=True)
        return hashlib.sha256(identity.encode()).hexdigest()[:20]

    def run(self, record: Record, report: Callable[[int], None]) -> None:
        """Run the trials that `record` lacks. `report` is told how many are settled."""
        record.create(self.description())
        if self._failure or not self._graph:
            record.append([{"trial": 0, "status": "error", "error": self._failure}], [])
            return
        attack, defence, *metrics = (c for group, c in self._choices.items() if group != "graph")
        scenario = Scenario(attack, defence, tuple(metrics))
        finished = record.finished(self.trials)
        with _Saver(record) as saver:
            errors, settled = 0, len(finished)
            for number in range(self.trials):
                if number in finished:
                    errors = 0
                    continue
                try:
                    row, errors = run_trial(self._graph[0], scenario, self.seed, number), 0
                except (Exception, SystemExit) as error:
                    failure = _failure(error, self._culprit(error))
                    row = {"trial": number, "status": "error", "error": failure}
                    errors = MAX_ERRORS_IN_A_ROW if failure["bad_input"] else errors + 1
                saver.add(row)
                settled += 1
                report(settled)
                if errors >= MAX_ERRORS_IN_A_ROW:
                    break

    def _culprit(self, error: BaseException) -> Plugin | None:
        """The plugin whose method was running."""
        for frame, _ in traceback.walk_tb(error.__traceback__):
            for choice in self._choices.values():
                if frame.f_locals.get("self") is choice.instance:
                    return choice.plugin
        return None


def _failure(error: BaseException, plugin: Plugin | None) -> Row:
    cause: BaseException | None = error
    while cause is not None:  # numba wraps a Ctrl-C that arrives in compiled code
        if isinstance(cause, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        cause = cause.__context__
    bad_input = isinstance(error, InputError)
    where = f" in {plugin}" if plugin else ""
    return {
        "message": str(error) if bad_input else f"{type(error).__name__}{where}: {error}",
        "bad_input": bad_input,
        "traceback": "".join(traceback.format_exception(error)),
    }


class _Saver:
    """Saves rows and warnings every second at first, every minute in the end, and on leaving."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._rows: list[Row] = []
        self._warnings: dict[str, None] = {}
        self._started = self._saved = time.monotonic()
        self._catcher = warnings.catch_warnings()

    def __enter__(self) -> "_Saver":
        self._catcher.__enter__()
        warnings.showwarning = lambda message, *_, **__: self._warnings.setdefault(str(message))
        return self

    def add(self, row: Row) -> None:
        self._rows.append(row)
        now = time.monotonic()
        if now - self._saved > min(60, max(1, (now - self._started) / 10)):
            self._save()
            self._saved = now

    def _save(self) -> None:
        if self._rows:
            self._record.append(self._rows, list(self._warnings))
            self._rows = []

    def __exit__(self, *_: object) -> None:
        self._catcher.__exit__(None, None, None)
        self._save()
