"""The task that Hydra runs: planning a campaign at home, and each job wherever it is launched."""

import logging
import os
import secrets
import threading
import time
import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from omegaconf import DictConfig, OmegaConf

from simframe import options
from simframe.campaign import folder, progress
from simframe.campaign.job import NAME, GraphCache, Job
from simframe.campaign.records import Record
from simframe.errors import InputError, suggestion, unknown
from simframe.registry import Registry, installed

log = logging.getLogger("simframe")
# A worker gets a new copy of the task with each job, so its graphs must live in the module.
_graphs: dict[str, GraphCache] = {}


@dataclass
class Task:
    """`out` is set once the campaign's folder has been written."""

    command: str
    out: Path | None = None
    _run: str = field(default_factory=lambda: secrets.token_hex(8))
    _home: int = field(default_factory=os.getpid)

    def supervise(
        self,
        configs: Sequence[Mapping[str, Any]],
        unused_typed: Collection[str],
        unused_preset: Collection[str],
        launch: Callable[[Sequence[int]], None],
    ) -> None:
        """Check every job, then launch those that have trials left."""
        registry = installed()
        _check_unused(unused_typed, unused_preset, configs, registry)
        if len({config["out"] for config in configs}) > 1:
            raise InputError("out must be one folder for the whole campaign")
        out = Path(str(configs[0]["out"])).expanduser().absolute()
        jobs = [Job(config, registry) for config in configs]
        with warnings.catch_warnings(record=True) as caught:
            for job in jobs:
                job.load_graph(self._graph_cache())
        doubts = list(dict.fromkeys(str(warning.message) for warning in caught))
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=1)

        places: dict[str, int] = {}  # jobs that differ in nothing but length are one
        for place, job in enumerate(jobs):
            if job.trials > jobs[places.setdefault(key := job.key(), place)].trials:
                places[key] = place
        wanted = {key: jobs[place].trials for key, place in places.items()}
        folder.begin(out, self.command, {key: jobs[i] for key, i in places.items()}, doubts)
        done = {key: len(Record.of(out, key).finished(wanted[key])) for key in places}
        self.out = out

        pending = [place for key, place in places.items() if done[key] < wanted[key]]
        resumed = (
            f", of which {sum(done.values()):,} are already done" if any(done.values()) else ""
        )
        count = f"{len(places)} job{'s' * (len(places) != 1)}"
        log.info("%s", f"Running {count} with {sum(wanted.values()):,} trials{resumed}.")
        if pending:
            with progress.campaign_bar(self._progress_folder(out), done, wanted):
                launch(pending)

    def __call__(self, config: DictConfig) -> None:
        """Run one job."""
        assert self.out is not None
        if os.getppid() == self._home:
            _exit_with_parent(self._home)
        plain: Any = OmegaConf.to_container(config, resolve=True)
        with warnings.catch_warnings(action="ignore"):  # `supervise` has shown them
            job = Job(plain, installed())
            job.load_graph(self._graph_cache())
        key = job.key()
        with progress.reporter(self._progress_folder(self.out), key, job.trials) as report:
            job.run(Record.of(self.out, key), report)

    def _graph_cache(self) -> GraphCache:
        if self._run not in _graphs:
            _graphs.clear()  # files may have changed since another campaign read them
        return _graphs.setdefault(self._run, {})

    def _progress_folder(self, out: Path) -> Path:
        return out / ".launcher" / f"progress-{self._run}"


def _exit_with_parent(parent: int) -> None:
    """joblib's workers would otherwise run on, unseen, after the campaign is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if not any(thread.name == "simframe-parent" for thread in threading.enumerate()):
        threading.Thread(target=watch, name="simframe-parent", daemon=True).start()


def _check_unused(
    typed: Collection[str],
    preset: Collection[str],
    configs: Sequence[Mapping[str, Any]],
    registry: Registry,
) -> None:
    """A typed option must reach a job. An experiment's may be idle, if some plugin has it."""
    for key in sorted({*typed, *preset}):
        group, *aim, name = key.split(".") if "." in key else ("", key)
        kind = "metric" if group == "metrics" else group
        if kind not in registry.plugins:
            raise unknown("option", key, configs[0])
        plugins = [registry.find(kind, aim[0])] if aim else registry.plugins[kind].values()
        owners = [plugin.name for plugin in plugins if name in options.defaults(plugin.cls)]
        if owners and key not in typed:
            continue
        if kind == "metric" and not aim:
            raise InputError(f"a metric's option is spelt metrics.<metric>.{name}, not {key}")
        chosen = {p for c in configs for p in (c[group] if kind == "metric" else [c[group][NAME]])}
        chosen = chosen.intersection(aim) if aim else chosen
        known = sorted({o for p in chosen for o in options.defaults(registry.find(kind, p).cls)})
        hint = f" It belongs to: {', '.join(owners)}." if owners else suggestion(name, known)
        valid = f" Options of {', '.join(sorted(chosen))}: {', '.join(known) or 'none'}."
        raise InputError(f"{key}: no chosen {kind} has that option.{hint}{valid if chosen else ''}")
