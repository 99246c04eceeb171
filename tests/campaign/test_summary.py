from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binomtest

from simframe.campaign.folder import Campaign, JobResult
from simframe.campaign.intervals import difference_interval, rate_interval
from simframe.campaign.summary import summarise
from simframe.report.lines import lines_of
from simframe.report.trade_offs import best_trade_offs


def job(defence, rates, seed=0, cost=0.0, held=None):
    columns = {"graph": "g", "attack": "a", "defence": defence, "seed": seed}
    rows = [
        {
            "trial": t,
            "status": "gave_up" if rate is None else "ok",
            "guarantee_held": held,
            "reidentification_rate": rate,
            "edit_ratio": cost,
        }
        for t, rate in enumerate(rates)
    ]
    return JobResult({"columns": columns, "changed": []}, len(rows), rows, [])


def lines(*jobs):
    return lines_of(summarise(Campaign(Path(), "", list(jobs), [])))


@pytest.mark.parametrize("hits", [0, 1, 13, 40])
def test_the_rate_interval_is_clopper_and_pearsons(hits):
    exact = binomtest(hits, 40).proportion_ci(method="exact")
    assert rate_interval([1] * hits + [0] * (40 - hits)) == pytest.approx(tuple(exact))


def test_intervals_cover_the_truth_with_fractional_scores():
    rng = np.random.default_rng(0)
    samples = rng.choice([0, 0.5, 1], (400, 30), p=[0.9, 0.05, 0.05])
    for interval, data, truth in (
        (rate_interval, samples, 0.075),
        (difference_interval, -samples, -0.075),
    ):
        assert np.mean([low <= truth <= high for low, high in map(interval, data.tolist())]) >= 0.95


def test_the_difference_from_none_is_paired_by_seed_and_trial():
    noisy = [0, 0.9] * 50
    _, line = lines(
        job("none", noisy), job("none", noisy[::-1], 1), job("d", [x + 0.1 for x in noisy[::-1]], 1)
    )
    low, high = (line[f"reidentification_rate_vs_none_{end}"] for end in ("low", "high"))
    assert line["reidentification_rate_vs_none"] == pytest.approx(0.1)
    assert 0.06 < low < 0.1 < high < 0.14  # unpaired, it would be three times as wide


def test_given_up_trials_give_a_range_and_no_score():
    [line] = lines(job("d", [0, 1]), job("d", [None, None], 1))
    assert (line["trials"], line["reidentification_rate"]) == (4, 0.5)
    assert line.alerts() == [
        "the attack gave up in 2 of 4 trials, so the rate may be anywhere from 0.250 to 0.750"
    ]


def test_best_trade_offs_distrust_failures_and_giving_up():
    found = lines(
        job("none", [1, 1]),
        job("useless", [1, 1], cost=0.1),
        job("broken", [0, 0], cost=0.1, held=False),
        job("fair", [0.4, 0.4], cost=0.2),
        job("unknown", [0, None], cost=0.3),
        job("strong", [0, 0], cost=0.9, held=True),
    )
    assert [line.label("defence") for line in best_trade_offs(found)] == ["none", "fair", "strong"]
