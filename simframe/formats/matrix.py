"""Adjacency matrices in delimited text, with or without labels."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

from simframe.errors import InputError
from simframe.formats.header import TITLE_ROWS, named_ends, usual_width
from simframe.formats.parsed import Hints, Links, Parsed, cell_value, numbered
from simframe.formats.rows import Row, counts_up, is_number
from simframe.formats.table import Table

_WIDEST_EDGE_LIST = 25


@dataclass(frozen=True)
class Shape:
    """Where the cells start, and what labels they have."""

    first: Row
    names: list[str] | None
    row_labels: bool


def find_shape(table: Table, hints: Hints, forced: bool) -> Shape | None:
    """The table's shape if it is a matrix. Where it could be either, the user must say."""
    sample = table.sample
    if not forced and (hints.columns or any(named_ends(row.fields) for row in sample[:TITLE_ROWS])):
        return None
    while len(sample) > 2 and len(sample[0].fields) == 1 and not is_number(sample[0].fields[0]):
        sample = sample[1:]  # a title
    whole = len(list(itertools.islice(table.rows_from(sample[-1]), 2))) == 1
    if hints.header is not False and len(sample) > 1:
        shape = _with_header(sample[0], sample[1:], whole, bool(hints.header), forced)
        if shape:
            return shape
    if forced:
        return Shape(sample[0], None, not _are_cells([row.fields[0] for row in sample]))
    return _without_header(sample, whole)


def _with_header(
    top: Row, below: list[Row], whole: bool, stated: bool, forced: bool
) -> Shape | None:
    """The header names the same vertices as the first column, or one for each row."""
    if not all(_are_cells(row.fields[1:]) for row in below):
        return None

    def fits(names: list[str]) -> bool:
        return forced or (len(below) == len(names) if whole else len(below) < len(names))

    down, width = [row.fields[0] for row in below], len(below[0].fields)
    # A symmetric matrix's first row is its first column too, so a number is no corner.
    has_corner = stated or not is_number(top.fields[0])
    for names, plausible in (
        (top.fields[1:], has_corner),
        (top.fields, width == len(top.fields) + 1),
    ):
        alike = set(map(_key, down)) <= set(map(_key, names)) and len(set(down)) == len(down)
        if plausible and alike and len(names) > 1 and fits(names):
            return Shape(below[0], names, True)
    names = top.fields
    is_header = stated or not _are_cells(names) or len(set(names)) == len(names) > 3
    is_full = is_header and all(names) and len(names) == width and _are_cells(down) and fits(names)
    if is_full and (forced or (width > 2 and _looks_square(below, width))):
        return Shape(below[0], names, False)
    return None


def _without_header(sample: list[Row], whole: bool) -> Shape | None:
    width = usual_width(sample)
    if width <= 2 or len(sample) < 2:
        return None
    labelled = width > 3 or not sample[0].fields[0]
    fits = len(sample) == width if whole else len(sample) < width
    square = fits and all(_are_cells(row.fields) for row in sample)
    if square and (width > _WIDEST_EDGE_LIST or _looks_square(sample, width)):
        weighted_triples = width == 3 and not all(_are_bits(row.fields) for row in sample)
        top = sample[0].fields[1:]
        if not weighted_triples and not (len(top) > 2 and counts_up(top)):
            return Shape(sample[0], None, False)
    elif not all(_are_bits(row.fields[labelled:]) for row in sample[1:]):
        return None
    raise InputError(
        f"line {sample[0].line}: this could be an edge list, or a matrix whose rows and columns "
        "do not match; set the option format to edgelist or matrix, and header if it has one"
    )


def _key(label: str) -> str:
    """Headers change case, and R turns the column name 1 into X1."""
    return re.sub(r"^[XV](?=\d+$)", "", label).casefold()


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
    aliases = {_key(name): i for name, i in places.items()}
    links, labels = Links(), dict[int, str]()
    for row in table.rows_from(shape.first):
        if row.comment and row.fields[0] not in places:
            continue
        cells = row.fields[shape.row_labels :]
        if len(cells) > n or (len(cells) < n and not shape.row_labels):
            raise InputError(f"line {row.line} has {len(cells)} cells, in a matrix of {n} columns")
        u = len(labels)
        if names and shape.row_labels:
            u = places.get(row.fields[0], aliases.get(_key(row.fields[0]), -1))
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
