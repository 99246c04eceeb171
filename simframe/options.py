"""A plugin's dataclass fields as options: their defaults, and values of the declared type."""

import contextlib
import dataclasses
import enum
import os
import types
import typing
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from simframe.errors import InputError, unknown

REQUIRED = "???"  # as Hydra spells it


def defaults(cls: type) -> dict[str, Any]:
    """Each option's default as plain data, or `REQUIRED`."""
    found = {}
    for field in dataclasses.fields(cls):
        if field.init:
            factory = field.default_factory
            value = field.default if factory is dataclasses.MISSING else factory()
            found[field.name] = REQUIRED if value is dataclasses.MISSING else plain(value)
    return found


def values(instance: Any) -> dict[str, Any]:
    """The options of a built plugin, as plain data."""
    if not dataclasses.is_dataclass(instance):
        return {}
    return {
        f.name: plain(getattr(instance, f.name)) for f in dataclasses.fields(instance) if f.init
    }


def build(cls: type, title: str, given: Mapping[str, Any]) -> Any:
    """Call `cls` with `given`, each converted to its field's type. `title` names it in errors."""
    known = defaults(cls)
    for name in given:
        if name not in known:
            raise InputError(f"{title}: {unknown('option', name, known)}")
    for name, default in known.items():
        if given.get(name, default) == REQUIRED:
            raise InputError(f"{title} needs a value for its option '{name}'")
    declared = hints(cls)
    arguments = {}
    for name, value in given.items():
        try:
            arguments[name] = _convert(value, declared.get(name, Any))
        except (TypeError, ValueError, KeyError, OverflowError):
            wanted = _describe(declared[name])
            raise InputError(f"{title}: {name} must be {wanted}, not {value!r}") from None
    try:
        return cls(**arguments)
    except ValueError as error:
        raise InputError(f"{title}: {error}") from error


def plain(value: Any) -> Any:
    """`value` as JSON and YAML can hold it."""
    if isinstance(value, enum.Enum):
        return value.name
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [plain(item) for item in value]
    return str(value)


def spelt(value: Any) -> str:
    """Plain `value` as it is typed on the command line."""
    if isinstance(value, list):
        return f"[{','.join(map(spelt, value))}]"
    if value is None:
        return "null"
    return str(value).lower() if isinstance(value, bool) else str(value)


def is_union(hint: Any) -> bool:
    return typing.get_origin(hint) in (typing.Union, types.UnionType)


def hints(cls: type) -> dict[str, Any]:
    """The declared type of each option."""
    try:
        return typing.get_type_hints(cls)
    except NameError:  # a type that is imported for type checkers only
        basic = {"int": int, "float": float, "bool": bool, "str": str}
        return {f.name: basic.get(str(f.type), Any) for f in dataclasses.fields(cls)}


def _convert(value: Any, hint: Any) -> Any:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    word = str(value).lower()
    if is_union(hint):
        if type(None) in parts and (value is None or word == "null"):
            return None
        if type(value) in parts:
            return value
        for part in parts:
            with contextlib.suppress(TypeError, ValueError, KeyError):
                return _convert(value, part)
        raise ValueError
    if origin is typing.Literal:
        return {str(part).lower(): part for part in parts}[word]
    if (origin or hint) in (list, tuple, Sequence):
        items = value.strip("[]").split(",") if isinstance(value, str) else value
        alike = len(set(parts) - {...}) == 1
        converted = [_convert(item, parts[0] if alike else Any) for item in items if item != ""]
        return converted if (origin or hint) is list else tuple(converted)
    if isinstance(hint, type) and issubclass(hint, enum.Enum):
        spellings = {str(s).lower(): m for m in hint for s in (m.value, m.name, m)}
        return spellings[word]
    if hint is bool:
        return {"true": True, "false": False, "yes": True, "no": False}[word]
    if hint is type(None):
        raise ValueError
    if hint not in (int, float, str, Path):
        return value
    if not isinstance(value, str | Real | os.PathLike) or isinstance(value, bool):
        raise TypeError
    if hint is int and not isinstance(value, Integral) and not word.isdecimal():
        if not float(word).is_integer():
            raise ValueError
        return int(float(word))
    return hint(value)


def _describe(hint: Any) -> str:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if is_union(hint):
        return " or ".join(map(_describe, parts))
    if origin is typing.Literal:
        return "one of " + ", ".join(map(spelt, parts))
    if isinstance(hint, type) and issubclass(hint, enum.Enum):
        return "one of " + ", ".join(member.name for member in hint)
    names = {
        bool: "true or false",
        int: "a whole number",
        float: "a number",
        str: "text",
        Path: "a path",
        type(None): "null",
    }
    return names.get(hint, f"a {hint}")
