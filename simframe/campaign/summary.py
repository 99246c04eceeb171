"""One line for each scenario, with its seeds pooled."""

import json
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from simframe.campaign.folder import Campaign, JobResult
from simframe.campaign.intervals import difference_interval, rate_interval
from simframe.trial import Row

RATE = "reidentification_rate"
RATES = (RATE, "success_probability")
BASELINE = "none"
_NOT_MEASURES = ("trial", "status", "guarantee_held", "error")


@dataclass
class Pooled:
    """The jobs that differ only in their seed."""

    columns: Row
    jobs: list[JobResult] = field(default_factory=list)
    figures: Row = field(default_factory=dict)

    def scores(self, name: str) -> dict[tuple[int, int], float]:
        """The defined values of one column, by seed and trial."""
        return {
            (job.columns["seed"], row["trial"]): row[name]
            for job in self.jobs
            for row in job.rows
            if row.get(name) is not None
        }


def summarise(campaign: Campaign) -> list[Pooled]:
    """The scenarios in the order of their jobs."""
    pools: dict[str, Pooled] = {}
    for job in campaign.jobs:
        columns = {name: value for name, value in job.columns.items() if name != "seed"}
        pools.setdefault(json.dumps(columns), Pooled(columns)).jobs.append(job)
    baselines = {_opposition(p): p for p in pools.values() if p.columns["defence"] == BASELINE}
    for pool in pools.values():
        pool.figures = _figures(pool, baselines.get(_opposition(pool)))
    return list(pools.values())


def _opposition(pool: Pooled) -> str:
    """All but the defence: scenarios that agree in it meet the same planted graphs."""
    return json.dumps({k: v for k, v in pool.columns.items() if k.split(".")[0] != "defence"})


def _figures(pool: Pooled, baseline: Pooled | None) -> Row:
    rows = [row for job in pool.jobs for row in job.rows]
    statuses = Counter(row["status"] for row in rows)
    verdicts = list(pool.scores("guarantee_held").values())
    figures: Row = {
        "trials": len(rows),
        "not_run": sum(job.wanted for job in pool.jobs) - len(rows),
        "gave_up": statuses["gave_up"],
        "errors": statuses["error"],
        "guarantee_failed": verdicts.count(False) if verdicts else None,
    }
    for name in dict.fromkeys(name for row in rows for name in row if name not in _NOT_MEASURES):
        scores = pool.scores(name)
        figures[name] = _mean(scores.values())
        if name in RATES:
            figures |= _about_rate(name, scores, statuses["gave_up"], baseline, pool)
    return figures


def _about_rate(
    name: str,
    scores: dict[tuple[int, int], float],
    gave_up: int,
    baseline: Pooled | None,
    pool: Pooled,
) -> Row:
    extra: Row = dict.fromkeys(
        ("low", "high", "least", "most", "vs_none", "vs_none_low", "vs_none_high")
    )
    if scores:
        extra["low"], extra["high"] = rate_interval(list(scores.values()))
    if count := len(scores) + gave_up:
        total = math.fsum(scores.values())
        extra["least"], extra["most"] = total / count, (total + gave_up) / count
    if baseline is not None and baseline is not pool:
        undefended = baseline.scores(name)
        if paired := [score - undefended[t] for t, score in scores.items() if t in undefended]:
            extra["vs_none"] = fmean(paired)
            extra["vs_none_low"], extra["vs_none_high"] = difference_interval(paired)
    return {f"{name}_{suffix}": value for suffix, value in extra.items()}


def _mean(values: Iterable[float]) -> float | None:
    numbers = list(values)
    if not all(map(math.isfinite, numbers)):
        return sum(numbers)
    return fmean(numbers) if numbers else None
