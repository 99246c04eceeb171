"""The benchmarks. Each takes the folder of real graphs, and yields its figures."""

import functools
import gzip
import itertools
import random
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import simframe
from simframe.registry import installed
from simframe.simulation import DEFAULT_METRICS
from simframe.trial import Scenario, run_trial
from tests.benchmarks import plain_trial
from tests.benchmarks.measure import Figure, medians_ms, peak_gb, peak_gb_of, python
from tests.real_graphs import ENRON, FACEBOOK, GOWALLA, URV

ALL = {}


def benchmark(function):
    ALL[function.__name__] = function
    return function


def trials(graph, count, attack="walk_based", defence="algorithm1", **options):
    """A function that runs `count` new trials, as a job does."""
    choose, numbers = installed().choose, itertools.count()
    metrics = tuple(choose("metric", name) for name in DEFAULT_METRICS)
    scenario = Scenario(
        choose("attack", attack), choose("defence", defence, options or {"k": 8}), metrics
    )
    return lambda: [run_trial(graph, scenario, 0, next(numbers)) for _ in range(count)]


def plain(graph):
    return graph.labelled(None).to_networkx()


def tenfold(graph):
    """Ten copies of each vertex, with its degree: each edge matches its ends' copies at random."""
    rng, edges = np.random.default_rng(0), graph.edges
    turns = rng.integers(10, size=len(edges))
    copies = [
        edges + graph.n * np.column_stack((np.full(len(edges), i), (i + turns) % 10))
        for i in range(10)
    ]
    return simframe.Graph(10 * graph.n, np.concatenate(copies))


@benchmark
def trial_urv(folder):
    graph = simframe.read_graph(folder / URV)
    theirs = functools.partial(plain_trial.trial, plain(graph), 8, random.Random(0))
    ours, baseline = medians_ms(trials(graph, 20), theirs, rounds=30)
    yield Figure("One trial, URV", ours / 20, "plain networkx trial", baseline, "ms", 1 / 30)


def against_copy(name, graph, count, limit, **scenario):
    ours, baseline = medians_ms(trials(graph, count, **scenario), plain(graph).copy, rounds=7)
    return Figure(name, ours / count, "`Graph.copy()`", baseline, "ms", limit)


@benchmark
def trial_facebook(folder):
    yield against_copy("One trial, Facebook", simframe.read_graph(folder / FACEBOOK), 20, 0.1)


@benchmark
def trial_gowalla(folder):
    yield against_copy("One trial, Gowalla", simframe.read_graph(folder / GOWALLA), 3, 0.1)


@benchmark
def trial_tenfold(folder):
    graph = simframe.read_graph(folder / GOWALLA)
    large, small = medians_ms(trials(tenfold(graph), 1), trials(graph, 5), rounds=7)
    yield Figure("One trial, 10 × Gowalla", large, "Gowalla", small / 5, "ms", 15)
    yield Figure("Its memory, with generating it", peak_gb(), "limit", 2, "GB", 1)


@benchmark
def trial_robust(folder):
    scenario = {"attack": "robust", "defence": "random_perturbation", "flips": 545}
    graph = simframe.read_graph(folder / URV)
    yield against_copy("One `robust` trial, URV, 545 flips", graph, 10, 10, **scenario)


@benchmark
def two_cores(folder):
    """Starting and reporting take the same time on any number of cores, so length matters."""
    sweep = "graph=file", f"graph.path={folder / URV}", "attack=robust", "seed=range(8)"
    sweep += "defence=random_perturbation", "defence.flips=545"

    def run(*more):
        with tempfile.TemporaryDirectory() as out:
            python("-m", "simframe", *sweep, f"out={out}", *more)

    run("trials=1")  # compile
    for count in (50, 400):
        basic = functools.partial(run, f"trials={count}")
        joblib = functools.partial(basic, "hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
        two, one = medians_ms(joblib, basic, rounds=1, warm=False)
        work = f"8 jobs of {count} `robust` trials, joblib on 2 cores"
        yield Figure(work, two / 1000, "one core", one / 1000, "s", 1 / 1.7)


@benchmark
def flat_memory(folder):
    run = trials(simframe.read_graph(folder / URV), 100)
    for _ in range(10):
        run()
    early = peak_gb()
    for _ in range(90):
        run()
    yield Figure(
        "Memory after 10,000 trials, rows dropped", peak_gb(), "after 1,000", early, "GB", 1.02
    )


@benchmark
def start_up(folder):
    commands = {"--help": ["--help"], "audit karate.gml": ["audit", folder / "karate.gml"]}
    works = [functools.partial(python, "-m", "simframe", *words) for words in commands.values()]
    *ours, baseline = medians_ms(*works, lambda: python("-c", "import numpy, networkx"), rounds=9)
    for name, time in zip(commands, ours):
        yield Figure(f"`simframe {name}`", time, "`import numpy, networkx`", baseline, "ms", 4)


@benchmark
def count_enron(folder):
    graph = simframe.read_graph(folder / ENRON)
    matrix = graph.to_scipy().astype(np.int32)
    count = functools.partial(simframe.count_vulnerable_sets, graph, 2, 2)
    ours, baseline = medians_ms(count, lambda: matrix @ matrix, rounds=5)
    yield Figure("Counting (2,2) sets, Enron", ours, "scipy's `A @ A`", baseline, "ms", 0.5)


@benchmark
def count_gowalla(folder):
    simframe.count_vulnerable_sets(simframe.read_graph(folder / GOWALLA), 2, 2)
    yield Figure("Memory to count (2,2) sets, Gowalla", peak_gb(), "limit", 1, "GB", 1)


@benchmark
def read_gowalla(folder):
    works = [
        functools.partial(read, folder / GOWALLA)
        for read in (simframe.read_graph, nx.read_edgelist)
    ]
    ours, baseline = medians_ms(*works, rounds=3)
    yield Figure("Reading Gowalla", ours, "`read_edgelist`", baseline, "ms", 1 / 3)


@benchmark
def read_tenfold(folder):
    """Linear is a ratio of 10. Sorting, and numbers that are a digit longer, add a little."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = Path(scratch) / "tenfold.txt.gz", folder / GOWALLA
        with gzip.open(paths[0], "wt", compresslevel=1) as file:
            for block in np.array_split(tenfold(simframe.read_graph(paths[1])).edges, 100):
                file.write("".join(f"{u} {v}\n" for u, v in block.tolist()))
        large, small = medians_ms(
            *(functools.partial(simframe.read_graph, p) for p in paths), rounds=3
        )
        growth = np.divide(*(len(gzip.decompress(path.read_bytes())) for path in paths))
        work = f"Reading 10 × Gowalla, {growth:.1f} times the text"
        yield Figure(work, large, "Gowalla", small, "ms", 15)
        idle = peak_gb_of("import simframe")
        code = "import simframe, sys; simframe.read_graph(sys.argv[1])"
        large, small = (peak_gb_of(code, path) - idle for path in paths)
        yield Figure("Its memory", large, "Gowalla", small, "GB", 15)
