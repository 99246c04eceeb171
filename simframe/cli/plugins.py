"""`simframe plugins`."""

import argparse
import textwrap

from simframe import options
from simframe.cli import console
from simframe.errors import unknown
from simframe.registry import DISTRIBUTION, Plugin


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "simframe plugins", description="List the installed plugins, with their options."
    )
    parser.add_argument("name", nargs="?", metavar="NAME", help="show this plugin's full help")
    name = parser.parse_args(arguments).name
    kinds = console.registry().plugins
    if name is None:
        for kind, plugins in kinds.items():
            print(f"{kind.capitalize()}s")
            for plugin in plugins.values():
                print(_entry(plugin, plugin.help.partition("\n")[0]))
            print()
        print("For the meaning of the options: simframe plugins NAME")
        return 0
    found = [plugins[name] for plugins in kinds.values() if name in plugins]
    if not found:
        raise unknown("plugin", name, {known for plugins in kinds.values() for known in plugins})
    for plugin in found:
        print(f"{plugin.kind.capitalize()}\n{_entry(plugin, plugin.help)}")
    return 0


def _entry(plugin: Plugin, text: str) -> str:
    settings = [
        f"{name}={'<required>' if value == options.REQUIRED else options.spelt(value)}"
        for name, value in options.defaults(plugin.cls).items()
    ]
    if plugin.package != DISTRIBUTION:
        settings.append(f"(from {plugin.package} {plugin.version})")
    head = textwrap.fill(" ".join([f"{plugin.name} ", *settings]), 98, subsequent_indent=" " * 8)
    return textwrap.indent(f"{head}\n{textwrap.indent(text, '    ')}".rstrip(), "  ")
