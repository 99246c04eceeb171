"""Matrix Market. scipy refuses the one-percent banner of Network Repository's files."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from simframe.errors import InputError
from simframe.formats import integers, limits
from simframe.formats.parsed import (
    Links,
    Parsed,
    numbered,
    two_mode,
    vertex_number,
    whole_number,
)
from simframe.formats.rows import SPACE, Row, data_rows

BANNER = re.compile(r"\s*%+ ?MatrixMarket\b([^\r\n]*)", re.IGNORECASE)


def read(text: str) -> Parsed:
    """A square matrix is a graph; any other joins two kinds of vertex, its rows and its columns."""
    banner = BANNER.match(text)
    words = banner[1].lower().split() if banner else []
    body = data_rows(text)
    size, dense = next(body, None), "array" in words
    if size is None or len(size.fields) != (2 if dense else 3):
        raise InputError(
            f"line {size.line if size else 1}: expected Matrix Market's line of rows, columns and "
            "entries; if this is a plain edge list, set the option format to edgelist"
        )
    counts = [whole_number(word, size.line) for word in size.fields]
    height, width = counts[:2]
    labels = numbered(height) if height == width else two_mode(height, width)
    offset = 0 if height == width else height
    parsed = Parsed("Matrix Market", labels, np.empty((0, 2), np.int64), "general" in words)
    parsed.directed &= height == width
    links = Links()
    if dense:
        skip = None if "general" in words else int("skew-symmetric" in words)
        cells = (
            (u, v) for v in range(width) for u in range(0 if skip is None else v + skip, height)
        )
        for cell, row in itertools.zip_longest(cells if height else (), body):
            if cell is None or row is None:
                raise InputError("the number of values does not match the declared size")
            links.add_cell(cell[0], cell[1] + offset, row.fields[0], row.line)
    else:
        limits.check("edges are declared", counts[2], limits.EDGES)
        first = next(body, None)
        pairs = integers.read_pairs(text, first.start, SPACE, (0, 1), 2) if first else None
        if pairs is not None and pairs.min() >= 1 and (pairs.max(axis=0) <= counts[:2]).all():
            _check_count(len(pairs), counts[2], size)
            parsed.pairs = pairs + np.array([-1, offset - 1])
            return parsed
        rows = itertools.chain([first], body) if first else body
        _check_count(_read_entries(rows, links, height, width, offset), counts[2], size)
    parsed.pairs, parsed.weights = links.pairs, links.weights
    return parsed


def _read_entries(rows: Iterator[Row], links: Links, height: int, width: int, offset: int) -> int:
    count = 0
    for line, _, fields, _ in rows:
        if len(fields) < 2:
            raise InputError(f"line {line}: an entry needs a row and a column")
        u, v = vertex_number(fields[0], height, line), vertex_number(fields[1], width, line)
        links.add_cell(u, v + offset, fields[2] if len(fields) == 3 else "1", line)
        count += 1
    return count


def _check_count(found: int, declared: int, size: Row) -> None:
    if found != declared:
        raise InputError(
            f"line {size.line} declares {declared:,} entries, but the file has {found:,}; "
            "it is cut short or damaged"
        )
