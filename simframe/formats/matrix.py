"""Adjacency matrices in delimited text, with or without labels."""

import re
from collections import Counter
from dataclasses import dataclass

from simframe.errors import InputError
from simframe.formats.header import named_ends, usual_width
from simframe.formats.parsed import Hints, Links, Parsed, cell_value, numbered
from simframe.formats.rows import SAMPLE, Row, is_number
from simframe.formats.table import Table


@dataclass(frozen=True)
class Shape:
    """Where the cells start, and what labels they have."""

    first: Row
    names: list[str] | None
    row_labels: bool


def find_shape(table: Table, hints: Hints, forced: bool) -> Shape | None:
    """The table's shape if it is a matrix. Where it could be either, the user must say."""
    sample = table.sample
    if not forced and (hints.columns or any(named_ends(row.fields) for row in sample[:20])):
        return None
    while len(sample) > 2 and len(sample[0].fields) == 1 and not is_number(sample[0].fields[0]):
        sample = sample[1:]  # a title
    top, below = sample[0], sample[1:]
    width, whole = usual_width(sample), len(table.sample) < min(SAMPLE, 25) or _is_whole(table)
    cells_below = bool(below) and all(_are_cells(row.fields[1:]) for row in below)
    if hints.header is not False and cells_below and (hints.header or not _are_bits(top.fields)):
        down = [row.fields[0] for row in below]
        for names in (top.fields[1:], top.fields):
            fits = len(down) == len(names) if whole else len(down) < len(names)
            alike = _label_set(down) <= _label_set(names) and len(set(down)) == len(down)
            # Rows of plain numbers can match by chance; a blank corner or long row cannot.
            marked = not _are_cells(top.fields) or "" in top.fields or len(names) > 3
            if alike and len(names) > 1 and (forced or (fits and marked)):
                if (
                    forced
                    or not _are_cells(top.fields)
                    or len(below[0].fields) > 3
                    or not top.fields[0]
                ):
                    return Shape(below[0], names, True)
        if _are_cells(down) and len(top.fields) == width and "" not in top.fields:
            if (len(below) == width or not whole) and (forced or _looks_square(below, width)):
                if forced or width > 2:
                    return Shape(below[0], top.fields, False)
    if forced:
        return Shape(top, None, not _are_cells([row.fields[0] for row in sample]))
    return _unlabelled(sample, width, whole)


def _unlabelled(sample: list[Row], width: int, whole: bool) -> Shape | None:
    all_cells = all(_are_cells(row.fields) for row in sample)
    square = all_cells and (len(sample) == width if whole else len(sample) < width)
    if square and width > 2 and _looks_square(sample, width):
        if width > 3 or all(_are_bits(row.fields) for row in sample):
            return Shape(sample[0], None, False)
    elif square and width > 25:
        return Shape(sample[0], None, False)
    elif width <= 2 or len(sample) < 2 or not all(_are_bits(row.fields[1:]) for row in sample[1:]):
        return None
    elif width == 3 and not all(_are_bits(row.fields) for row in sample[1:]):
        return None
    raise InputError(
        f"line {sample[0].line}: this could be an edge list, or a matrix whose rows and columns "
        "do not match; set the option format to edgelist or matrix"
    )


def _is_whole(table: Table) -> bool:
    return sum(1 for _ in zip(range(2), table.rows_from(table.sample[-1]))) == 1


def _label_set(labels: list[str]) -> set[str]:
    return {_key(label) for label in labels}


def _key(label: str) -> str:
    """R turns the column name 1 into X1."""
    return re.sub(r"^[XV](?=\d+$)", "", label)


def _are_cells(fields: list[str]) -> bool:
    return all(not f or is_number(f) or f.lower() in ("true", "false") for f in set(fields))


def _are_bits(fields: list[str]) -> bool:
    return _are_cells(fields) and all(cell_value(f, 0) in (0, 1) for f in set(fields) if f)


def _looks_square(rows: list[Row], width: int) -> bool:
    if any(len(row.fields) != width for row in rows) or len(rows) > width:
        return False
    no_loops = all(not cell_value(row.fields[i] or "0", 0) for i, row in enumerate(rows))
    mirrored = all(
        a.fields[j] == b.fields[i] for i, a in enumerate(rows) for j, b in enumerate(rows)
    )
    return no_loops or mirrored or all(_are_bits(row.fields) for row in rows)


def read(table: Table, shape: Shape) -> Parsed:
    """Read every cell that is not zero or empty as a link."""
    names = shape.names
    n = len(shape.first.fields) - shape.row_labels if names is None else len(names)
    places = {name: i for i, name in enumerate(names or [])}
    aliases = {_key(name): i for name, i in places.items()} | places
    links, labels = Links(), dict[int, str]()
    for row in table.rows_from(shape.first):
        if row.comment and row.fields[0] not in places:
            continue
        cells = row.fields[shape.row_labels :]
        if len(cells) > n or (len(cells) < n and not shape.row_labels):
            raise InputError(f"line {row.line} has {len(cells)} cells, in a matrix of {n} columns")
        u = aliases.get(row.fields[0], -1) if names and shape.row_labels else len(labels)
        if not 0 <= u < n or u in labels:
            raise InputError(f"line {row.line}: this row of the matrix matches no free column")
        labels[u] = row.fields[0]
        for v, cell in enumerate(cells):
            if cell != "0":
                links.add_cell(u, v, cell, row.line)
    if len(labels) != n:
        raise InputError(f"the matrix has {n} columns but {len(labels)} rows; it may be cut short")
    names = [labels[u] for u in range(n)] if shape.row_labels else names
    for name, count in Counter(names or []).items():
        if count > 1 or not name:
            raise InputError(f"the matrix has a label that is empty or repeated: {name!r}")
    pairs = links.pairs
    return Parsed(
        "adjacency matrix", names or numbered(n), pairs, False, links.weights, table.doubts
    )
