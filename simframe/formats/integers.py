"""The fast path, for the large files that hold nothing but rows of plain numbers."""

import re

import numpy as np

from simframe.compiled import Array
from simframe.formats import limits
from simframe.formats.rows import SPACE

_BLOCK = 2**20
_INTEGER = r"(?:[1-9][0-9]{0,17}+|0)"  # "01" is a label of its own, and takes the slow path
_OTHER = r"[0-9][0-9.eE+\-:]{0,40}+"


def read_pairs(
    text: str, start: int, separator: str, columns: tuple[int, int], width: int
) -> Array | None:
    """The two columns of the rows from `start` on, or None if any row is irregular."""
    if max(columns) >= width or width > 20 or separator not in " \t,;|":
        return None
    gap = r"[ \t]++" if separator == SPACE else rf" *+{re.escape(separator)} *+"
    row = gap.join(_INTEGER if i in columns else f"-?{_OTHER}" for i in range(width))
    regular = re.compile(rf"[\r\n]*+(?: *+{row} *+(?:[\r\n]++|\Z))++")
    delimiter = None if separator == SPACE else separator
    blocks, count = [], 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        if text[start:end].strip():
            if end - start > limits.LINE_LENGTH or not regular.fullmatch(text, start, end):
                return None
            lines = text[start:end].splitlines()
            blocks.append(
                np.loadtxt(lines, np.int64, delimiter=delimiter, usecols=columns, ndmin=2)
            )
            count += len(blocks[-1])
            limits.check("edges", count, limits.EDGES)
        start = end
    return np.concatenate(blocks) if blocks else None


def compact(pairs: Array) -> tuple[Array, Array]:
    """The distinct numbers in rising order, and `pairs` as positions among them."""
    if pairs.max() > 4 * pairs.size:
        numbers, places = np.unique(pairs, return_inverse=True)
        return numbers, places.reshape(-1, 2)
    used = np.zeros(pairs.max() + 1, bool)
    used[pairs] = True
    if used.all():
        return np.arange(len(used)), pairs
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[pairs].astype(np.int64)
