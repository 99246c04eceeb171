"""What every reader returns, and the pieces from which readers build it."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from simframe.compiled import Array
from simframe.errors import InputError
from simframe.formats import limits


@dataclass(frozen=True)
class Hints:
    """The user's answers to what a file leaves ambiguous."""

    format: str | None = None
    columns: Sequence[str | int] | str | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None


@dataclass
class Parsed:
    """A file's vertices and links, before direction, repeats and self-loops are dropped."""

    kind: str
    labels: Sequence[str]
    pairs: Array
    directed: bool = False
    weights: int = 0
    doubts: list[str] = field(default_factory=list)


class NumberLabels(Sequence[str]):
    """Rising whole numbers as labels, turned into text only when asked for."""

    def __init__(self, numbers: Array | range) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        found = self._numbers[index]
        return NumberLabels(found) if isinstance(index, slice) else str(found)

    def __iter__(self) -> Iterator[str]:
        numbers = self._numbers
        return map(str, numbers if isinstance(numbers, range) else numbers.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberLabels | tuple | list) and tuple(self) == tuple(other)

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"({self[0]!r}, ..., {self[-1]!r})"


class Links:
    """Collects pairs of vertex numbers compactly."""

    def __init__(self) -> None:
        self._ends = array("q")
        self.weights = 0

    def add(self, u: int, v: int, weighted: bool = False) -> None:
        self._ends.append(u)
        self._ends.append(v)
        self.weights += weighted
        if len(self._ends) > 2 * limits.EDGES:
            limits.check("edges", len(self), limits.EDGES)

    def add_cell(self, u: int, v: int, cell: str, line: int) -> None:
        """Add the link that a matrix cell stands for, if it is not zero."""
        if cell not in ("0", "") and (value := cell_value(cell, line)):
            self.add(u, v, value != 1)

    def __len__(self) -> int:
        return len(self._ends) // 2

    @property
    def pairs(self) -> Array:
        return np.array(self._ends, np.int64).reshape(-1, 2)


class Declared:
    """The vertices and links of a format that declares each vertex, with an id and maybe a name."""

    def __init__(self) -> None:
        self.directed = False
        self._numbers: dict[str, int] = {}
        self._names: dict[str, str] = {}
        self._undeclared: dict[str, int] = {}
        self._links = Links()

    def vertex(self, key: str | None, name: str | None, line: int) -> None:
        if not key:
            raise InputError(f"line {line}: a node has no id")
        if key in self._names:
            raise InputError(f"line {line}: the node id {key!r} is declared twice")
        self._numbers.setdefault(key, len(self._numbers))
        self._undeclared.pop(key, None)
        self._names[key] = name or ""

    def name(self, key: str, name: str) -> None:
        self._names[key] = name

    def link(self, source: str | None, target: str | None, line: int) -> None:
        if not source or not target:
            raise InputError(f"line {line}: an edge lacks its source or its target")
        for key in (source, target):
            if key not in self._numbers:
                self._numbers[key] = len(self._numbers)
                self._undeclared[key] = line
        self._links.add(self._numbers[source], self._numbers[target])

    def weight(self) -> None:
        self._links.weights += 1

    def finish(self, kind: str) -> Parsed:
        for key, line in self._undeclared.items():
            raise InputError(f"line {line}: an edge ends at {key!r}, which is not a declared node")
        keys = list(self._numbers)
        labels, doubts = named(keys, [self._names[key] for key in keys])
        return Parsed(kind, labels, self._links.pairs, self.directed, self._links.weights, doubts)


def named(ids: Sequence[str], names: Sequence[str]) -> tuple[Sequence[str], list[str]]:
    """The names as labels, with ids for the nameless, if that tells all vertices apart."""
    if not any(names):
        return ids, []
    labels = [name or key for key, name in zip(ids, names)]
    if len(set(labels)) == len(labels):
        return labels, []
    return ids, ["some vertices share a name, so all are labelled by their ids instead"]


def numbered(n: int) -> Sequence[str]:
    """The labels 1..n of a format that declares only a count."""
    limits.check("vertices are declared", n, limits.VERTICES)
    return NumberLabels(range(1, n + 1))


def two_mode(rows: int, columns: int) -> Sequence[str]:
    """Labels for two kinds of vertex that are each numbered from 1."""
    # These labels are spelt out, so a declaration alone must not be able to claim much memory.
    limits.check("vertices of two kinds are declared", rows + columns, limits.VERTICES // 10)
    return [f"row {i}" for i in numbered(rows)] + [f"column {i}" for i in numbered(columns)]


def whole_number(word: str, line: int, what: str = "a whole number") -> int:
    """`word` as a count."""
    if not re.fullmatch(r"[0-9]{1,30}", word):
        raise InputError(f"line {line}: expected {what}, not {word[:40]!r}")
    return int(word)


def vertex_number(word: str, n: int, line: int) -> int:
    """`word` as one of the vertices 1..n, counted from 0."""
    number = whole_number(word, line, "a vertex number")
    if not 1 <= number <= n:
        raise InputError(f"line {line}: vertex {number} is outside the declared range 1 to {n}")
    return number - 1


def cell_value(cell: str, line: int) -> float:
    """The number in a matrix cell, as people spell it."""
    word = {"true": "1", "false": "0"}.get(cell.lower(), cell.replace(",", "."))
    try:
        if (value := float(word)) == value:
            return value
    except ValueError:
        pass
    raise InputError(f"line {line}: expected a number in the matrix, not {cell[:40]!r}")
