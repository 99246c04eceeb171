"""Pajek. networkx's reader needs a line for every vertex, which real files often omit."""

from simframe.errors import InputError
from simframe.formats.parsed import Links, Parsed, named, numbered, vertex_number, whole_number
from simframe.formats.rows import Row, data_rows

_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_ATTRIBUTE_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(text: str) -> Parsed:
    """The one network in a .net or .paj file."""
    size: list[int] = []  # all vertices, and those of the first kind where there are two
    names: dict[int, str] = {}
    sections: list[tuple[Row, list[Row]]] = []
    links, directed, section = Links(), False, ""
    for row in data_rows(text):
        word = row.fields[0].lower()
        if word.startswith("*"):
            if word == "*vertices" and section in _ATTRIBUTE_SECTIONS:
                continue
            section = _open_section(row, word, size)
            if section == "*matrix":
                sections.append((row, []))
        elif section == "*vertices":
            names[vertex_number(word, size[0], row.line)] = "".join(row.fields[1:2])
        elif section == "*matrix":
            sections[-1][1].append(row)
        elif section in _LINK_SECTIONS:
            is_list = section.endswith("list")
            if len(row.fields) < 2 and not is_list:
                raise InputError(f"line {row.line}: an edge needs two vertices")
            u = vertex_number(word, size[0], row.line)
            for end in row.fields[1 : None if is_list else 2]:
                v = vertex_number(end.removeprefix("-"), size[0], row.line)
                links.add(u, v, not is_list and len(row.fields) > 2)
            directed |= section.startswith("*arcs")
        elif section not in _ATTRIBUTE_SECTIONS:
            raise InputError(f"line {row.line}: expected *Vertices, as a Pajek file starts")
    if not size:
        raise InputError("there is no *Vertices line, as a Pajek file must have")
    for start, rows in sections:
        _read_matrix(start, rows, size, links)
    labels, doubts = numbered(size[0]), list[str]()
    if len(names) == size[0] or (names and size[0] <= 100 * len(names)):
        labels, doubts = named(labels, [names.get(v, "") for v in range(size[0])])
    return Parsed("Pajek", labels, links.pairs, directed, links.weights, doubts)


def _open_section(row: Row, word: str, size: list[int]) -> str:
    if word in ("*network", "*vertices") and size:
        raise InputError(f"line {row.line}: a second network starts; keep one in each file")
    if word == "*vertices":
        size += [
            whole_number(count, row.line, "a vertex count") for count in row.fields[1:3] or [""]
        ]
        numbered(size[0])
    elif word in _LINK_SECTIONS and not size:
        raise InputError(f"line {row.line}: {row.fields[0]} comes before *Vertices")
    elif word not in ("*network", *_LINK_SECTIONS, *_ATTRIBUTE_SECTIONS):
        raise InputError(f"line {row.line}: {row.fields[0][:40]!r} is not a section of Pajek")
    return word


def _read_matrix(start: Row, rows: list[Row], size: list[int], links: Links) -> None:
    offset = size[1] if len(size) > 1 else 0
    height, width = offset or size[0], size[0] - offset
    cells = [(cell, row.line) for row in rows for cell in row.fields]
    if len(cells) != height * width:
        raise InputError(
            f"line {start.line}: the matrix has {len(cells)} cells, not {height} × {width}"
        )
    for index, (cell, line) in enumerate(cells):
        links.add_cell(index // width, offset + index % width, cell, line)
