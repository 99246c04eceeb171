"""`simframe --help` and `simframe --version`."""

import textwrap
from importlib import metadata

from simframe.cli import console
from simframe.cli.overrides import CONF
from simframe.registry import DISTRIBUTION

_HELP = """\
simframe simulates sybil re-identification attacks on social graphs, and defences against them.

Run a campaign; values with commas are swept:
  simframe -m experiment=quickstart
  simframe graph=karate attack=fingerprint defence=algorithm1 defence.k=4
  simframe -m graph=file graph.path=net.csv attack=walk_based,robust \\
      defence=none,algorithm1 defence.k=2,4,8 hydra/launcher=joblib

{choices}

  trials=100  seed=0  out=results/<new folder>  metrics=[reidentification,anonymity,loss]
  An option reaches the plugins that have it; defence.algorithm1.k=4 reaches that one alone.
  The same command with the same out resumes. Hydra's own flags: simframe --hydra-help

Other commands, each with its own --help:
  simframe audit FILE                       how anonymous a graph is, and who is exposed
  simframe anonymise IN OUT --defence NAME  write a protected release
  simframe verify ORIGINAL RELEASE ...      check a release against the definition
  simframe report DIR                       make a campaign's tables and report again
  simframe plugins [NAME]                   the plugins, with their options

Exit status: 0 done; 1 a guarantee does not hold or a job failed; 2 bad input."""


def run(arguments: list[str]) -> int:
    if "--version" in arguments:
        print(f"simframe {metadata.version(DISTRIBUTION)}")
        return 0
    groups = {
        kind.replace("metric", "metrics"): list(found)
        for kind, found in console.registry().plugins.items()
    }
    groups["experiment"] = sorted(path.stem for path in (CONF / "experiment").glob("*.yaml"))
    choices = (
        textwrap.fill(
            ", ".join(names), 96, initial_indent=f"  {group:<12}", subsequent_indent=" " * 14
        )
        for group, names in groups.items()
    )
    print(_HELP.format(choices="\n".join(choices)))
    return 0
