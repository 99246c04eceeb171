"""The one way in: from a path to a simple graph, with an account of what was dropped."""

import logging
import os
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from simframe.errors import InputError, unknown
from simframe.formats import (
    edge_list,
    gexf,
    gml,
    graphml,
    limits,
    matrix,
    matrix_market,
    pajek,
    source,
    ucinet,
)
from simframe.formats.parsed import Hints, NumberLabels, Parsed
from simframe.formats.table import open_table
from simframe.graph import Graph

_READERS: dict[str, Callable[[str], Parsed]] = {
    "mtx": matrix_market.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "gexf": gexf.read,
    "pajek": pajek.read,
    "dl": ucinet.read,
}
FORMATS = ("edgelist", "matrix", *_READERS)
_ALIASES = {"csv": "edgelist", "tsv": "edgelist", "net": "pajek"}
_FOREIGN = {
    r"(?i)<(?:!doctype )?html": "a web page; the download may have failed",
    r"<\?xml": "XML, but neither GraphML nor GEXF",
    r'\{\s*"|\[\s*[\[{]': "JSON, which is not read",
    r"(?:strict )?(?:di)?graph\b[^\r\n{]{0,80}\s*\{": "Graphviz DOT, which is not read",
    r"(?i)nodedef>": "GDF, which is not read",
    r"version \S+git-lfs": "a Git LFS pointer; fetch the real file",
}


@dataclass(frozen=True)
class Reading:
    """A graph, and in plain words what it was read from."""

    graph: Graph
    kind: str
    dropped: str

    def describe(self, name: str) -> str:
        size = f"{self.graph.n:,} vertices and {self.graph.m:,} edges"
        return f"Read {name} ({self.kind}): {size}. Dropped: {self.dropped}."


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """The simple, undirected graph in a file, with its labels as text.

    The options settle what a file leaves ambiguous; `columns` are two names, or two positions
    from 1. Raises `InputError` if the file cannot be read right, and warns where it had to guess.
    What was dropped goes to the logger `simframe`, at level INFO.
    """
    reading = read(Path(path), Hints(format, columns, header, separator, encoding))
    logging.getLogger("simframe").info("%s", reading.describe(str(path)))
    return reading.graph


def read(path: Path, hints: Hints) -> Reading:
    """Read `path`, and warn of every doubt."""
    try:
        text, doubts = source.decode(source.read_bytes(path.expanduser()), hints.encoding)
        parsed = _parse(text, path, hints)
        del text
        limits.check("vertices", len(parsed.labels), limits.VERTICES)
        if not parsed.labels:
            raise InputError("it holds no vertices")
    except InputError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    for doubt in doubts + parsed.doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=3)
    graph = _simplified(parsed)
    return Reading(graph, parsed.kind, _dropped(parsed, graph))


def _parse(text: str, path: Path, hints: Hints) -> Parsed:
    if not text or text.isspace():
        raise InputError("it is empty")
    name = _detect(text, path) if hints.format is None else hints.format.lower()
    name = _ALIASES.get(name, name)
    if name in _READERS:
        return _READERS[name](text)
    if name not in FORMATS and hints.format is not None:
        raise unknown("format", name, FORMATS)
    table = open_table(text, hints)
    shape = None if name == "edgelist" else matrix.find_shape(table, hints, name == "matrix")
    return matrix.read(table, shape) if shape else edge_list.read(table, hints)


def _detect(text: str, path: Path) -> str:
    """The format that the content, or else the name, shows; nothing for delimited text."""
    start = text[: 2**16].lstrip()
    if start.startswith("<") and (root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", start)):
        return root[1]
    if matrix_market.BANNER.match(start):
        return "mtx"
    if re.match(r"(?i)(?:[%#][^\r\n]*+\s++)*+\*(?:vertices|network)\s", start):
        return "pajek"
    if ucinet.START.match(start):
        return "dl"
    found = gml.START.search(start)
    if found and start.count('"', 0, found.start()) % 2 == 0:
        return "gml"
    for pattern, what in _FOREIGN.items():
        if re.match(pattern, start):
            raise InputError(f"it is {what}. Formats: {', '.join(FORMATS)}")
    suffixes = [s for s in path.name.lower().split(".")[1:] if s not in ("gz", "bz2", "xz", "zip")]
    return suffixes[-1] if suffixes and suffixes[-1] in _READERS else ""


def _simplified(parsed: Parsed) -> Graph:
    """Number the vertices by label, so that neither format nor row order changes a result."""
    labels = parsed.labels
    if isinstance(labels, NumberLabels):
        return Graph(len(labels), parsed.pairs, labels)
    keys = [(0, len(x), x) if x.isascii() and x.isdigit() else (1, 0, x) for x in labels]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return Graph(len(order), np.argsort(order)[parsed.pairs], tuple(labels[v] for v in order))


def _dropped(parsed: Parsed, graph: Graph) -> str:
    u, v = parsed.pairs.T
    loops = int(np.count_nonzero(u == v))
    extra = len(u) - loops - graph.m
    mutual = 0
    if extra:
        arcs = np.sort((u << 32 | v)[u != v])
        mutual = int(np.count_nonzero(arcs[1:] != arcs[:-1])) + 1 - graph.m
    counts = {
        "reverse direction": mutual,
        "repeat": extra - mutual,
        "self-loop": loops,
        "weight": parsed.weights,
    }
    parts = [f"{count:,} {name}{'s' * (count != 1)}" for name, count in counts.items() if count]
    if parsed.directed:
        parts.insert(0, f"the direction of {len(u):,} links")
    return ", ".join(parts) or "nothing"
