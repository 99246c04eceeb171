"""The four hooks, and the contract of what each returns.

Every hook returns a mapping from name to dataclass. The fields are the options, and the docstring
is the help. Check options in `__post_init__` and raise `ValueError`; raise `InputError` where they
do not suit the graph. Take all randomness from `rng`.
"""

from collections.abc import Mapping

import pluggy

hookspec = pluggy.HookspecMarker("simframe")
hookimpl = pluggy.HookimplMarker("simframe")


@hookspec
def simframe_attacks() -> Mapping[str, type]:  # type: ignore[empty-body]
    """Attacks have two methods.

    `plant(graph, rng)` returns `(graph with sybils, sybils, victims, secret)`. It may add vertices,
    and edges that touch them, and nothing else.

    `recover(published, secret, rng)` returns equally likely guesses. A guess holds one set of
    candidates for each victim, in the victims' order. It raises `GaveUp` if its budget runs out.
    """


@hookspec
def simframe_defences() -> Mapping[str, type]:  # type: ignore[empty-body]
    """Defences have `protect(graph, rng)`, which returns a `Graph` or a networkx graph.

    Vertices keep their numbers, and new ones continue from n.

    An optional attribute `guarantee` has `check(original, released, evidence)`, which returns a
    bool or a `Verdict`. Its `str` says what it promises and its optional `caveat` what it does not.
    Where the check needs evidence, `protect` returns `(graph, evidence)`.
    """


@hookspec
def simframe_metrics() -> Mapping[str, type]:  # type: ignore[empty-body]
    """Metrics have `measure(trial)`, which maps column names to numbers.

    A value is NaN, or left out, where it is undefined.
    """


@hookspec
def simframe_graphs() -> Mapping[str, type]:  # type: ignore[empty-body]
    """Graph sources have `load()`, which returns a `Graph` or a networkx graph.

    The same options must give the same graph, so a generator has a `seed` among them.
    """
