"""Campaigns through the installed command: killed, resumed, changed and failing."""

import random
import shutil
import signal
import time
from pathlib import Path

import pandas as pd
import pytest

import simframe

COUNTING = """
import time

@dataclass(frozen=True)
class Counting:
    pause: float = 0.0

    def protect(self, graph, rng):
        time.sleep(self.pause)
        with open("calls.txt", "a") as file:
            file.write("x")
        return graph.edited(add=[rng.choice(graph.n, 2)])

@simframe.hookimpl
def simframe_defences():
    return {"counting": Counting}
"""


def table(folder):
    frame = pd.read_csv(folder / "trials.csv", dtype=str)
    return frame.drop(columns=[name for name in frame if name.startswith("seconds")])


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None
        time.sleep(0.02)


def test_killed_at_random_moments_it_ends_as_if_run_straight_on_another_launcher(command, tmp_path):
    command.install("counting", COUNTING)
    sweep = "defence=none,counting", "defence.pause=0.04", "seed=0,1", "trials=120"
    straight = "straight (é=1) [x]"
    command(*sweep, f"out={straight}", "hydra/launcher=submitit_local")
    calls, rng = tmp_path / "calls.txt", random.Random(0)
    calls.write_text("")
    joblib = "hydra/launcher=joblib", "hydra.launcher.n_jobs=2"
    for launcher, how in (((), signal.SIGKILL), (joblib, signal.SIGKILL), ((), signal.SIGINT)):
        process = command.start(*sweep, "out=killed", *launcher)
        goal = calls.stat().st_size + rng.randint(35, 50)
        wait_for(lambda goal=goal: calls.stat().st_size >= goal, process)
        process.send_signal(how)
        assert process.wait() == (130 if how == signal.SIGINT else -9)
    done = len(table(tmp_path / "killed"))
    assert 120 < done < 480
    assert "unfinished" in (tmp_path / "killed" / "report.html").read_text("utf-8")
    result = command(*sweep, "out=killed", *joblib)
    assert f"{done} are already done" in result.stderr
    assert "480/480" in result.stderr
    pd.testing.assert_frame_equal(table(tmp_path / "killed"), table(tmp_path / straight))
    assert pd.read_csv(tmp_path / "killed" / "summary.csv").trials.tolist() == [240, 240]


def test_only_new_or_changed_work_is_run(command, tmp_path):
    def calls(*words):
        (tmp_path / "calls.txt").write_text("")
        command(
            "graph=file",
            "graph.path=net.txt",
            "defence=counting",
            "metrics=loss",
            "out=out",
            *words,
        )
        return len((tmp_path / "calls.txt").read_text()), len(table(tmp_path / "out"))

    command.install("counting", COUNTING)
    (tmp_path / "net.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(40)))
    assert calls("trials=3") == (3, 3)
    assert calls("trials=5") == (2, 5)
    assert calls("trials=2", "attack.sybils=5") == (2, 2)
    assert calls("trials=2") == (0, 2)
    (tmp_path / "net.txt").write_text("".join(f"{v} {v + 2}\n" for v in range(40)))
    assert calls("trials=2") == (2, 2)
    command.install("counting", COUNTING, version="1.1")
    assert calls("trials=2") == (2, 2)
    command.install("counting", COUNTING + "# edited", version="1.1")
    assert calls("trials=2") == (2, 2)


FAULTY = """
@dataclass
class Quits:
    def protect(self, graph, rng):
        sys.exit("<b>bye</b>")

@dataclass
class Sometimes:
    def protect(self, graph, rng):
        return graph if rng.random() < 0.5 else "nonsense"

@dataclass
class Stillborn(Quits):
    def __post_init__(self):
        raise KeyError("oops")

@simframe.hookimpl
def simframe_defences():
    return {"quits": Quits, "sometimes": Sometimes, "stillborn": Stillborn, "none": Quits}
"""


@pytest.mark.parametrize("launcher", ["basic", "joblib"])
def test_failures_are_all_listed_and_stop_nothing_else(command, tmp_path, launcher):
    command.install("faulty", FAULTY)
    command.install("broken", "import no_such_module")
    sweep = "defence=quits,sometimes,stillborn,none", "trials=20", "out=out"
    errors = command(*sweep, f"hydra/launcher={launcher}", status=1).stderr
    for words in (
        "package broken failed to import",
        "package faulty offers the defence 'none', but package simframe-sybil has already taken",
        "SystemExit in defence 'quits' of package faulty",
        "defence 'sometimes' of package faulty returned str",
        "KeyError in defence 'stillborn'",
    ):
        assert words in errors
    counts = pd.crosstab(*(table(tmp_path / "out")[name] for name in ("defence", "status")))
    assert counts.loc["none"].tolist() == [0, 20]
    assert counts.loc["quits"].tolist() == [10, 0]
    assert counts.loc["sometimes"].min() > 0
    assert "sys.exit(&#34;&lt;b&gt;bye" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_help_survives_a_broken_plugin(command):
    command.install("broken", "sys.exit(3)")
    command.install("counting", COUNTING)
    for words in (["--help"], ["plugins"]):
        result = command(*words)
        assert "counting" in result.stdout
        assert "broken" in result.stderr


def test_a_campaign_of_format_1_opens_whole(cli, tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "old")
    before = pd.read_csv(folder / "trials.csv")
    cli("report", "old")
    pd.testing.assert_frame_equal(pd.read_csv(folder / "trials.csv")[before.columns], before)
    manifest = folder / "campaign.json"
    manifest.write_text(manifest.read_text().replace('"format": 1', '"format": 999'))
    with pytest.raises(simframe.InputError, match="newer simframe"):
        simframe.load_results(folder)
    manifest.write_text("{")
    with pytest.raises(simframe.InputError, match="damaged"):
        simframe.load_results(folder)
