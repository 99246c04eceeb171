"""`simframe key=value ...`: run a campaign through Hydra."""

import os
import re
import secrets
import shlex
import sys
import time
import traceback
from unittest import mock

import hydra
import yaml
from hydra.core.config_store import ConfigStore
from hydra.errors import HydraException, MissingConfigException
from omegaconf.errors import OmegaConfBaseException

from simframe import options
from simframe.campaign.job import NAME
from simframe.campaign.runner import Task
from simframe.cli import console, report
from simframe.cli.overrides import CONF, for_hydra
from simframe.errors import InputError, unknown
from simframe.registry import Registry
from simframe.simulation import DEFAULT_METRICS


def run(arguments: list[str]) -> int:
    registry = console.registry()
    _store(registry)
    task = Task(shlex.join(["simframe", *arguments]))
    stopped = 0
    try:
        _call_hydra(task, for_hydra(arguments, registry))
    except KeyboardInterrupt:
        if task.out is None:
            raise
        stopped = 130
    except Exception as error:
        if task.out is None:
            raise _explained(error, registry) from None
        stopped = 1
        console.error("the launcher failed: " + "".join(traceback.format_exception_only(error)))
    if task.out is None:  # Hydra was only asked to show something
        return 0
    status = report.conclude(task.out)
    if stopped:
        console.error(
            "the campaign stopped early. To go on, run it again with "
            + shlex.quote(f"out={task.out}")
        )
    return stopped or status


def _store(registry: Registry) -> None:
    """Offer every plugin to Hydra. Plain nodes leave types to `options`, which knows more."""
    store = ConfigStore.instance()
    out = f"results/{time.strftime('%Y-%m-%d_%H-%M-%S')}_{secrets.token_hex(2)}"
    base = {"defaults": [{"metrics": list(DEFAULT_METRICS)}, "_self_"], "out": out}
    store.store("simframe_base", base)
    for kind, plugins in registry.plugins.items():
        for name, plugin in plugins.items():
            node = options.defaults(plugin.cls)
            if kind == "metric":
                store.store(name, {name: node}, group="metrics", provider=plugin.package)
            else:
                store.store(name, {NAME: name, **node}, group=kind, provider=plugin.package)


def _call_hydra(task: Task, arguments: list[str]) -> None:
    # Hydra reads the real command line, and without this variable turns every error into exit 1.
    with (
        mock.patch.object(sys, "argv", ["simframe", *arguments]),
        mock.patch.dict(os.environ, HYDRA_FULL_ERROR="1"),
    ):
        hydra.main(config_path=str(CONF), config_name="config", version_base="1.3")(task)()


def _explained(error: Exception, registry: Registry) -> Exception:
    """Hydra's complaint about the command line, as a short message."""
    if isinstance(error, MissingConfigException):
        group, _, name = (error.missing_cfg_file or "").rpartition("/")
        if (
            name.startswith("submitit_")
            and group == "hydra/launcher"
            and not any(option.startswith("submitit_") for option in error.options or ())
        ):
            return InputError("that launcher needs the extra 'slurm': pip install '.[slurm]'")
        kind = group.replace("metrics", "metric")
        if error.options or kind in registry.plugins:
            return unknown(kind, name, error.options or registry.plugins[kind])
    if isinstance(error, HydraException | OmegaConfBaseException | yaml.YAMLError):
        cause = error.__cause__ if isinstance(error.__cause__, OmegaConfBaseException) else ""
        text = re.sub(
            r"\n(See https?:|\s+full_key:|Config search path).*", "", f"{error} {cause}", flags=re.S
        )
        return InputError(f"cannot use these options: {' '.join(text.split())}")
    return error
