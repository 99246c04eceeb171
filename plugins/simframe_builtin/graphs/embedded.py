"""Small real graphs that come with networkx."""

from dataclasses import dataclass
from typing import ClassVar

from simframe import Graph


@dataclass(frozen=True)
class _Embedded:
    function: ClassVar[str]

    def load(self) -> Graph:
        import networkx as nx

        return Graph.from_networkx(getattr(nx, self.function)())


class Karate(_Embedded):
    """Zachary's karate club (1977): 34 vertices, 78 edges."""

    function = "karate_club_graph"


class LesMiserables(_Embedded):
    """Characters who meet in Les Misérables (Knuth 1993): 77 vertices, 254 edges."""

    function = "les_miserables_graph"


class Florentine(_Embedded):
    """Marriages between Florentine families (Breiger and Pattison 1986): 15 vertices, 20 edges."""

    function = "florentine_families_graph"


class Davis(_Embedded):
    """Women and their social events (Davis, Gardner and Gardner 1941): 32 vertices, 89 edges."""

    function = "davis_southern_women_graph"
