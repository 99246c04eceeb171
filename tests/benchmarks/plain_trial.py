"""The benchmark's trial, written plainly on networkx: walk_based against algorithm1."""

import itertools
import math
from collections import Counter

import networkx as nx


def trial(graph, k, rng, count=7):
    planted, sybils, victims, subsets = plant(graph, count, rng)
    links = [[planted.has_edge(a, b) for b in sybils] for a in sybils]
    degrees = [planted.degree(sybil) for sybil in sybils]

    planted, hidden = shuffle(planted, rng)
    released = protect(planted, k)
    held = all(level(released, v) >= k for v in planted if level(planted, v) < k)
    published, numbers = shuffle(released, rng)

    scores = []
    for found in search(published, links, degrees, []):
        seen = {
            v: {i for i, sybil in enumerate(found) if published.has_edge(sybil, v)}
            for v in nx.node_boundary(published, found)
        }
        guess = [[v for v in seen if seen[v] == subset] for subset in subsets]
        scores.append([(numbers[hidden[v]] in c) / max(1, len(c)) for v, c in zip(victims, guess)])
    real = {hidden[sybil] for sybil in sybils}
    classes = Counter(frozenset(real.intersection(released[v])) for v in released if v not in real)
    levels = [level(released, v) for v in released]
    return {
        "guarantee_held": held,
        "reidentification_rate": sum(map(sum, scores)) / count / max(1, len(scores)),
        "success_probability": sum(map(math.prod, scores)) / max(1, len(scores)),
        "anonymity": min(levels),
        "vulnerable_sets": sum(value < 2 for value in levels),
        "sybil_level": min(classes.values()),
        "edges_added": sum(not planted.has_edge(*edge) for edge in released.edges),
        "edges_removed": sum(not released.has_edge(*edge) for edge in planted.edges),
        "max_degree_ratio": max(d for _, d in released.degree) / max(d for _, d in planted.degree),
    }


def plant(graph, count, rng):
    planted, sybils = graph.copy(), [len(graph) + i for i in range(count)]
    nx.add_path(planted, sybils)
    planted.add_edges_from(pair for pair in itertools.combinations(sybils, 2) if rng.random() < 0.5)
    users = rng.sample(list(graph), 21 * count)
    victims, others = users[:count], users[count:]
    pool = [set(c) for size in (2, 3) for c in itertools.combinations(range(count), size)]
    subsets = rng.sample(pool, count)
    for i, sybil in enumerate(sybils):
        ties = [victim for victim, subset in zip(victims, subsets) if i in subset]
        ties += [others.pop() for _ in range(rng.randint(10, 20) - len(ties))]
        planted.add_edges_from((sybil, user) for user in ties)
    return planted, sybils, victims, subsets


def shuffle(graph, rng):
    numbers = dict(zip(graph, rng.sample(range(len(graph)), len(graph))))
    return nx.relabel_nodes(graph, numbers), numbers


def protect(graph, k):
    """The additions of Algorithm 1, sorting once for each vertex and not for each edge."""
    released = graph.copy()
    degree = dict(released.degree)
    low = [v for v in sorted(released) if 1 <= degree[v] < k]
    while low:
        low.sort(key=degree.get, reverse=True)
        u = low.pop(0)
        for v in itertools.chain(low, (w for _ in [0] for w in sorted(released, key=degree.get))):
            if degree[u] == k:
                break
            if v != u and not released.has_edge(u, v):
                released.add_edge(u, v)
                degree[u] += 1
                degree[v] += 1
        low = [v for v in low if degree[v] < k]
    return released


def level(graph, v):
    return min(size for size in (graph.degree(v), len(graph) - 1 - graph.degree(v)) if size)


def search(graph, links, degrees, found):
    if len(found) == len(degrees):
        yield found
        return
    for v in graph[found[-1]] if found else graph:
        fits = graph.degree(v) == degrees[len(found)] and v not in found
        if fits and all(graph.has_edge(v, u) == link for u, link in zip(found, links[len(found)])):
            yield from search(graph, links, degrees, [*found, v])
