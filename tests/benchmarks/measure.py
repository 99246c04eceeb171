"""Clocks and scales."""

import resource
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Figure(NamedTuple):
    """It meets its target if value / baseline is at most `limit`."""

    work: str
    value: float
    against: str
    baseline: float
    unit: str
    limit: float


def medians_ms(*works, rounds, warm=True):
    """The median time of each work. They take turns, so a slow spell of the machine hits all."""
    times = [[] for _ in works]
    for _ in range(rounds + warm):
        for work, own in zip(works, times):
            start = time.perf_counter()
            work()
            own.append(1000 * (time.perf_counter() - start))
    return [statistics.median(own[warm:]) for own in times]


def peak_gb():
    """This process's peak. Linux's own count starts afresh at exec, which getrusage's does not."""
    if sys.platform == "linux":
        with open("/proc/self/status") as status:  # noqa: PTH123
            return next(int(x.split()[1]) for x in status if x.startswith("VmHWM")) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def peak_gb_of(code, *arguments):
    """The peak of a new process that runs `code`."""
    code += "\nfrom tests.benchmarks.measure import peak_gb; print(peak_gb())"
    return float(python("-c", code, *arguments).split()[-1])


def python(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout
