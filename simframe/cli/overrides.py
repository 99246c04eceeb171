"""From a command line as a person types it to one that Hydra accepts."""

import re
import typing
from collections.abc import Sequence
from pathlib import Path

from simframe import options
from simframe.errors import InputError, suggestion
from simframe.registry import Registry

_PACKAGE = Path(__file__).parents[1]
CONF = (
    _PACKAGE / "conf" if (_PACKAGE / "conf" / "config.yaml").exists() else _PACKAGE.parent / "conf"
)
_KEYS = ("graph", "attack", "defence", "metrics", "experiment", "trials", "seed", "out")
# Hydra's flags. Its --experimental-rerun, which unpickles a file, is left out.
_MODES = ("--multirun", "-m", "--run", "-r")
_SHOWING = ("--cfg", "-c", "--info", "-i")
_OWN_CONFIGS = ("--config-dir", "-cd", "--config-name", "-cn", "--config-path", "-cp")
_WITH_VALUE = (*_SHOWING, *_OWN_CONFIGS, "--package", "-p")
_ONLY_LOOKING = (*_SHOWING, "--hydra-help", "--shell-completion", "-sc")
_FLAGS = (*_MODES, *_WITH_VALUE, *_ONLY_LOOKING, "--resolve")


def for_hydra(arguments: Sequence[str], registry: Registry) -> list[str]:
    """Every run is a sweep, if only of one job, so `-m` may stand anywhere or be left out."""
    flags, names, overrides = [], set(), []
    for previous, argument in zip(["", *arguments], arguments):
        if argument.startswith("-"):
            name = argument.partition("=")[0]
            if name not in _FLAGS:
                hint = suggestion(name, [*_FLAGS, "--help"])
                raise InputError(f"unknown flag '{name}'.{hint} Options are spelt key=value.")
            names.add(name)
            flags += [] if name in _MODES else [argument]
        elif previous in _OWN_CONFIGS or (previous in _WITH_VALUE and "=" not in argument):
            flags.append(argument)
        else:
            overrides.append(argument)
    own_groups = not names.isdisjoint(_OWN_CONFIGS)
    overrides = [_rewrite(override, registry, own_groups) for override in overrides]
    return overrides + flags + (["--multirun"] if names.isdisjoint(_ONLY_LOOKING) else [])


def _rewrite(override: str, registry: Registry, own_groups: bool) -> str:
    if override.startswith("~") or re.match(r"\+*hydra[./]", override):
        return override
    match = re.fullmatch(r"(\+{0,2})([^=]+)=(.*)", override, re.DOTALL)
    if not match:
        raise InputError(
            f"expected key=value, not '{override}'. A value with spaces needs quotes, "
            "and a list has no spaces after its commas."
        )
    plus, key, value = match[1], re.sub(r"^defense\b", "defence", match[2]), match[3]
    group = key.partition(".")[0]
    if group not in _KEYS and not plus and not own_groups:
        having = [kind for kind in _KEYS[:3] if _hints(f"{kind}.{key}", registry)]
        near = " or ".join(f"'{kind}.{key}'" for kind in having)
        hint = f" Did you mean {near}?" if near else suggestion(group, _KEYS)
        raise InputError(f"unknown option '{key}'.{hint} Options start with: {', '.join(_KEYS)}.")
    if not value:
        raise InputError(f"{key} has no value")
    hints = _hints(key, registry)
    if key == "out":
        value = _path(str(Path(value).expanduser()) if value[0] == "~" else value)
    elif Path in hints:
        is_one = _exists(value) or value[0] in "'\"" or value.startswith("choice(")
        value = _path(value) if is_one else ",".join(map(_path, value.split(",")))
    elif key == "metrics" and not re.match(r"\[|\w+\(", value):
        value = f"[{value}]"
    elif hints & {list, tuple, Sequence} and value[0] not in "['\"" and "(" not in value:
        value = f"[{','.join(map(_quoted, value.split(',')))}]"
    elif str in hints and not _parses(value):
        value = _quoted(value)
    if key == "experiment":
        plus = ""
    # Forced, an option gets past the default plugin; the sweeper then finds those that have it.
    return f"{'++' if '.' in key else plus}{key}={value}"


def _hints(key: str, registry: Registry) -> set[object]:
    """The types that any plugin gives the option `key`."""
    group, *_, name = key.split(".") if "." in key else ("", key)
    found: set[object] = set()
    for plugin in registry.plugins.get(group.removesuffix("s"), {}).values():
        hint = options.hints(plugin.cls).get(name)
        parts = typing.get_args(hint) if options.is_union(hint) else [hint] * (hint is not None)
        found |= {typing.get_origin(part) or part for part in parts}
    return found


def _exists(value: str) -> bool:
    try:
        return Path(value).expanduser().exists()
    except (OSError, RuntimeError):
        return False


def _path(value: str) -> str:
    if _exists(value):
        return _quoted(value.replace("${", "\\${"))
    already = (
        (value[0] in "'\"" or value.startswith("choice(")) and _parses(value) if value else False
    )
    return value if already else _quoted(value)


def _quoted(text: str) -> str:
    from hydra.core.override_parser.types import Quote, QuotedString

    return QuotedString(text, Quote.single).with_quotes()


def _parses(value: str) -> bool:
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    try:
        OverridesParser.create().parse_overrides([f"key={value}"])
    except HydraException:
        return False
    return True
