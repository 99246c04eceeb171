"""Edge lists: SNAP, KONECT, Network Repository, and CSV or TSV as people's tools save them."""

import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from simframe.errors import InputError
from simframe.files import defused, restored
from simframe.formats import doubts, integers, preamble
from simframe.formats.header import Layout, find_layout, usual_width
from simframe.formats.parsed import Hints, Links, NumberLabels, Parsed
from simframe.formats.rows import SPACE, Row, is_number, quoted
from simframe.formats.table import Table
from simframe.graph import Graph

_HEADER = ["source", "target"]


def read(table: Table, hints: Hints) -> Parsed:
    """Read two columns of `table` as edges."""
    layout = find_layout(table.sample, table.commented_header, hints)
    body = table.sample[layout.first :]
    if not body:
        raise InputError("it holds no edges, only a header")
    width = usual_width(body)
    if width == 1:
        raise InputError(
            f"line {body[0].line}: expected two fields, not {body[0].fields[0][:60]!r}; "
            "if something else separates them, set the option separator"
        )
    early = list(table.doubts)
    if layout.header is None and hints.columns is None:
        early += doubts.about_unnamed_columns(body)
    konect = preamble.konect_kind(table)
    parsed = None if konect == "bip" else _read_numbers(table, layout, width)
    if parsed is None:
        parsed = _Reader(table, layout, width, hints, konect == "bip").read(_rows(table, layout))
    parsed.directed = konect == "asym"
    parsed.doubts = early + parsed.doubts + doubts.about_top(table, layout, hints, parsed)
    preamble.apply_declared_size(table, konect, parsed)
    if layout.header is not None:
        ends = (
            repr(layout.header[i][:40]) if i < len(layout.header) else i + 1 for i in layout.columns
        )
        parsed.kind += ", columns {} and {}".format(*ends)
    return parsed


def _rows(table: Table, layout: Layout) -> Iterator[Row]:
    """All below the header, comments included, since some only look like comments."""
    if layout.first:
        return itertools.islice(table.rows_from(table.sample[layout.first - 1]), 1, None)
    return table.rows_from((table.comments or table.sample)[0])


def _read_numbers(table: Table, layout: Layout, width: int) -> Parsed | None:
    """The fast path, if the file is regular enough for it."""
    first = next(r for r in _rows(table, layout) if not r.comment or _may_be_edge(r, width))
    pairs = integers.read_pairs(table.text, first.start, table.separator, layout.columns, width)
    if pairs is None:
        return None
    numbers, pairs = integers.compact(pairs)
    weighted = layout.weight is not None and layout.weight < width
    return Parsed("edge list", NumberLabels(numbers), pairs, weights=len(pairs) * weighted)


class _Reader:
    """The general path: any labels, row by row."""

    def __init__(
        self, table: Table, layout: Layout, width: int, hints: Hints, two_modes: bool
    ) -> None:
        self.layout, self.width, self.weight = layout, width, layout.weight
        self.text, self.separator = table.text, table.separator
        self.header_line = ""
        if layout.first and layout.header:
            above, first = table.sample[layout.first - 1 : layout.first + 1]
            self.header_line = self.text[above.start : first.start].splitlines(keepends=True)[0]
        self.any_width = hints.columns is not None
        self.prefixes = ("row ", "column ") if two_modes else None
        self.numbers: dict[str, int] = {}
        self.first_lines: list[int] = []
        self.links = Links()
        self.halves = 0
        self.doubts: dict[str, str] = {}  # the first of each kind

    def read(self, rows: Iterable[Row]) -> Parsed:
        hashed = []
        for row in rows:
            if not row.comment:
                self._take(row)
            elif _may_be_edge(row, self.width):
                hashed.append(row)
        self._settle_comments(hashed)
        if self.halves and not len(self.links):
            raise InputError(f"{self.doubts['half']}, and no row has both; set the option columns")
        if self.halves > 1:
            self.doubts["half"] += f"; {self.halves - 1:,} more rows are like it"
        labels = list(self.numbers)
        is_ours = self.layout.header == _HEADER and all(defused(restored(x)) == x for x in labels)
        labels = [restored(label) for label in labels] if is_ours else labels
        found = [*self.doubts.values(), *doubts.about_labels(labels, self.first_lines)]
        return Parsed("edge list", labels, self.links.pairs, False, self.links.weights, found)

    def _number(self, label: str, line: int) -> int:
        number = self.numbers.get(label)
        if number is None:
            number = self.numbers[label] = len(self.first_lines)
            self.first_lines.append(line)
        return number

    def _take(self, row: Row) -> None:
        fields, (i, j) = row.fields, self.layout.columns
        u, v = fields[i] if i < len(fields) else "", fields[j] if j < len(fields) else ""
        if not u or not v:
            self._take_half(u or v, row)
            return
        if len(fields) != self.width or self.layout.header:
            if self.header_line and self.text.startswith(self.header_line, row.start):
                return  # files that were joined together repeat their header
            self._check_width(row, u, v)
        if self.prefixes:
            u, v = self.prefixes[0] + u, self.prefixes[1] + v
        w = self.weight
        weighted = (
            w is not None and w < len(fields) and (is_number(fields[w]) or "weight" in fields[w])
        )
        self.links.add(self._number(u, row.line), self._number(v, row.line), weighted)

    def _take_half(self, label: str, row: Row) -> None:
        others = set("\t;,") - {self.separator}
        if len(row.fields) == 1 and (others & set(label) or re.match(r"\d+ +\d", label)):
            raise InputError(
                f"line {row.line}: {label[:60]!r} is not separated like the other lines; "
                "mend it, or set the option separator"
            )
        self.halves += 1
        if label:
            self._number(label, row.line)
        outcome = f"{label[:60]!r} was kept as a vertex" if label else "the row was skipped"
        self.doubts.setdefault("half", f"line {row.line} has an empty endpoint, so {outcome}")

    def _check_width(self, row: Row, u: str, v: str) -> None:
        fields, header = row.fields, self.layout.header
        is_remark = len(fields) > 2 and fields[2].startswith(("{", "#", "%"))
        if self.any_width or (is_remark and max(self.layout.columns) < 2):
            return
        if header is not None:
            in_front = max(self.layout.columns) < 2 and is_number(u) and is_number(v)
            if len(fields) <= len(header) or in_front:
                return
        elif max(len(fields), self.width) == 3 and all(map(is_number, fields[2:])):
            self.doubts.setdefault(
                "width",
                f"only some rows have a third field (see line {row.line}), which was taken for a "
                "weight and not for a neighbour; to confirm that, set the option columns to 1,2",
            )
            return
        raise InputError(
            f"line {row.line} has {len(fields)} fields where {len(header or []) or self.width} "
            "were expected. Quote labels that hold the separator, or set the option separator, "
            "header or columns"
        )

    def _settle_comments(self, rows: list[Row]) -> None:
        """Hashtags start like comments. They are labels if the other column has them too."""
        column = max(self.layout.columns)
        others = [*self.numbers, *(row.fields[column] for row in rows if column < len(row.fields))]
        marks = {label[:1] for label in others} if rows else set()
        for row in rows:
            if row.comment[0] in marks:
                self._take(row)
            elif self.separator != SPACE or any(f in self.numbers for f in row.fields[1:2]):
                self.doubts.setdefault(
                    "comment",
                    f"line {row.line} was skipped as a comment; if it is an edge, put its first "
                    "label in double quotes",
                )


def _may_be_edge(row: Row, width: int) -> bool:
    return len(row.fields) == width and re.match(r"[#%][^\s#%]", row.comment) is not None


def write(graph: Graph, separator: str) -> str:
    """Sorted edges under a header. A vertex without edges is listed as a loop, so n is kept."""
    cells = [_cell(str(label)) for label in graph.labels]
    loops = [[v, v] for v in np.flatnonzero(graph.degrees == 0).tolist()]
    header = ("# " if separator == SPACE else "") + separator.join(_HEADER)
    lines = [f"{cells[u]}{separator}{cells[v]}" for u, v in sorted(graph.edges.tolist() + loops)]
    return "\n".join([header, *lines, ""])


def _cell(label: str) -> str:
    if re.fullmatch(r"\w[\w.@-]*", label) and label not in _HEADER:
        return label
    return quoted(defused(label))
