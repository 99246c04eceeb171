"""Talking to the terminal: results on standard output, all else on standard error."""

import contextlib
import io
import logging
import sys
import warnings
from collections.abc import Hashable, Iterable, Iterator

from simframe.registry import Registry, installed

_warned: set[str] = set()


def error(message: object) -> None:
    print(f"error: {message}", file=sys.stderr)


def warn(message: object) -> None:
    """Say it once in a command, though a campaign meets it when it starts and in its records."""
    if str(message) not in _warned:
        _warned.add(str(message))
        print(f"warning: {message}", file=sys.stderr)


def label(vertex: Hashable) -> str:
    """A user's label, escaped if it could control the terminal."""
    text = str(vertex)
    return text if text.isprintable() else repr(text)


def vertex_set(vertices: Iterable[Hashable]) -> str:
    return "{" + ", ".join(sorted(map(label, vertices))) + "}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def registry() -> Registry:
    """The installed plugins, after a warning for each that was left out."""
    found = installed()
    for problem in found.problems:
        warn(problem)
    return found


@contextlib.contextmanager
def messages_on_stderr() -> Iterator[None]:
    """Show the library's warnings and log as plain lines."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    _warned.clear()
    logger, handler = logging.getLogger("simframe"), logging.StreamHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(message)
            yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
