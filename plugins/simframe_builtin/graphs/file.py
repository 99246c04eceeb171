"""The user's own graph."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from simframe import Graph, read_graph


@dataclass(frozen=True)
class File:
    """A graph file, in any format that simframe reads.

    path: the file.
    largest_component: keep only the largest connected component.
    format, columns, header, separator, encoding: settle what the file leaves ambiguous.
    """

    path: Path
    largest_component: bool = False
    format: str | None = None
    columns: list[str] | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None

    def load(self) -> Graph:
        graph = read_graph(
            self.path,
            format=self.format,
            columns=self.columns,
            header=self.header,
            separator=self.separator,
            encoding=self.encoding,
        )
        return _largest_component(graph) if self.largest_component else graph


def _largest_component(graph: Graph) -> Graph:
    from scipy.sparse.csgraph import connected_components

    component = connected_components(graph.to_scipy(), directed=False)[1]
    kept = component == np.bincount(component).argmax()
    edges = graph.edges
    labels = [graph.labels[v] for v in np.flatnonzero(kept).tolist()]
    return Graph(len(labels), (np.cumsum(kept) - 1)[edges[kept[edges[:, 0]]]], labels)
