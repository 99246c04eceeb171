"""Edge lists: SNAP, KONECT, Network Repository, and CSV or TSV as people's tools save them."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from unicodedata import normalize

import numpy as np

from simframe.errors import InputError
from simframe.files import defused, restored
from simframe.formats import integers
from simframe.formats.header import Layout, find_layout, usual_width
from simframe.formats.parsed import Hints, Links, NumberLabels, Parsed, numbered, two_mode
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
    doubts = list(table.doubts)
    if layout.header is None and hints.columns is None:
        doubts += _check_unnamed_columns(body)
    konect = _konect_kind(table)
    # Lines that only look like comments may lie between the header and the first plain row.
    top = table.sample[layout.first - 1] if layout.first else (table.comments or body)[0]
    pairs = None
    if konect != "bip" and not any(_may_be_edge(row, width) for row in table.comments):
        skipped = (
            layout.first and next(r for r in table.rows_from(top) if r.line > top.line).comment
        )
        if not skipped:
            pairs = integers.read_pairs(
                table.text, body[0].start, table.separator, layout.columns, width
            )
    if pairs is None:
        rows = (r for r in table.rows_from(top) if not layout.first or r.line > top.line)
        parsed = _Reader(table, layout, width, hints, konect == "bip").read(rows)
    else:
        numbers, pairs = integers.compact(pairs)
        weights = len(pairs) if layout.weight is not None and layout.weight < width else 0
        parsed = Parsed("edge list", NumberLabels(numbers), pairs, weights=weights)
    parsed.directed = konect == "asym"
    parsed.doubts = doubts + parsed.doubts + _doubts_about_top(table, layout, hints, parsed)
    _apply_declared_size(table, konect, parsed)
    if layout.header is not None:
        ends = (
            repr(layout.header[i][:40]) if i < len(layout.header) else i + 1 for i in layout.columns
        )
        parsed.kind += ", columns {} and {}".format(*ends)
    return parsed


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
        self.doubts: dict[str, str] = {}  # the first of each kind

    def read(self, rows: Iterable[Row]) -> Parsed:
        hashed = []
        for row in rows:
            if not row.comment:
                self._take(row)
            elif _may_be_edge(row, self.width):
                hashed.append(row)
        self._settle_comments(hashed)
        labels = list(self.numbers)
        is_ours = self.layout.header == _HEADER and all(defused(restored(x)) == x for x in labels)
        labels = [restored(label) for label in labels] if is_ours else labels
        doubts = [*self.doubts.values(), *_doubts_about_labels(labels, self.first_lines)]
        return Parsed("edge list", labels, self.links.pairs, False, self.links.weights, doubts)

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
            f"line {row.line} has {len(fields)} fields where {len(header or []) or self.width} were "
            "expected. Quote labels that hold the separator, or set the option separator, "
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


def _check_unnamed_columns(body: list[Row]) -> list[str]:
    """Without a header the ends are the first two columns, unless the others say otherwise."""
    wide = [row for row in body if len(row.fields) > 2]
    ends = {field for row in body for field in row.fields[:2]}
    for row in wide:
        if row.fields[2] in ends and not is_number(row.fields[2]):
            raise InputError(
                f"line {row.line}: the third field, {row.fields[2][:40]!r}, looks like a vertex too. "
                "Quote labels that hold the separator, or set the option separator or columns"
            )
    counters = [[str(i + base) for i in range(len(body))] for base in (0, 1)]
    if len(wide) == len(body) > 4 and [row.fields[0] for row in body] in counters:
        return [
            f"the first column counts the rows from line {body[0].line} on, yet was taken for a "
            "vertex; if it is a row number, set the option columns to 2,3"
        ]
    return []


def _doubts_about_top(table: Table, layout: Layout, hints: Hints, parsed: Parsed) -> list[str]:
    """Second thoughts about the first rows, now that the whole file is known."""
    if layout.settled or hints.header is not None or len(parsed.pairs) < 2:
        return []
    advice = "if that is wrong, set the option header"
    if layout.first:
        dropped = table.sample[layout.first - 1]
        if not isinstance(parsed.labels, NumberLabels) and set(dropped.fields) & set(parsed.labels):
            raise InputError(
                f"line {dropped.line} looks like a header, but names a vertex; "
                "set the option header to true or false"
            )
        if layout.header is not None:
            return []
        if len(dropped.fields) == 1:
            return [f"line {dropped.line} was skipped as a title; {advice} to false"]
    row = table.sample[layout.first]
    if all(map(is_number, row.fields[:2])) and isinstance(parsed.labels, NumberLabels):
        is_count = len(parsed.pairs) > 20 and str(len(parsed.pairs) - 1) == row.fields[-1]
        return [f"line {row.line} may state the size, but was read as an edge; {advice}"] * is_count
    u, v = parsed.pairs[0]
    rest = parsed.pairs[1:]
    if u == v or ((rest == u) | (rest == v)).any():
        return []
    if all(is_number(field) for other in table.sample[-2:] for field in other.fields[:2]):
        return []
    return [f"line {row.line} was read as an edge, though its labels occur nowhere else; "
            "if it is a header, set the option header"]  # fmt: skip


def _doubts_about_labels(labels: list[str], lines: list[int]) -> list[str]:
    """Labels stay as typed, but those that a tool has probably mangled deserve a word."""
    doubts: dict[str, str] = {}
    meanings: dict[object, str] = {}
    numeric = [is_number(label) for label in labels]
    mostly_numbers = len(labels) > 20 and sum(numeric) > 0.9 * len(labels)
    for label, line, is_numeric in zip(labels, lines, numeric):
        try:
            meaning = Decimal(label) if is_numeric else normalize("NFC", label).casefold()
        except InvalidOperation:
            meaning = label
        twin = meanings.setdefault(meaning, label)
        if twin != label and not (twin.isdigit() and label.isdigit()):
            doubts.setdefault(
                "twin",
                f"line {line}: {label!r} and {twin!r} were kept as two vertices, since labels are "
                "text; if they are one, spell them alike",
            )
        if mostly_numbers and not is_numeric:
            doubts.setdefault(
                "word", f"line {line}: {label[:40]!r} was read as a vertex among numbers"
            )
        if "\n" in label:
            doubts.setdefault("break", f"line {line}: a quoted label runs over several lines")
    return list(doubts.values())


def _konect_kind(table: Table) -> str | None:
    found = table.comments and re.match(r"%\s*(a?sym|bip)\b", table.comments[0].comment)
    return found[1] if found else None


def _apply_declared_size(table: Table, konect: str | None, parsed: Parsed) -> None:
    """Use the counts in SNAP's and KONECT's comments to notice a cut file or isolated vertices."""
    for row in table.comments:
        snap = re.match(r"#\s*Nodes: (\d{1,30})\s+Edges: (\d{1,30})\b", row.comment)
        sizes = konect and re.fullmatch(r"%\s*(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})", row.comment)
        if snap:
            n, m = len(numbered(int(snap[1]))), int(snap[2])
        elif sizes:
            m, left, right = map(int, sizes.groups())
            labels = two_mode(left, right) if konect == "bip" else numbered(max(left, right))
            n = len(labels)
            if len(parsed.labels) < n:
                _adopt_labels(parsed, labels, konect == "bip")
        else:
            continue
        if n != len(parsed.labels) or m > len(parsed.pairs):
            parsed.doubts.append(
                f"line {row.line} declares {n:,} vertices and {m:,} edges, but the file has "
                f"{len(parsed.labels):,} and {len(parsed.pairs):,}; it may be cut short"
            )


def _adopt_labels(parsed: Parsed, labels: Sequence[str], two_modes: bool) -> None:
    """Move to the declared `labels`, if they include all that the edges use."""
    if two_modes:
        known = {label: v for v, label in enumerate(labels)}
        places = [known.get(label, -1) for label in parsed.labels]
    else:
        places = [int(x) - 1 if re.fullmatch(r"[1-9][0-9]{0,9}", x) else -1 for x in parsed.labels]
    if places and 0 <= min(places) <= max(places) < len(labels):
        parsed.labels, parsed.pairs = labels, np.array(places)[parsed.pairs]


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
