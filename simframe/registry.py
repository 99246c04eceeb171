"""Finding the installed plugins, and keeping a faulty one from harming the rest."""

import dataclasses
import functools
import inspect
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from typing import Any

import pluggy

from simframe import hookspecs, options
from simframe.errors import InputError, suggestion, unknown

DISTRIBUTION = "simframe-sybil"
# Each kind of plugin: its hook, and the methods that it must have.
KINDS = {
    "graph": ("simframe_graphs", ("load",)),
    "attack": ("simframe_attacks", ("plant", "recover")),
    "defence": ("simframe_defences", ("protect",)),
    "metric": ("simframe_metrics", ("measure",)),
}


@dataclass(frozen=True)
class Plugin:
    """One named attack, defence, metric or graph source, and where it came from."""

    kind: str
    name: str
    cls: type
    package: str
    version: str

    @property
    def help(self) -> str:
        """The class's docstring, unless it is the one that `dataclass` makes up."""
        text = inspect.getdoc(self.cls) or ""
        return "" if text.startswith(f"{self.cls.__name__}(") else text

    def __str__(self) -> str:
        return f"{self.kind} '{self.name}' of package {self.package}"


@dataclass(frozen=True)
class Choice:
    """A plugin, built with its options."""

    plugin: Plugin
    instance: Any


class Registry:
    """The usable plugins by kind and name. `problems` says what was left out, and why."""

    def __init__(self) -> None:
        self.plugins: dict[str, dict[str, Plugin]] = {kind: {} for kind in KINDS}
        self.problems: list[str] = []

    def load_entry_points(self) -> None:
        """Register every installed package: simframe's own first, so that it keeps its names."""
        # pluggy's own loader stops at a failed import, and skips a repeated entry point name.
        found = [
            (entry.dist.name, entry.dist.version, entry)
            for entry in metadata.entry_points(group="simframe")
            if entry.dist is not None
        ]
        for package, version, entry in sorted(found, key=lambda f: (f[0] != DISTRIBUTION, f[0])):
            try:
                module = entry.load()
            except (Exception, SystemExit) as error:
                self._reject(package, f"failed to import ({_briefly(error)})")
            else:
                self.register(module, package, version)

    def register(self, module: object, package: str, version: str = "") -> None:
        """Add what the hook implementations in `module` offer."""
        # A manager for each package: pluggy's call to all would let one failure hide the rest.
        manager = pluggy.PluginManager("simframe")
        manager.add_hookspecs(hookspecs)
        try:
            manager.register(module, name=package)
        except pluggy.PluginValidationError as error:
            self._reject(package, f"has a faulty hook ({' '.join(str(error).split())})")
            return
        kinds = {hook: kind for kind, (hook, _) in KINDS.items()}
        callers = manager.get_hookcallers(module) or []
        if not callers:
            self._reject(package, "implements no hook: is @simframe.hookimpl missing?")
        for caller in callers:
            if caller.name not in kinds:
                hint = suggestion(caller.name, kinds)
                self._reject(package, f"implements the unknown hook '{caller.name}'.{hint}")
                continue
            try:
                offers = caller()
            except (Exception, SystemExit) as error:
                self._reject(package, f"failed in {caller.name} ({_briefly(error)})")
                continue
            if len(offers) != 1 or not isinstance(offers[0], Mapping):
                self._reject(package, f"must return a dict of dataclasses from {caller.name}")
                continue
            for name, cls in offers[0].items():
                self._add(Plugin(kinds[caller.name], name, cls, package, version))

    def _add(self, plugin: Plugin) -> None:
        if fault := self._fault(plugin):
            self._reject(plugin.package, f"offers the {plugin.kind} '{plugin.name}', {fault}")
        else:
            self.plugins[plugin.kind][plugin.name] = plugin

    def _fault(self, plugin: Plugin) -> str:
        if not isinstance(plugin.name, str) or not re.fullmatch(
            r"[A-Za-z][\w-]*", plugin.name, re.A
        ):
            return "but a name must be a letter, then letters, digits, _ or -"
        taken = self.plugins[plugin.kind].get(plugin.name)
        if taken and taken != plugin:
            return f"but package {taken.package} has already taken that name"
        if not (isinstance(plugin.cls, type) and dataclasses.is_dataclass(plugin.cls)):
            return "which is not a dataclass (offer the class, not an instance)"
        for method in KINDS[plugin.kind][1]:
            if not callable(getattr(plugin.cls, method, None)):
                return f"which has no method '{method}'"
        try:
            options.defaults(plugin.cls)
        except Exception as error:
            return f"whose defaults cannot be read ({_briefly(error)})"
        return ""

    def _reject(self, package: str, fault: str) -> None:
        self.problems.append(f"plugin package {package} {fault}")

    def find(self, kind: str, name: str) -> Plugin:
        """The plugin of that name."""
        if name not in self.plugins[kind]:
            raise unknown(kind, name, self.plugins[kind])
        return self.plugins[kind][name]

    def choose(self, kind: str, what: Any, given: Mapping[str, Any] | None = None) -> Choice:
        """Build a plugin from its name or class and options, or adopt a ready instance."""
        if isinstance(what, str):
            plugin = self.find(kind, what)
        else:
            cls = what if isinstance(what, type) else type(what)
            for method in KINDS[kind][1]:
                if not callable(getattr(cls, method, None)):
                    raise InputError(f"the {kind} must be a name, or have a method '{method}'")
            installed = (p for p in self.plugins[kind].values() if p.cls is cls)
            plugin = next(installed, Plugin(kind, cls.__name__, cls, cls.__module__, ""))
            if what is not cls:
                if given:
                    raise InputError(f"give options to the {kind}'s constructor, or give its name")
                return Choice(plugin, what)
        return Choice(plugin, options.build(plugin.cls, f"{kind} {plugin.name}", given or {}))


def installed() -> Registry:
    """The registry of the installed packages."""
    return _scan(tuple(sys.path))


@functools.lru_cache(maxsize=1)
def _scan(_search_path: tuple[str, ...]) -> Registry:
    registry = Registry()
    registry.load_entry_points()
    return registry


def _briefly(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
