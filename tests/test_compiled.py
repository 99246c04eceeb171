import os
import subprocess
import sys

import pytest

CALLER = """
import simframe
from callee import value

@simframe.kernel
def doubled():
    return 2 * value()

print(doubled(), sum(doubled._dispatcher.stats.cache_hits.values()))
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)

    def run(value, cache):
        (tmp_path / "callee.py").write_text(
            f"import simframe\n@simframe.kernel\ndef value(): return {value}"
        )
        environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
        environment |= {"XDG_CACHE_HOME": str(cache), "HOME": str(cache)}
        command = [sys.executable, "-B", "caller.py"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    # A file in the cache folder's place stops even root from writing beside the source.
    (tmp_path / "__pycache__").touch()
    return run


def test_a_read_only_installation_caches_at_home_and_notices_a_changed_callee(run, tmp_path):
    assert [run(value, tmp_path / "home") for value in (1, 1, 5)] == [
        ["2", "0"],
        ["2", "1"],
        ["10", "0"],
    ]


def test_with_nowhere_to_cache_it_still_runs(run, tmp_path):
    assert run(1, tmp_path / "__pycache__" / "home") == ["2", "0"]
