"""Every speed and memory figure, beside its baseline from the same run.

    uv run python -m tests.benchmarks [--graphs DIR] [NAME ...]

Each benchmark runs in a process of its own, so that its peak memory is its own.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from tests.benchmarks import cases
from tests.benchmarks.measure import peak_gb
from tests.real_graphs import FOLDER


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(cases.ALL))
    parser.add_argument("--graphs", type=Path, default=FOLDER, help="the folder of real graphs")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if strays := set(given.names) - set(cases.ALL):
        parser.error(f"unknown: {', '.join(strays)}. Choose from: {', '.join(cases.ALL)}")
    if not given.graphs.is_dir():
        parser.error(f"there is no folder {given.graphs}; docs/performance.md lists its files")
    if given.child:
        for figure in cases.ALL[given.names[0]](given.graphs.resolve()):
            print(json.dumps([*figure, peak_gb()]), flush=True)
        return 0

    print("| Work | Measured | Baseline | Ratio | Target | Met | Peak GB |\n" + "|---" * 7 + "|")
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    missed = 0
    for name in given.names or cases.ALL:
        command = [
            sys.executable,
            "-m",
            "tests.benchmarks",
            "--child",
            "--graphs",
            given.graphs,
            name,
        ]
        output = subprocess.run(command, stdout=subprocess.PIPE, env=environment, check=True).stdout
        for line in output.splitlines():
            work, value, against, baseline, unit, limit, peak = json.loads(line)
            met = value / baseline <= limit
            missed += not met
            print(
                f"| {work} | {value:,.4g} {unit} | {against}: {baseline:,.4g} {unit} "
                f"| {value / baseline:.3g} | ≤ {limit:.3g} "
                f"| {'yes' if met else 'NO'} | {peak:.2f} |",
                flush=True,
            )
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
