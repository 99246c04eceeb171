"""UCINET's DL: full and half matrices, edge lists and node lists, of one or two kinds of vertex."""

import re
from collections.abc import Iterator, Sequence

from simframe.errors import InputError
from simframe.formats import limits
from simframe.formats.parsed import Links, Parsed, numbered, two_mode, vertex_number, whole_number

START = re.compile(r"\s*dl[\s,]+(?:n[rcm]?\s*[=\s]\s*\d|format\b|labels\b|title\b)", re.IGNORECASE)
_TOKEN = re.compile(r'"([^"]*)"|([^\s,]+)')
_LABELS = re.compile(r"(?im)(?<![^\s,])(?:(row|col|matrix|level)\w*\s+)?labels\s*:")
_KEYWORD = re.compile(r"(?im)^[ \t]*(?:format|diagonal|(?:\w+ +)?labels +embedded)\b")
_FORMATS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1"}
_FORMATS |= {"el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}


class _Side:
    """The vertices that rows, or columns, refer to."""

    def __init__(self, n: int, names: list[str], embedded: bool) -> None:
        self.n, self.embedded = len(numbered(n)), embedded
        self.places = {name: v for v, name in enumerate(names)}
        if names and (len(names) != n or len(self.places) != n):
            raise InputError(f"{n} vertices are declared, with {len(self.places)} distinct labels")

    def find(self, word: str, line: int) -> int:
        if not self.embedded:
            return vertex_number(word, self.n, line)
        if not word or (word not in self.places and len(self.places) == self.n):
            raise InputError(
                f"line {line}: {word[:40]!r} is not one of the {self.n} declared vertices"
            )
        return self.places.setdefault(word, len(self.places))

    def labels(self) -> Sequence[str]:
        if not self.places:
            return numbered(self.n)
        limits.check("vertices have no label", self.n - len(self.places), limits.VERTICES // 10)
        return [*self.places, *(f"unnamed {v + 1}" for v in range(len(self.places), self.n))]


def read(text: str) -> Parsed:
    """The one relation in a DL file."""
    marker = re.search(r"(?i)(?<![^\s,])data\s*:", text)
    if marker is None:
        raise InputError("there is no 'data:' line, as a UCINET DL file must have")
    settings, names = _split_header(text[: marker.start()])

    def setting(key: str) -> str:
        found = re.search(rf"\b{key}\b\s*=?\s*(\w+)", settings)
        return found[1] if found else ""

    layout = _FORMATS.get(setting("format"), setting("format") or "fullmatrix")
    if layout not in _FORMATS.values():
        raise InputError(f"the DL format {layout!r} is not one of {', '.join(_FORMATS.values())}")
    if setting("nm") not in ("", "1"):
        raise InputError("it holds several relations (nm); keep one in each file")
    embedded = re.findall(r"(?:(row|col)\w*\s+)?labels\s*=?\s*embedded", settings)
    height, width = (
        whole_number(setting(k) or setting("n"), 1, "the size, n=") for k in ("nr", "nc")
    )
    rows = _Side(height, names.get("row") or names.get("", []), bool({"", "row"} & set(embedded)))
    columns = rows
    same_kind = not setting("nr") or (height == width and names.get("row") == names.get("col"))
    if layout.endswith("2") or not same_kind:
        columns = _Side(width, names.get("col", []), bool({"", "col"} & set(embedded)))
    offset, links = 0 if columns is rows else height, Links()
    lines = _lines(text, marker.end())
    if "list" in layout:
        for line, words in lines:
            if len(words) < 2 and layout.startswith("edge") and not rows.embedded:
                raise InputError(f"line {line}: an edge needs two vertices")
            u = rows.find(words[0], line)
            for end in words[1 : 2 if layout.startswith("edge") else None]:
                weighted = layout.startswith("edge") and len(words) > 2
                links.add(u, offset + columns.find(end, line), weighted)
    else:
        diagonal = setting("diagonal") != "absent"
        _read_matrix(
            lines, rows, columns, layout, diagonal, bool({"", "col"} & set(embedded)), links
        )
    return Parsed("UCINET DL", _labels(rows, columns), links.pairs, False, links.weights)


def _split_header(header: str) -> tuple[str, dict[str, list[str]]]:
    """The settings, and the lists of labels by what they label."""
    settings, *parts = _LABELS.split(header)
    names = {}
    for kind, part in zip(parts[::2], parts[1::2]):
        keyword = _KEYWORD.search(part)
        end = keyword.start() if keyword else len(part)
        names[(kind or "").lower()] = [
            quoted or bare for quoted, bare in _TOKEN.findall(part[:end])
        ]
        settings += " " + part[end:]
    return " ".join(settings.lower().split()), names


def _lines(text: str, start: int) -> Iterator[tuple[int, list[str]]]:
    first = len(re.findall(r"\r\n?|\n", text[:start])) + 1
    for line, content in enumerate(re.split(r"\r\n?|\n", text[start:]), first):
        limits.check(f"characters on line {line}", len(content), limits.LINE_LENGTH)
        words = [quoted or bare for quoted, bare in _TOKEN.findall(content)]
        if words and words != ["!"]:
            yield line, words


def _read_matrix(
    lines: Iterator[tuple[int, list[str]]],
    rows: _Side,
    columns: _Side,
    layout: str,
    diagonal: bool,
    headed: bool,
    links: Links,
) -> None:
    words = ((word, line) for line, row in lines for word in row)

    def take() -> tuple[str, int]:
        for found in words:
            return found
        raise InputError("the matrix has fewer cells than declared; it may be cut short")

    offset = 0 if columns is rows else rows.n
    if headed:
        labelled_rows, columns.embedded = rows.embedded, True
        order: Sequence[int] = [columns.find(*take()) for _ in range(columns.n)]
        rows.embedded = labelled_rows
    else:
        order = range(columns.n)
    for i in range(rows.n if columns.n else 0):
        u = rows.find(*take()) if rows.embedded else i
        span = {"upperhalf": range(i, columns.n), "lowerhalf": range(min(i + 1, columns.n))}
        for j in span.get(layout, range(columns.n)):
            if diagonal or j != i:
                links.add_cell(u, offset + order[j], *take())
    for _, line in words:
        raise InputError(f"line {line}: the matrix has more cells than declared")


def _labels(rows: _Side, columns: _Side) -> Sequence[str]:
    if columns is rows:
        return rows.labels()
    plain = two_mode(rows.n, columns.n)
    labels = [*rows.labels(), *columns.labels()]
    return labels if len(set(labels)) == len(labels) else plain
