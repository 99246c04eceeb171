import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simframe
from simframe import Graph, InputError
from simframe_builtin.attacks import _beam
from simframe_builtin.attacks.fingerprint import Fingerprint
from simframe_builtin.attacks.robust import Robust
from simframe_builtin.attacks.walk_based import WalkBased
from simframe_builtin.defences.random_perturbation import RandomPerturbation
from tests import real_graphs
from tests.benchmarks import plain_trial
from tests.strategies import graphs

LES_MISERABLES = Graph.from_networkx(nx.les_miserables_graph())


def fingerprint_of(graph, sybils, v):
    return sum(graph.has_edge(s, v) << i for i, s in enumerate(sybils))


def canonical(guesses, numbers=None):
    rename = (lambda v: v) if numbers is None else numbers.item
    return Counter(tuple(frozenset(map(rename, c)) for c in guess) for guess in guesses)


@given(graphs(4, 7), st.integers(1, 4), st.integers(0, 99))
def test_exact_recovery_agrees_with_trying_every_tuple(graph, sybils, seed):
    attack, rng = Fingerprint(sybils), np.random.default_rng(seed)
    planted, _, _, secret = attack.plant(Graph.from_networkx(graph), rng)
    slow = planted.to_networkx()
    expected = [
        [
            {v for v in slow if v not in found and fingerprint_of(slow, found, v) == f}
            for f in secret.fingerprints
        ]
        for found in itertools.permutations(slow, sybils)
        if [slow.degree(v) for v in found] == secret.degrees.tolist()
        and [[slow.has_edge(a, b) for b in found] for a in found] == secret.links.tolist()
    ]
    assert canonical(attack.recover(planted, secret, rng)) == canonical(expected) != Counter()


@given(graphs(4, 6), st.integers(2, 4), st.integers(0, 2), st.integers(0, 99))
def test_a_wide_beam_finds_every_tuple_within_the_tolerance(graph, sybils, tolerance, seed):
    rng = np.random.default_rng(seed)
    planted, _, _, secret = Fingerprint(sybils).plant(Graph.from_networkx(graph), rng)
    published = RandomPerturbation(flips=3).protect(planted, rng)
    slow, order = published.to_networkx(), _beam._dense_first(secret)
    expected, exact, known = {}, {}, rng.integers(4, size=sybils)
    for found in itertools.permutations(slow, sybils):
        wrong = sum(
            slow.has_edge(found[i], found[j]) != secret.links[i, j]
            for i, j in itertools.combinations(order, 2)
        )
        growths = [slow.degree(found[i]) - secret.degrees[i] for i in order]
        reachable = all(
            any(secret.links[i, j] and slow.has_edge(found[i], found[j]) for j in order[:depth])
            for depth, i in enumerate(order)
            if depth
        )
        if reachable and wrong <= tolerance:
            means = [round(sum(growths[:d]) / max(1, d)) for d in range(sybils)]
            costs = [
                _beam._degree_costs(d)[_beam._RANGE + means[d], _beam._RANGE + g]
                for d, g in enumerate(growths)
            ]
            costs += [_beam._triangle_costs(nx.triangles(slow, v), t) for v, t in zip(found, known)]
            expected[found] = _beam.WRONG_EDGE * wrong + sum(costs)
        if not wrong and not any(growths):
            exact[found] = 0
    tuples, costs = _beam.search(published, secret, known, 10**5, tolerance, 10**9)
    assert dict(zip(map(tuple, tuples.tolist()), costs.tolist())) == (exact or expected)


@pytest.mark.parametrize(
    "attack", [WalkBased(), WalkBased(4, 11), WalkBased(2), Robust(), Robust(3, 4)]
)
def test_padding_gives_the_degrees_and_spares_the_fingerprints(attack):
    for seed in range(20):
        planted, sybils, victims, secret = attack.plant(LES_MISERABLES, np.random.default_rng(seed))
        assert all(planted.has_edge(a, b) for a, b in itertools.pairwise(sybils))
        assert all(10 <= sum(planted.neighbours(s) < 77) <= 20 for s in sybils)
        held = [fingerprint_of(planted, sybils, v) for v in range(77)]
        assert [[v for v in range(77) if held[v] == f] for f in secret.fingerprints] == [
            [v] for v in victims
        ]


def test_fingerprints_have_the_promised_shape():
    rng = np.random.default_rng(0)
    small = WalkBased().plant(LES_MISERABLES, rng)[3].fingerprints
    assert {f.bit_count() for f in small} <= {2, 3}
    apart = Robust().plant(LES_MISERABLES, rng)[3].fingerprints
    assert min((a ^ b).bit_count() for a, b in itertools.combinations(apart, 2)) >= 4


def test_too_few_users_for_the_degrees_is_announced():
    with pytest.warns(UserWarning, match="too few users"):
        WalkBased().plant(Graph(12), np.random.default_rng(0))


def test_too_many_victims_give_the_range():
    with pytest.raises(InputError, match="from 1 to 7"):
        Fingerprint(3, victims=8)
    with pytest.raises(InputError, match="from 1 to 77"):
        Fingerprint(victims=78).plant(LES_MISERABLES, np.random.default_rng(0))


@pytest.mark.parametrize("beam", [3, 300])
def test_robust_is_blind_to_vertex_numbers(beam):
    attack, rng = Robust(sybils=5, beam=beam), np.random.default_rng(0)
    for _ in range(10):
        planted, _, _, secret = attack.plant(LES_MISERABLES, rng)
        published, numbers = (
            RandomPerturbation(0.3).protect(planted, rng),
            rng.permutation(planted.n),
        )
        guesses = attack.recover(published, secret, rng)
        assert canonical(guesses, numbers) == canonical(
            attack.recover(published.renumbered(numbers), secret, rng)
        )


def test_robust_gives_up_within_its_budget():
    frame = simframe.simulate(LES_MISERABLES, Robust(max_steps=50), "none", trials=2)
    assert frame.status.tolist() == ["gave_up"] * 2


def on_urv(attack, defence, trials, **options):
    options = {f"defence.{name}": value for name, value in options.items()}
    frame = simframe.simulate(
        real_graphs.load(real_graphs.URV), attack, defence, trials=trials, options=options
    )
    assert (frame.status == "ok").all()
    return frame.success_probability.mean(), frame.reidentification_rate.mean()


@pytest.mark.parametrize(
    ("attack", "reference"),
    [
        (Fingerprint(2), [(0.13, 0.13), (0, 0), (0, 0), (0.07, 0.07)]),
        (Fingerprint(4), [(0.65, 0.78), (0.21, 0.27), (0, 0), (0.34, 0.40)]),
        (Fingerprint(8), [(0.92, 0.96), (0.90, 0.94), (0.06, 0.06), (0.22, 0.23)]),
        (WalkBased(7), [(0.95, 0.97), (0.95, 0.97), (0.95, 0.97), (0.28, 0.29)]),
    ],
)
def test_reference_values_on_urv(attack, reference):
    defences = (
        ("none", {}),
        ("algorithm1", {"k": 4}),
        ("algorithm1", {"k": 8}),
        ("random_perturbation", {"flips": 100}),
    )
    for (defence, options), expected in zip(defences, reference):
        for found, p in zip(on_urv(attack, defence, 1000, **options), expected):
            # Three standard errors of a difference between two samples of 1,000, and the rounding.
            assert abs(found - p) <= 3 * (2 * p * (1 - p) / 1000) ** 0.5 + 0.005


def test_robust_sees_through_noise_on_urv():
    assert on_urv("robust", "random_perturbation", 200, flips=545)[1] >= 0.85
    assert on_urv("robust", "random_perturbation", 200, flips=1437)[1] >= 0.5
    assert on_urv("walk_based", "random_perturbation", 200, flips=545)[1] < 0.02
    assert on_urv("robust", "none", 200)[1] >= on_urv("walk_based", "none", 200)[1]


def test_the_benchmarks_plain_trial_does_the_same_work():
    graph = nx.barabasi_albert_graph(200, 2, seed=0)
    rng = random.Random(0)
    plain = [plain_trial.trial(graph, 8, rng) for _ in range(30)]
    fast = simframe.simulate(graph, "walk_based", "algorithm1", trials=30, options={"defence.k": 8})
    for column in plain[0]:
        assert np.mean([row[column] for row in plain]) == pytest.approx(
            fast[column].mean(), rel=0.1
        )
