"""The plugins that come with simframe. They use the same public hooks as anyone's."""

import simframe
from simframe_builtin.attacks.fingerprint import Fingerprint
from simframe_builtin.attacks.robust import Robust
from simframe_builtin.attacks.walk_based import WalkBased
from simframe_builtin.defences.algorithm1 import Algorithm1
from simframe_builtin.defences.algorithm2 import Algorithm2
from simframe_builtin.defences.k_match import KMatch
from simframe_builtin.defences.min_edit import MinEdit
from simframe_builtin.defences.none import NoDefence
from simframe_builtin.defences.odd_cycle import OddCycle
from simframe_builtin.defences.random_perturbation import RandomPerturbation
from simframe_builtin.graphs.embedded import Davis, Florentine, Karate, LesMiserables
from simframe_builtin.graphs.file import File
from simframe_builtin.graphs.generators import BarabasiAlbert, ErdosRenyi, WattsStrogatz
from simframe_builtin.metrics.anonymity import AdjacencyAnonymity, DistanceAnonymity
from simframe_builtin.metrics.loss import Loss
from simframe_builtin.metrics.reidentification import Reidentification
from simframe_builtin.metrics.utility import Utility


@simframe.hookimpl
def simframe_attacks() -> dict[str, type]:
    return {"walk_based": WalkBased, "fingerprint": Fingerprint, "robust": Robust}


@simframe.hookimpl
def simframe_defences() -> dict[str, type]:
    return {
        "none": NoDefence,
        "algorithm1": Algorithm1,
        "algorithm2": Algorithm2,
        "min_edit": MinEdit,
        "random_perturbation": RandomPerturbation,
        "k_match": KMatch,
        "odd_cycle": OddCycle,
    }


@simframe.hookimpl
def simframe_metrics() -> dict[str, type]:
    return {
        "reidentification": Reidentification,
        "anonymity": AdjacencyAnonymity,
        "loss": Loss,
        "distance_anonymity": DistanceAnonymity,
        "utility": Utility,
    }


@simframe.hookimpl
def simframe_graphs() -> dict[str, type]:
    return {
        "karate": Karate,
        "les_miserables": LesMiserables,
        "florentine": Florentine,
        "davis": Davis,
        "erdos_renyi": ErdosRenyi,
        "barabasi_albert": BarabasiAlbert,
        "watts_strogatz": WattsStrogatz,
        "file": File,
    }
