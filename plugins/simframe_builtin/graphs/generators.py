"""Random graphs. Each has its own seed, so all trials of a job meet the same graph."""

from dataclasses import dataclass

from simframe import Graph, InputError, require_count


def _check_probability(p: float) -> None:
    if not 0 <= p <= 1:
        raise InputError(f"p must be from 0 to 1, not {p}")


@dataclass(frozen=True)
class ErdosRenyi:
    """n vertices, each pair joined with probability p."""

    n: int = 200
    p: float = 0.05
    seed: int = 0

    def __post_init__(self) -> None:
        require_count("n", self.n, 1)
        _check_probability(self.p)

    def load(self) -> Graph:
        import networkx as nx

        return Graph.from_networkx(nx.fast_gnp_random_graph(self.n, self.p, self.seed))


@dataclass(frozen=True)
class BarabasiAlbert:
    """n vertices, each joining m earlier ones by preferential attachment."""

    n: int = 200
    m: int = 3
    seed: int = 0

    def __post_init__(self) -> None:
        require_count("n", self.n, 2)
        require_count("m", self.m, 1, self.n - 1)

    def load(self) -> Graph:
        import networkx as nx

        return Graph.from_networkx(nx.barabasi_albert_graph(self.n, self.m, self.seed))


@dataclass(frozen=True)
class WattsStrogatz:
    """A ring of n vertices, each joined to its k nearest, each edge rewired with probability p."""

    n: int = 200
    k: int = 6
    p: float = 0.1
    seed: int = 0

    def __post_init__(self) -> None:
        require_count("n", self.n, 3)
        require_count("k", self.k, 2, self.n - 1)
        _check_probability(self.p)

    def load(self) -> Graph:
        import networkx as nx

        return Graph.from_networkx(nx.watts_strogatz_graph(self.n, self.k, self.p, self.seed))
