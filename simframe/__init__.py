"""Sybil re-identification attacks on published social graphs, and defences against them.

The names in `__all__`, and `simframe.testing`, are the public interface.
"""

from simframe.campaign.folder import load_results
from simframe.compiled import kernel
from simframe.errors import GaveUp, GuaranteeError, InputError, PluginError, require_count
from simframe.formats.reading import read_graph
from simframe.graph import Graph
from simframe.hookspecs import hookimpl
from simframe.privacy.definitions import (
    Verdict,
    anonymity,
    antidimension,
    antiresolving_level,
    count_vulnerable_sets,
    verify,
    vulnerable_sets,
)
from simframe.privacy.guarantees import Anonymity, Automorphism, Transformation
from simframe.release import defend
from simframe.simulation import simulate
from simframe.trial import Trial
from simframe.work import Limits, progress

__all__ = [
    "Anonymity",
    "Automorphism",
    "GaveUp",
    "Graph",
    "GuaranteeError",
    "InputError",
    "Limits",
    "PluginError",
    "Transformation",
    "Trial",
    "Verdict",
    "anonymity",
    "antidimension",
    "antiresolving_level",
    "count_vulnerable_sets",
    "defend",
    "hookimpl",
    "kernel",
    "load_results",
    "progress",
    "read_graph",
    "require_count",
    "simulate",
    "verify",
    "vulnerable_sets",
]
