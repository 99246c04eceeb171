"""The ways in which simframe, or a plugin, says no."""

import difflib
from collections.abc import Iterable
from numbers import Integral


class InputError(ValueError):
    """A file, option or request cannot be used. The message names the cause."""


class PluginError(RuntimeError):
    """A plugin broke the contract of its hook."""


class GuaranteeError(RuntimeError):
    """A defence returned a graph that misses the guarantee it claims."""


class GaveUp(Exception):
    """Raised by an attack that has spent its budget. The trial then has no score."""


def require_count(name: str, value: object, least: int, most: int | None = None) -> None:
    """Raise `InputError`, with the valid range, unless `value` is a whole number within it."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not whole or int(value) < least or (most is not None and int(value) > most):  # type: ignore[call-overload]
        valid = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be a whole number {valid}, not {value!r}")


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or nothing."""
    near = difflib.get_close_matches(name.lower(), list(known), n=1)
    return f" Did you mean '{near[0]}'?" if near else ""


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    names = sorted(known)
    choices = f" Choose from: {', '.join(names)}." if names else " There are none."
    return InputError(f"unknown {what} '{name}'.{suggestion(name, names)}{choices}")
