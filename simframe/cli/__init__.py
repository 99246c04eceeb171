"""The `simframe` command. Each sub-command is imported only when it is asked for."""

import os
import sys
from importlib import import_module

from simframe.cli import console
from simframe.errors import GuaranteeError, InputError, PluginError, unknown

COMMANDS = ("audit", "anonymise", "verify", "report", "plugins")


def main(arguments: list[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    with console.messages_on_stderr():
        try:
            status = _dispatch(sys.argv[1:] if arguments is None else arguments)
            sys.stdout.flush()
            return status
        except InputError as error:
            console.error(error)
            return 2
        except (GuaranteeError, PluginError) as error:
            console.error(error)
            return 1
        except KeyboardInterrupt:
            console.error("interrupted")
            return 130
        except BrokenPipeError:  # the reader has seen enough, as `head` does
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141


def _dispatch(arguments: list[str]) -> int:
    first = arguments[0].replace("anonymize", "anonymise") if arguments else "help"
    if first in COMMANDS:
        module, rest = first, arguments[1:]
    elif first == "help" or {"-h", "--help", "--version"} & set(arguments):
        module, rest = "overview", arguments
    elif first.startswith(("-", "~")) or "=" in first:
        module, rest = "sweep", arguments
    else:
        raise unknown("command", first, COMMANDS)
    return int(import_module(f"simframe.cli.{module}").run(rest))
