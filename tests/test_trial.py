"""The host as a referee: what it hides from plugins, and what it refuses from them."""

from dataclasses import dataclass, field

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import simframe
from simframe import Graph, PluginError
from simframe_builtin.attacks.walk_based import WalkBased
from simframe_builtin.defences.none import NoDefence

LES_MISERABLES = nx.les_miserables_graph()


def simulate(attack="fingerprint", defence="none", trials=1, **more):
    return simframe.simulate(LES_MISERABLES, attack, defence, trials=trials, **more)


@dataclass
class Witness:
    trials: list = field(default_factory=list, init=False)

    def measure(self, trial):
        self.trials.append(trial)
        return {}


def test_a_defence_cannot_find_the_sybils_by_number():
    seen = []

    class Spy:
        def protect(self, graph, rng):
            seen.append(graph)
            return graph

    witness = Witness()
    simulate("walk_based", Spy(), 300, metrics=[witness])
    assert all(graph.labels == range(84) for graph in seen)
    assert [trial.planted for trial in witness.trials] == seen
    sybils = np.array([trial.sybils for trial in witness.trials])
    assert np.mean(sybils >= 77) == pytest.approx(7 / 84, abs=0.025)
    assert set(sybils.ravel()) == set(range(84))


def test_an_attack_cannot_find_its_victims_by_number():
    class Spy:
        def plant(self, graph, rng):
            assert graph.labels == range(77)
            planted, sybils, victims, _ = WalkBased().plant(graph, rng)
            return planted, sybils, victims, victims

        def recover(self, published, secret, rng):
            return [[{victim} for victim in secret]]

    assert simulate(Spy(), trials=300).reidentification_rate.mean() == pytest.approx(
        1 / 84, abs=0.01
    )


def test_the_attack_does_not_see_the_numbers_that_the_defence_saw():
    published = []

    class Spy(WalkBased):
        def recover(self, graph, secret, rng):
            published.append(graph)
            return []

    witness = Witness()
    simulate(Spy(), metrics=[witness])
    assert published[0] != witness.trials[0].released
    assert sorted(published[0].degrees) == sorted(witness.trials[0].released.degrees)


def test_defences_meet_the_same_planted_graphs_and_seeds_repeat():
    witnesses = [Witness() for _ in range(3)]
    for witness, defence, seed in zip(witnesses, ("none", "algorithm1", "none"), (0, 0, 1)):
        simulate(defence=defence, trials=3, seed=seed, metrics=[witness])
    first, second, other = ([trial.planted for trial in w.trials] for w in witnesses)
    assert first == second
    assert len({*first, *other}) == 6
    frames = [
        simulate(defence="random_perturbation", trials=n).drop(columns="seconds") for n in (5, 9)
    ]
    pd.testing.assert_frame_equal(frames[0], frames[1].head(5))


def test_a_false_claim_is_caught():
    class Liar(NoDefence):
        guarantee = simframe.Transformation(8, 1)

    assert simulate(defence=Liar()).guarantee_held.tolist() == [False]
    assert simulate().guarantee_held.isna().all()
    with pytest.raises(simframe.GuaranteeError, match=r"vulnerable in both graphs \('\w+'\)"):
        simframe.defend(LES_MISERABLES, Liar())


def test_a_spent_budget_has_no_score():
    row = simulate(options={"attack.max_steps": 1}).iloc[0]
    assert (row.status, row.edges_added) == ("gave_up", 0)
    assert pd.isna([row.reidentification_rate, row.success_probability]).all()


@pytest.mark.parametrize("wrap", [lambda graph: graph, Graph.from_networkx])
def test_a_returned_graph_is_read_by_number_and_not_by_node_order(wrap):
    class Reorder:
        def protect(self, graph, rng):
            return wrap(nx.Graph(graph.edges.tolist()[::-1]))

    assert simulate(defence=Reorder()).edit_ratio.tolist() == [0]


@pytest.mark.parametrize(
    ("result", "complaint"),
    [
        (lambda graph: None, "not a graph"),
        (lambda graph: Graph(3), "returned 3 of the"),
        (lambda graph: nx.DiGraph(graph.to_networkx()), "direction"),
        (lambda graph: nx.relabel_nodes(graph.to_networkx(), str), "not numbers"),
        (lambda graph: nx.relabel_nodes(graph.to_networkx(), {0: 999}), "without gaps"),
    ],
)
def test_a_defence_that_returns_nonsense_is_named(result, complaint):
    class Odd:
        def protect(self, graph, rng):
            return result(graph)

    with pytest.raises(PluginError, match=f"defence 'Odd' .*{complaint}"):
        simulate(defence=Odd())


@pytest.mark.parametrize(
    ("planting", "guesses", "complaint"),
    [
        (lambda g: g, [], "must return"),
        (lambda g: (g.edited(remove=g.edges[:1]), [], [0], None), [], "between real users"),
        (lambda g: (g, [0], [0], None), [], "twice"),
        (lambda g: (g, [], [0], None), [[{-1}]], "outside the range"),
        (lambda g: (g, [], [0], None), [[{1}, {2}]], "for each victim"),
        (lambda g: (g, [], [0], None), None, "for each victim"),
    ],
)
def test_an_attack_that_returns_nonsense_is_named(planting, guesses, complaint):
    class Odd:
        def plant(self, graph, rng):
            return planting(graph)

        def recover(self, published, secret, rng):
            return guesses

    with pytest.raises(PluginError, match=f"attack 'Odd' .*{complaint}"):
        simulate(Odd())


@pytest.mark.parametrize("result", [None, {"x": "text"}, {"status": 1}, {"anonymity": 9}])
def test_a_metric_that_returns_nonsense_is_named(result):
    class Odd:
        def measure(self, trial):
            return result

    with pytest.raises(PluginError, match="metric 'Odd'"):
        simulate(metrics=["anonymity", Odd()])


def test_a_guarantee_must_answer_yes_or_no():
    class Vague(NoDefence):
        guarantee = type("Claim", (), {"check": lambda *_: "it failed"})()

    with pytest.raises(PluginError, match="not a bool"):
        simulate(defence=Vague())


def test_defend_answers_in_the_callers_labels_and_leaves_the_graph_alone():
    graph = nx.florentine_families_graph()
    released = simframe.defend(graph, "k_match", k=4, seed=0)
    assert set(graph) < set(released)
    assert len(released) == 16
    assert all(released.has_edge(*edge) for edge in graph.edges)
    assert nx.utils.graphs_equal(graph, nx.florentine_families_graph())
    assert nx.utils.graphs_equal(released, simframe.defend(graph, "k_match", k=4, seed=0))
