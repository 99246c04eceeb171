"""GraphML."""

import re
from xml.sax.saxutils import quoteattr

from simframe.errors import InputError
from simframe.formats import safe_xml
from simframe.formats.parsed import Declared, Parsed
from simframe.graph import Graph

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def read(text: str) -> Parsed:
    """Nodes are labelled by their name or label where they have one, and otherwise by id."""
    found = Declared()
    meanings: dict[str, str] = {}
    nodes: list[str] = []  # the open ones: groups nest
    graphs, meaning = 0, ""

    def start(path: list[str], attributes: dict[str, str], line: int) -> None:
        nonlocal graphs, meaning
        tag, parent = path[-1], "".join(path[-2:-1])
        if tag == "key":
            meanings[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif tag == "graph":
            graphs += parent == "graphml"
            found.directed |= attributes.get("edgedefault") == "directed"
        elif (parent, tag) == ("graph", "node"):
            found.vertex(attributes.get("id"), None, line)
            nodes.append(attributes["id"])
        elif (parent, tag) == ("graph", "edge"):
            found.link(attributes.get("source"), attributes.get("target"), line)
        elif tag == "data":
            meaning = meanings.get(attributes.get("key", ""), "")
            if parent == "edge" and meaning == "weight":
                found.weight()
        if tag == "hyperedge" or graphs > 1:
            raise InputError(f"line {line}: only one graph, without hyperedges, can be read")

    def end(path: list[str], content: str) -> None:
        if path[-2:] == ["graph", "node"]:
            nodes.pop()
        elif nodes and content.strip():
            is_name = path[-2:] == ["node", "data"] and meaning in ("name", "label")
            if is_name or path[-1] == "nodelabel":  # the latter is yEd's
                found.name(nodes[-1], content.strip())

    safe_xml.walk(text, "graphml", start, end)
    return found.finish("GraphML")


def write(graph: Graph) -> str:
    """The labels are the ids."""
    for label in graph.labels:
        if _NOT_IN_XML.search(str(label)):
            raise InputError(
                f"XML cannot hold the control character in {label!r}; write CSV or GML"
            )
    ids = [quoteattr(str(label)) for label in graph.labels]
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            '  <graph edgedefault="undirected">',
            *(f"    <node id={key}/>" for key in ids),
            *(f"    <edge source={ids[u]} target={ids[v]}/>" for u, v in graph.edges.tolist()),
            "  </graph>",
            "</graphml>",
            "",
        ]
    )
