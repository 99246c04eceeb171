"""Public graphs that cannot be distributed with the project. Tests skip where they are absent."""

import functools
import os
from pathlib import Path

import simframe

FOLDER = Path(os.environ.get("SIMFRAME_GRAPHS", Path(__file__).parents[2] / "shared" / "graphs"))
URV = "urv-email.txt"
COLLEGE = "CollegeMsg.txt.gz"
FACEBOOK = "facebook_combined.txt.gz"
ENRON = "email-Enron.txt.gz"
GOWALLA = "gowalla.txt.gz"


def path(name):
    import pytest

    if not (FOLDER / name).exists():
        pytest.skip(f"{name} belongs to its publisher; set SIMFRAME_GRAPHS to a folder that has it")
    return FOLDER / name


@functools.cache
def load(name):
    return simframe.read_graph(path(name)).labelled(None)
