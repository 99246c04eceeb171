"""Streaming XML in which entities are never expanded or fetched.

networkx's GraphML and GEXF readers expand entities, hold the whole tree, and refuse files for
attributes that a simple graph does not need.
"""

import re
from collections.abc import Callable
from xml.parsers import expat

from simframe.errors import InputError
from simframe.formats import limits

# Each gets the open elements' names, innermost last and without prefixes.
Start = Callable[[list[str], dict[str, str], int], None]
End = Callable[[list[str], str], None]


def walk(text: str, root: str, start: Start, end: End | None = None) -> None:
    """Call `start` with each element's attributes and line, and `end` with its last text."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    path: list[str] = []
    pieces: list[str] = []
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))

    def on_start(name: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber + skipped
        path.append(name.rpartition(":")[2].lower())
        if len(path) > limits.NESTING:
            limits.check(f"levels of nesting on line {line}", len(path), limits.NESTING)
        if path[0] != root:
            raise InputError(f"line {line}: expected <{root}>, not <{name[:40]}>")
        pieces.clear()
        start(path, attributes, line)

    def on_end(_name: str) -> None:
        if end:
            end(path, "".join(pieces))
        path.pop()

    def on_doctype(_name: str, _system: str | None, _public: str | None, internal: int) -> None:
        # Behind an unread DTD, expat would drop unknown entities from attributes in silence.
        if internal or re.search(r"&(?!#|(?:amp|lt|gt|quot|apos);)", body):
            line = parser.CurrentLineNumber + skipped
            raise InputError(f"line {line}: XML entities are never expanded; remove the DOCTYPE")

    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = pieces.append, on_doctype
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno + skipped}: the XML is cut short or damaged "
            f"({expat.ErrorString(error.code)})"
        ) from None
