"""The definitions, read slowly and literally. They are the judge of every fast routine."""

import functools
import itertools

import networkx as nx


def classes(graph, members, knowledge="adjacency"):
    members = list(members)
    if knowledge == "adjacency":
        rows = [dict.fromkeys(graph[s], 1) for s in members]
    else:
        rows = [nx.single_source_shortest_path_length(graph, s) for s in members]
    found = {}
    for v in graph:
        if v not in members:
            found.setdefault(tuple(row.get(v) for row in rows), set()).add(v)
    return list(found.values())


def level(graph, members, knowledge="adjacency"):
    return min(map(len, classes(graph, members, knowledge)))


def levels(graph, ell, knowledge="adjacency"):
    """The level of every non-empty proper set of at most `ell` vertices."""
    sizes = range(1, min(ell, len(graph) - 1) + 1)
    sets = (frozenset(s) for size in sizes for s in itertools.combinations(graph, size))
    return {s: level(graph, s, knowledge) for s in sets}


def vulnerable(graph, k, ell, knowledge="adjacency"):
    return {s for s, value in levels(graph, ell, knowledge).items() if value < k}


def still_vulnerable(before, after, k, ell, knowledge="adjacency"):
    """Empty exactly if the pair is a (k, ell) transformation."""
    shared = (s for s in vulnerable(before, k, ell, knowledge) if s < set(after))
    return {s for s in shared if level(after, s, knowledge) < k}


def lower_bound(degrees, k):
    """The paper's bound on added edges."""
    return (sum(k - d for d in degrees if 1 <= d < k) + 1) // 2


def edge_set(graph):
    return {frozenset(edge) for edge in graph.edges}


@functools.cache
def atlas(least=0, most=7):
    return [graph for graph in nx.graph_atlas_g() if least <= len(graph) <= most]
