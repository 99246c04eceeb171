import enum
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Literal

import pytest

import simframe
from simframe import InputError, options
from simframe.registry import Registry


class Colour(enum.Enum):
    RED = "r"


@dataclass(frozen=True)
class Rich:
    needed: Path
    count: int | None = None
    share: float = 0.5
    flag: bool = False
    mode: Literal["a", "b"] = "a"
    colour: Colour = Colour.RED
    sizes: list[int] = field(default_factory=list)

    def protect(self, graph, rng):
        return graph


def offering(result, hook="simframe_defences"):
    return SimpleNamespace(
        **{hook: simframe.hookimpl(lambda: result() if callable(result) else result)}
    )


def test_options_take_their_declared_types():
    given = {
        "needed": "x",
        "count": "1e3",
        "share": 1,
        "flag": "TRUE",
        "colour": "RED",
        "sizes": "[1,2]",
    }
    built = options.build(Rich, "rich", given)
    assert built == Rich(Path("x"), 1000, 1.0, True, sizes=[1, 2])
    assert options.build(Rich, "rich", options.values(built)) == built


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"needed": "???"}, "needs a value for its option 'needed'"),
        ({"count": 2.5}, "count must be a whole number or null"),
        ({"count": True}, "count must be a whole number"),
        ({"flag": "maybe"}, "true or false"),
        ({"mode": "c"}, "one of a, b"),
        ({"shar": 1}, "Did you mean 'share'"),
    ],
)
def test_bad_options_name_the_cause(given, complaint):
    with pytest.raises(InputError, match=complaint):
        options.build(Rich, "rich", {"needed": "x"} | given)


@pytest.mark.parametrize(
    ("module", "complaint"),
    [
        (offering({"none": Rich}), "simframe-sybil has already taken"),
        (offering({"x": int}), "not a dataclass"),
        (offering({"x y": Rich}), "a name must be"),
        (offering({"x": Rich}, "simframe_attacks"), "no method 'plant'"),
        (offering([Rich]), "must return a dict"),
        (offering(lambda: 1 / 0), "ZeroDivisionError"),
        (offering({}, "simframe_defenses"), "Did you mean 'simframe_defences'"),
        (SimpleNamespace(simframe_defences=simframe.hookimpl(lambda extra: {})), "faulty hook"),
        (SimpleNamespace(), "no hook"),
    ],
)
def test_a_faulty_package_is_named_and_the_rest_work(module, complaint):
    registry = Registry()
    registry.load_entry_points()
    registry.register(module, "bad-package")
    registry.register(offering({"rich": Rich}), "good-package")
    [problem] = registry.problems
    assert "bad-package" in problem
    assert complaint in problem
    assert registry.find("defence", "rich").package == "good-package"
    assert registry.find("defence", "none").package == "simframe-sybil"
