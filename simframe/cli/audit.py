"""`simframe audit`."""

import argparse
import json
from pathlib import Path
from typing import Any

from simframe.cli import arguments, console
from simframe.cli.console import counted
from simframe.errors import require_count
from simframe.formats.reading import read
from simframe.graph import Graph
from simframe.privacy.definitions import anonymity, count_vulnerable_sets, vulnerable_sets
from simframe.privacy.exposure import exposures

_SHOWN = 10


def run(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "simframe audit", description="Say how anonymous a graph is, and who is most exposed."
    )
    parser.add_argument("file", metavar="FILE", type=Path, help="the graph")
    arguments.add_definition(parser, required=False)
    arguments.add_reading(parser, "FILE")
    given = parser.parse_args(words)
    require_count("k", given.k, 1)
    require_count("ell", given.ell, 1)

    reading = read(given.file, arguments.hints(given))
    facts = _audit(reading.graph, given.k, arguments.definition(given))
    if given.json:
        print(json.dumps(facts | {"format": reading.kind, "dropped": reading.dropped}))
    else:
        print(f"{reading.describe(str(given.file))}\n\n{_in_words(facts)}")
    return 0


def _audit(graph: Graph, k: int, definition: dict[str, Any]) -> dict[str, Any]:
    count = count_vulnerable_sets(graph, k, **definition)
    sets: Any = vulnerable_sets(graph.labelled(None), k, **definition) if count else ()
    exposed, examined = exposures(graph, map(sorted, sets), k, definition["knowledge"])
    return {
        "vertices": graph.n,
        "edges": graph.m,
        "k": k,
        "ell": definition["ell"],
        "knowledge": definition["knowledge"],
        "anonymity": anonymity(graph, **definition),
        "vulnerable_sets": count,
        "sets_examined": examined,
        "exposed_users": len(exposed),
        "most_exposed": [
            {
                "user": graph.labels[exposure.user],
                "candidates": exposure.candidates,
                "sets": exposure.sets,
                "example": [graph.labels[v] for v in exposure.example],
            }
            for exposure in exposed[:_SHOWN]
        ],
    }


def _in_words(facts: dict[str, Any]) -> str:
    k, ell, level, count = (facts[name] for name in ("k", "ell", "anonymity", "vulnerable_sets"))
    accounts = "one account" if ell == 1 else f"up to {ell} accounts"
    known = "who is adjacent to" if facts["knowledge"] == "adjacency" else "everyone's distance to"
    outcome = (
        "single out a user" if level == 1 else f"narrow a user down to {level} candidates at best"
    )
    lines = [
        f"The graph is ({level},{ell})-anonymous: an attacker who holds {accounts}, and knows "
        f"{known} {'it' if ell == 1 else 'them'}, can {outcome}.",
        f"Vulnerable sets: {count:,}. Such a set of {accounts} "
        f"leaves some user fewer than {k} candidates.",
    ]
    if count:
        scope = counted(facts["exposed_users"], "user")
        if facts["sets_examined"] < count:
            scope = f"at least {scope}, going by the first {facts['sets_examined']:,} sets only"
        lines.append(f"\nExposed: {scope}. The most exposed:")
        names = [console.label(exposure["user"]) for exposure in facts["most_exposed"]]
        for name, exposure in zip(names, facts["most_exposed"]):
            among = exposure["candidates"]
            fate = "singled out" if among == 1 else f"one of {among} candidates"
            lines.append(
                f"  {name.ljust(max(map(len, names)))}  {fate} by "
                f"{console.vertex_set(exposure['example'])}; "
                f"exposed by {counted(exposure['sets'], 'set')}"
            )
    lines.append(f"\nThis says nothing of an attacker with more than {counted(ell, 'account')}.")
    return "\n".join(lines)
