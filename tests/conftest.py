import os
import signal
import subprocess
import sysconfig
import textwrap
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from simframe.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Command:
    """The installed `simframe`, run in a folder of its own, with room for extra plugin packages."""

    def __init__(self, folder):
        self.folder = folder
        self.site = folder / ".site"
        self.program = str(Path(sysconfig.get_path("scripts")) / "simframe")
        self.environment = os.environ | {"PYTHONPATH": str(self.site)}

    def __call__(self, *words, status=0):
        result = subprocess.run(
            [self.program, *map(str, words)],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=400,
        )
        assert result.returncode == status, result.stdout + result.stderr
        assert status != 2 or "Traceback" not in result.stderr
        return result

    def start(self, *words):
        return subprocess.Popen(
            [self.program, *words],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            # A shell's background job ignores Ctrl-C, and its children would inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def install(self, package, source, version="1.0"):
        """Lay a package out as pip would."""
        module = package.replace("-", "_")
        info = self.site / f"{module}-0.dist-info"
        info.mkdir(parents=True, exist_ok=True)
        (info / "METADATA").write_text(
            f"Metadata-Version: 2.1\nName: {package}\nVersion: {version}\n"
        )
        (info / "entry_points.txt").write_text(f"[simframe]\nplugin = {module}\n")
        prelude = "import sys\nfrom dataclasses import dataclass\nimport simframe\n"
        (self.site / f"{module}.py").write_text(prelude + textwrap.dedent(source))


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The same command line in this process, which is faster."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        with warnings.catch_warnings(action="default"):
            returned = main(list(map(str, words)))
        out, err = capsys.readouterr()
        assert returned == status, out + err
        return SimpleNamespace(stdout=out, stderr=err)

    return run
