"""From the command line to the jobs."""

import re

import networkx as nx
import pandas as pd
import pytest

import simframe
from simframe.cli.overrides import CONF

FAST = "trials=2", "out=out"


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr("simframe.report.page._figures", lambda lines: ())


def jobs(*columns):
    frame = simframe.load_results("out").query("trial == 0")[list(columns)]
    return [tuple(None if pd.isna(v) else v for v in row) for row in frame.itertuples(index=False)]


def test_an_option_reaches_only_the_plugins_that_have_it(cli):
    result = cli(
        "defence=none,algorithm1,random_perturbation",
        "-m",
        "defence.k=2,4",
        "defence.rate=0.2",
        *FAST,
    )
    assert jobs("defence", "defence.k", "defence.rate") == [
        ("none", None, None),
        ("algorithm1", 2, None),
        ("algorithm1", 4, None),
        ("random_perturbation", None, 0.2),
    ]
    assert "Running 4 jobs" in result.stderr
    assert "8/8" in result.stderr
    assert "algorithm1 k=4" in result.stdout


def test_an_option_can_be_aimed_at_one_plugin(cli):
    cli(
        "defence=algorithm1,k_match",
        "defence.k_match.k=3",
        "defence.k=2,4",
        "metrics.anonymity.k=5",
        *FAST,
    )
    assert jobs("defence.k", "metrics.anonymity.k") == [(2, 5), (4, 5), (3, 5)]


def test_the_command_line_wins_over_an_experiment(cli):
    cli(
        "experiment=quickstart",
        "graph=karate",
        "attack=fingerprint",
        "defence=none",
        "metrics=loss,distance_anonymity",
        *FAST,
    )
    assert jobs("graph", "attack", "defence", "edges_added", "distance_anonymity") == [
        ("karate", "fingerprint", "none", 0, 1)
    ]
    assert "reidentification_rate" not in simframe.load_results("out")


def test_an_experiment_of_ones_own_and_an_added_metric(cli, tmp_path):
    (tmp_path / "mine" / "experiment").mkdir(parents=True)
    text = (CONF / "experiment" / "quickstart.yaml").read_text()
    text = re.sub("defence: .*", "defence: algorithm1", text).replace("2,4,8", "3")
    (tmp_path / "mine" / "experiment" / "small.yaml").write_text(text)
    cli("--config-dir", "mine", "experiment=small", "+metrics=distance_anonymity", *FAST)
    assert jobs("attack", "defence.k") == [("walk_based", 3), ("fingerprint", 3)]
    assert {"edit_ratio", "distance_anonymity"} < set(simframe.load_results("out"))


def test_a_campaign_gives_what_simulate_gives(cli):
    cli("graph=karate", "defence=algorithm1", "defence.k=4", "seed=3", *FAST)
    direct = simframe.simulate(
        nx.karate_club_graph(),
        "walk_based",
        "algorithm1",
        trials=2,
        seed=3,
        options={"defence.k": 4},
    )
    pd.testing.assert_frame_equal(
        *(f.drop(columns=["graph", "seconds"]) for f in (simframe.load_results("out"), direct))
    )


@pytest.mark.parametrize("name", ["my données (v=2) [new]", "a,b", "it's", "123", "=1+1", "${x}"])
def test_paths_work_as_a_person_types_them(cli, tmp_path, name):
    (tmp_path / f"{name}.csv").write_text("".join(f"{v}:{v + 1}:x\n" for v in range(30)))
    (tmp_path / name).mkdir()
    cli(
        "graph=file",
        f"graph.path={name}.csv",
        "graph.separator=:",
        "graph.columns=1,2",
        "attack=fingerprint",
        "trials=1",
        f"out={name}",
    )
    assert simframe.load_results(name)["graph.path"].tolist() == [f"{name}.csv"]
    cell = pd.read_csv(tmp_path / name / "trials.csv")["graph.path"][0]
    assert cell == "'" * name.startswith("=") + f"{name}.csv"


def test_a_file_is_parsed_once_and_not_once_a_job(cli, tmp_path):
    (tmp_path / "net.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(30)))
    assert (
        cli("graph=file", "graph.path=net.txt", "seed=0,1,2", *FAST).stderr.count("Read net.txt")
        == 1
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("graph=file graph.path=missing.txt", "missing.txt: there is no such file"),
        ("graph=file", "needs a value for its option 'path'"),
        ("graph.path=net.txt", "It belongs to: file"),
        ("defence=none,algoritm1", "Did you mean 'algorithm1'"),
        ("metrics=[los]", "Did you mean 'loss'"),
        ("experiment=quikstart", "Did you mean 'quickstart'"),
        ("hydra/launcher=jobib", "Did you mean 'joblib'"),
        ("defence=random_perturbation +defence.rat=1", "Did you mean 'rate'"),
        ("defence=none defence.k=4", "no chosen defence has that option"),
        ("defence=none,algorithm1 defence.k=2,1", "at least 2"),
        ("defence=algorithm1 defence.k=two", "whole number"),
        ("attack=fingerprint attack.sybils=2 attack.victims=4", "from 1 to 3"),
        ("trails=5", "Did you mean 'trials'"),
        ("--experimental-rerun x.pickle", "unknown flag"),
        ("k=4", "'defence.k'"),
        ("trials=0", "at least 1"),
        ("seed=-1", "at least 0"),
        ("seed=[", "cannot use"),
        ("defence=glob(zz*)", "no values"),
        ("audti net.txt", "Did you mean 'audit'"),
        ("report nowhere", "no such folder"),
    ],
)
def test_bad_input_is_refused_before_any_job_starts(cli, tmp_path, words, message):
    assert message in cli(*words.split(), status=2).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("defence=algorithm1 defence.k=50", "from 2 to 41"),
        ("attack=fingerprint attack.victims=99", "from 1 to 77"),
    ],
)
def test_what_does_not_suit_the_graph_gives_the_range(cli, words, message):
    assert message in cli(*words.split(), *FAST, status=2).stderr


def test_the_papers_failure_is_reported_as_one(cli):
    result = cli("graph=karate", "defence=algorithm2", "defence.as_printed=true", *FAST, status=1)
    assert "FAILED in 2" in result.stdout
    assert not simframe.load_results("out").guarantee_held.any()


def test_the_default_folder_is_new_each_time(cli, tmp_path):
    cli("trials=1")
    cli("trials=1")
    assert len(list(tmp_path.glob("results/*/trials.csv"))) == 2


def test_the_slurm_config_composes(cli):
    assert "SlurmLauncher" in cli("hydra/launcher=slurm", "--cfg", "hydra").stdout
