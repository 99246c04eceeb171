"""GML. networkx's reader refuses nodes without labels, repeated edges and accents."""

import html.entities
import re

from simframe.errors import InputError
from simframe.formats import limits
from simframe.formats.parsed import Declared, Parsed
from simframe.graph import Graph

START = re.compile(r"(?im)^[ \t]*graph\s*+\[")
_TOKEN = re.compile(r'#[^\r\n]*+|"[^"]*+"?|[\[\]]|[^\s\[\]"]++|\r\n?|\n')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|[A-Za-z][A-Za-z0-9]{1,30});")


def read(text: str) -> Parsed:
    """The one graph in a GML file. Its labels are used if they tell all nodes apart."""
    found = Declared()
    path: list[str] = []
    item: dict[str, str] = {}
    key, line, opened, graphs = None, 1, 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] in "\r\n#":
            line += token[0] != "#"
        elif key is None and token == "]" and path:
            if path == ["graph", "node"]:
                found.vertex(item.get("id"), item.get("label") or item.get("name"), opened)
            elif path == ["graph", "edge"]:
                found.link(item.get("source"), item.get("target"), opened)
                if "value" in item or "weight" in item:
                    found.weight()
            path.pop()
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise InputError(f"line {line}: expected a GML key, not {token[:40]!r}")
            key = token.lower()
        elif token == "[":
            path.append(key)
            limits.check(f"levels of nesting on line {line}", len(path), limits.NESTING)
            graphs += path == ["graph"]
            if len(path) == 2:
                item, opened = {}, line
            key = None
        else:
            value = _value(token, key, line)
            if len(path) == 2:
                item.setdefault(key, value)
            elif path == ["graph"] and key == "directed":
                found.directed = value == "1"
            key, line = None, line + token.count("\n")
    if path or key is not None:
        raise InputError(
            f"line {line}: the file ends in the middle of a block; it may be cut short"
        )
    if graphs != 1:
        raise InputError(f"it holds {graphs} GML graphs, and must hold one")
    return found.finish("GML")


def _value(token: str, key: str, line: int) -> str:
    if token == "]":
        raise InputError(f"line {line}: the key {key[:40]!r} has no value")
    limits.check(f"characters in a value on line {line}", len(token), limits.LINE_LENGTH)
    if not token.startswith('"'):
        return token
    if len(token) < 2 or not token.endswith('"'):
        raise InputError(f"line {line}: a quotation mark is opened and never closed")
    return _ENTITY.sub(_character, token[1:-1])


def _character(entity: re.Match[str]) -> str:
    if not (entity[1] or entity[2]):
        return html.unescape(entity[0]) if entity[0][1:] in html.entities.html5 else entity[0]
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else entity[0]


def write(graph: Graph) -> str:
    """GML is ASCII, so all else in a label is written as a character reference."""
    labels = (re.sub(r'[^ -~]|["&]', lambda m: f"&#{ord(m[0])};", str(x)) for x in graph.labels)
    nodes = [f'  node [ id {v} label "{label}" ]' for v, label in enumerate(labels)]
    edges = [f"  edge [ source {u} target {v} ]" for u, v in graph.edges.tolist()]
    return "\n".join(["graph [", "  directed 0", *nodes, *edges, "]", ""])
