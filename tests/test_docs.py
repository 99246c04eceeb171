"""The README and the tutorial, run as they are printed."""

import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import networkx as nx
import pandas as pd

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def simframe_lines(page):
    text = "".join(blocks(page, "sh")).replace("\\\n", " ")
    return [
        shlex.split(line, comments=True)
        for line in re.findall(r"(?m)(?:^|run )simframe (.*)", text)
    ]


def run_python(command, *words):
    subprocess.run(
        [sys.executable, *words], cwd=command.folder, env=command.environment, check=True
    )


def test_the_readme(command, tmp_path):
    nx.to_pandas_edgelist(nx.les_miserables_graph()).to_csv(tmp_path / "net.csv", index=False)
    quickstart, *others = simframe_lines("README.md")
    assert quickstart == ["-m", "experiment=quickstart"]
    command(*quickstart)
    [summary] = tmp_path.glob("results/*/summary.csv")
    assert len(pd.read_csv(summary)) == 12
    for words in others:
        command(*words)
    assert (tmp_path / "release.csv").exists()
    [code] = blocks("README.md", "python")
    run_python(command, "-c", code)


def test_the_tutorial(command, tmp_path):
    page, package = "docs/writing-a-plugin.md", tmp_path / "drop-edges"
    package.mkdir()
    for block in blocks(page, "python") + blocks(page, "toml"):
        (package / block.split()[1]).write_text(block)  # each starts with its file's name
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=package, check=True
    )
    with zipfile.ZipFile(next(package.glob("dist/*.whl"))) as wheel:
        wheel.extractall(command.site)
    run_python(command, "-m", "pytest", "-q", "drop-edges")
    listing, sweep = (command(*words) for words in simframe_lines(page))
    assert "drop_edges" in listing.stdout
    assert "drop_edges rate=0.2" in sweep.stdout
    assert "drop_edges rate=0.2" in (tmp_path / "first" / "report.html").read_text("utf-8")


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("results/reference/*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
