"""Gephi's GEXF, in every version."""

from simframe.formats import safe_xml
from simframe.formats.parsed import Declared, Parsed


def read(text: str) -> Parsed:
    """Nodes are labelled by their label if that tells them all apart, and otherwise by id."""
    found = Declared()

    def start(path: list[str], attributes: dict[str, str], line: int) -> None:
        if path[-1] == "graph":
            found.directed = attributes.get("defaultedgetype") == "directed"
        elif path[-1] == "node":
            found.vertex(attributes.get("id"), attributes.get("label"), line)
        elif path[-1] == "edge":
            found.link(attributes.get("source"), attributes.get("target"), line)
            if "weight" in attributes:
                found.weight()

    safe_xml.walk(text, "gexf", start)
    return found.finish("GEXF")
