"""One trial: plant, shuffle, protect, check, shuffle, recover, measure."""

import time
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from simframe import options, referee
from simframe.compiled import Array
from simframe.errors import GaveUp
from simframe.graph import Graph
from simframe.privacy.definitions import Verdict
from simframe.registry import Choice
from simframe.work import without_progress

Row = dict[str, Any]
# The stages' numbers decide every result, so they never change.
PLANT, HIDE, PROTECT, PUBLISH, RECOVER, MEASURE = range(6)


@dataclass(frozen=True)
class Trial:
    """The truth about one trial, which only metrics see. All of it shares one numbering."""

    planted: Graph
    released: Graph
    sybils: tuple[int, ...]
    victims: tuple[int, ...]
    guesses: tuple[referee.Guess, ...] | None  # None if the attack gave up
    _origin: tuple[int, int] = field(default=(0, 0), repr=False)

    def rng(self) -> np.random.Generator:
        """A new generator for sampling. Each call in one trial starts the same stream."""
        return stage_rng(*self._origin, MEASURE)


@dataclass(frozen=True)
class Scenario:
    """What a trial is run with."""

    attack: Choice
    defence: Choice
    metrics: tuple[Choice, ...]

    def columns(self) -> Row:
        """The names and options, as they stand in a table of trials."""
        named = {"attack": self.attack.plugin.name, "defence": self.defence.plugin.name}
        groups = {"attack": self.attack, "defence": self.defence}
        groups |= {f"metrics.{metric.plugin.name}": metric for metric in self.metrics}
        return named | {
            f"{group}.{name}": value
            for group, choice in groups.items()
            for name, value in options.values(choice.instance).items()
        }


def stage_rng(seed: int, number: int, stage: int) -> np.random.Generator:
    """The randomness of one stage of one trial, independent of all others."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number, stage)))


def shuffled(graph: Graph, rng: np.random.Generator) -> tuple[Graph, Array]:
    """`graph` under random numbers and without labels, and each vertex's new number."""
    numbers = np.arange(graph.n, dtype=np.int32)  # half the size is twice as likely to be in cache
    rng.shuffle(numbers)
    return graph.renumbered(numbers), numbers


def protect(
    graph: Graph, defence: Choice, rng: np.random.Generator
) -> tuple[Graph, Verdict | None]:
    """Apply `defence`, and check its guarantee if it claims one."""
    guarantee = getattr(defence.instance, "guarantee", None)
    result = defence.instance.protect(graph, rng)
    released, evidence = referee.release(defence.plugin, result, graph)
    if guarantee is None:
        return released, None
    return released, referee.verdict(defence.plugin, guarantee.check(graph, released, evidence))


def play(graph: Graph, scenario: Scenario, seed: int, number: int) -> tuple[Trial, Verdict | None]:
    """Let the attack and the defence take their turns, each blind to the other."""
    attack = scenario.attack
    graph = graph.labelled(None)
    result = attack.instance.plant(graph, stage_rng(seed, number, PLANT))
    planted, sybils, victims, secret = referee.planting(attack.plugin, result, graph)
    del result  # a whole graph, which need not outlive the shuffle

    planted, hidden = shuffled(planted, stage_rng(seed, number, HIDE))
    released, verdict = protect(planted, scenario.defence, stage_rng(seed, number, PROTECT))

    published, numbers = shuffled(released, stage_rng(seed, number, PUBLISH))
    try:
        result = attack.instance.recover(published, secret, stage_rng(seed, number, RECOVER))
        guesses = referee.guesses(attack.plugin, result, len(victims), numbers)
    except GaveUp:
        guesses = None

    truth = tuple(hidden[sybils].tolist()), tuple(hidden[victims].tolist())
    return Trial(planted, released, *truth, guesses, (seed, number)), verdict


def run_trial(graph: Graph, scenario: Scenario, seed: int, number: int) -> Row:
    """Play one trial and measure it."""
    start = time.perf_counter()
    with without_progress():
        trial, verdict = play(graph, scenario, seed, number)
        row: Row = {
            "trial": number,
            "status": "gave_up" if trial.guesses is None else "ok",
            "guarantee_held": None if verdict is None else bool(verdict),
            "seconds": None,
        }
        for metric in scenario.metrics:
            row |= referee.columns(metric.plugin, metric.instance.measure(trial), row)
    row["seconds"] = time.perf_counter() - start
    return row
