"""A Hydra sweeper that applies an option only to the plugins that have it.

Stock Hydra refuses `defence=none,algorithm1 defence.k=2,4`, because `none` has no `k`. This gives
three jobs. `defence.algorithm1.k=2,4` aims the option at one plugin.

The task function supervises the sweep: its `supervise` gets every job's config before any runs.
"""

import copy
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, OverrideType
from hydra.core.plugins import Plugins
from hydra.errors import ConfigCompositionException
from hydra.plugins.sweeper import Sweeper
from hydra.types import HydraContext, TaskFunction
from omegaconf import DictConfig, OmegaConf, open_dict


@dataclass
class SweeperConf:
    _target_: str = "hydra_plugins.simframe_sweeper.OptionSweeper"
    params: dict[str, Any] = field(default_factory=dict)


ConfigStore.instance().store("simframe", SweeperConf, group="hydra/sweeper", provider="simframe")


class OptionSweeper(Sweeper):
    """Sweeps the config groups first, then for each choice the options that it has."""

    def __init__(self, params: dict[str, Any]) -> None:
        self.params = params

    def setup(
        self, *, hydra_context: HydraContext, task_function: TaskFunction, config: DictConfig
    ) -> None:
        self.task: Any = task_function
        self.master, self.loader = config, hydra_context.config_loader
        self.parser = OverridesParser.create(self.loader)
        self.job_launcher = Plugins.instance().instantiate_launcher(
            hydra_context=hydra_context, task_function=task_function, config=config
        )

    def sweep(self, arguments: list[str]) -> None:
        preset = self.parser.parse_overrides([f"{k}={v}" for k, v in self.params.items()])
        typed = self.parser.parse_overrides(arguments)
        # Later entries win: the command line over the experiment, the aimed over the general.
        ranked = [o for some in (preset, typed) for o in sorted(some, key=_depth)]
        groups = {o.key_or_group: o for o in ranked if self._shapes_config(o)}
        options = [o for o in ranked if not self._shapes_config(o)]
        jobs: list[tuple[list[str], Any]] = []
        used = set()
        for choice in itertools.product(*map(self._spellings, groups.values())):
            base = self.loader.load_sweep_config(self.master, list(choice))
            with open_dict(base):
                del base["hydra"]
            targets = [(_target(base, o.key_or_group), o) for o in options]
            used |= {o.key_or_group for key, o in targets if key}
            jobs += self._jobs(base, choice, {key: o for key, o in targets if key})
        unused = [
            {o.key_or_group for o in some if not self._shapes_config(o)} - used
            for some in (typed, preset)
        ]
        self.task.supervise(
            [config for _, config in jobs], *unused, lambda chosen: self._launch(jobs, chosen)
        )

    def _launch(self, jobs: list[tuple[list[str], Any]], chosen: Sequence[int]) -> None:
        for result in self.job_launcher.launch([jobs[i][0] for i in chosen], initial_job_idx=0):
            _ = result.return_value  # raises what the job could not record

    def _shapes_config(self, override: Override) -> bool:
        """Whether it changes which options exist, and not just the value of one."""
        key = override.key_or_group
        if override.is_delete() or "." in key:
            return override.is_delete()
        return override.type != OverrideType.CHANGE or key in self.loader.list_groups("")

    def _spellings(self, override: Override, key: str | None = None) -> list[str]:
        if not override.is_sweep_override():
            line = override.input_line or ""
            return [f"{key}={override.get_value_element_as_str()}" if key else line]
        values = list(override.sweep_string_iterator()) if override.is_discrete_sweep() else []
        if not values:
            raise ConfigCompositionException(f"'{override.input_line}' gives no values to sweep")
        return [f"{key or override.get_key_element()}={value}" for value in values]

    def _jobs(
        self, base: DictConfig, choice: Sequence[str], options: dict[str, Override]
    ) -> Iterator[tuple[list[str], Any]]:
        axes = [self.parser.parse_overrides(self._spellings(o, key)) for key, o in options.items()]
        for settings in itertools.product(*axes):
            config = copy.deepcopy(base)
            for setting in settings:
                OmegaConf.update(config, setting.key_or_group, setting.value())
            lines = [*choice, *(setting.input_line or "" for setting in settings)]
            yield lines, OmegaConf.to_container(config, resolve=True)


def _depth(override: Override) -> int:
    return max(1, override.key_or_group.count("."))


def _target(config: DictConfig, key: str) -> str | None:
    """The option of `config` that `key` addresses, if any."""
    parts = key.split(".")
    if len(parts) == 3 and OmegaConf.select(config, f"{parts[0]}._name_") == parts[1]:
        del parts[1]
    parent = OmegaConf.select(config, ".".join(parts[:-1]), throw_on_missing=False)
    exists = isinstance(parent, DictConfig) and parts[-1] in list(parent)
    return ".".join(parts) if exists else None
