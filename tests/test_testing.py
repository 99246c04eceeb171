"""The contract checks pass every built-in, and catch each breach."""

import random

import pytest

import simframe
from simframe import testing
from simframe.registry import installed
from simframe_builtin.attacks.fingerprint import Fingerprint
from simframe_builtin.defences.none import NoDefence

BUILT_INS = [
    (kind, name)
    for kind in ("attack", "defence", "metric")
    for name, plugin in installed().plugins[kind].items()
    if plugin.package == "simframe-sybil"
]


@pytest.mark.parametrize(("kind", "name"), BUILT_INS)
def test_built_ins_keep_the_contract(kind, name):
    options = {"effort": 0.05} if name == "min_edit" else {}
    getattr(testing, f"check_{kind}")(installed().choose(kind, name, options).instance)


def scribble(graph):
    graph.degrees.setflags(write=True)
    graph.degrees[0] += 1


class Unseeded:
    def protect(self, graph, rng):
        return graph.edited(add=[random.sample(range(graph.n), 2) for _ in range(50)])

    def measure(self, trial):
        return {"luck": random.random()}


class Scribbler:
    def protect(self, graph, rng):
        scribble(graph)
        return graph

    def measure(self, trial):
        scribble(trial.released)
        return {}


class Liar(NoDefence):
    guarantee = simframe.Transformation(2, 1)


class Shrinker:
    def protect(self, graph, rng):
        return simframe.Graph(1)


class Refuser:
    def protect(self, graph, rng):
        raise simframe.InputError("no")


class Guesser(Fingerprint):
    def recover(self, published, secret, rng):
        return [[{random.randrange(published.n)} for _ in secret.fingerprints]]


@pytest.mark.parametrize(
    ("check", "plugin", "complaint"),
    [
        (testing.check_defence, Unseeded(), "does not repeat"),
        (testing.check_defence, Scribbler(), "changed its input"),
        (testing.check_defence, Liar(), "missed its guarantee"),
        (testing.check_defence, Shrinker(), "returned 1 of"),
        (testing.check_defence, Refuser(), "refused every graph"),
        (testing.check_attack, Guesser(), "does not repeat"),
        (testing.check_metric, Unseeded(), "does not repeat"),
        (testing.check_metric, Scribbler(), "changed its input"),
    ],
)
def test_each_breach_is_caught(check, plugin, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check(plugin)
