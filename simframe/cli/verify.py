"""`simframe verify`."""

import argparse
import json
import sys
from pathlib import Path

from simframe.cli import arguments, console
from simframe.errors import InputError
from simframe.formats import mapping
from simframe.formats.parsed import Hints
from simframe.formats.reading import read
from simframe.graph import Graph
from simframe.privacy.definitions import aligned, anonymity
from simframe.privacy.guarantees import Transformation
from simframe.work import Limits

_RENUMBERED = "If the release was renumbered, give its --mapping."


def run(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "simframe verify",
        description="Check that RELEASE is a (k,ell) transformation of ORIGINAL: that no set of "
        "at most ell vertices is vulnerable in both.",
    )
    parser.add_argument("original", metavar="ORIGINAL", type=Path, help="the graph as it was")
    parser.add_argument("release", metavar="RELEASE", type=Path, help="the graph to be published")
    text = "as written by anonymise; without it, vertices are matched by label"
    parser.add_argument("--mapping", metavar="FILE", type=Path, help=text)
    arguments.add_definition(parser, required=True)
    arguments.add_reading(parser, "ORIGINAL")
    given = parser.parse_args(words)
    limits = Limits(given.max_minutes, given.max_gb)
    claim = Transformation(given.k, given.ell, given.knowledge, limits)

    graphs = []
    for path, hints in ((given.original, arguments.hints(given)), (given.release, Hints())):
        reading = read(path, hints)
        print(reading.describe(str(path)), file=sys.stderr if given.json else sys.stdout)
        graphs.append(reading.graph)
    original, release = graphs
    if given.mapping:
        release = _mapped_back(release, original, given.mapping)
    shared, unrelated = _kinship(original, release)
    if not shared:
        raise InputError(
            f"the two graphs share no vertex, so there is nothing to check. {_RENUMBERED}"
        )
    verdict = claim.check(original, release)
    level, remark = own_anonymity(release, claim)
    if verdict and unrelated and not given.mapping and (level or 0) < given.k:
        # Under the wrong labels, a pass would be luck.
        raise InputError(
            f"the two graphs share few edges, so their labels may not match. {_RENUMBERED}"
        )
    if shared < original.n:
        console.warn(
            f"{original.n - shared:,} of the original's vertices are not in the release, "
            "and were not checked"
        )

    if given.json:
        facts = {
            "holds": verdict.holds,
            "k": given.k,
            "ell": given.ell,
            "knowledge": given.knowledge,
        }
        witness = verdict.witness and sorted(map(str, verdict.witness))
        print(json.dumps(facts | {"witness": witness, "anonymity": level}))
    elif verdict:
        print(f"The guarantee holds. The release is {claim}.\n{remark}\n{claim.caveat}")
    else:
        print(
            f"The guarantee does NOT hold: the set {console.vertex_set(verdict.witness or ())} "
            f"leaves some user fewer than {given.k} candidates, in the original and in the release."
        )
    if not verdict and unrelated and not given.mapping:
        console.warn(f"the two graphs share few edges. {_RENUMBERED}")
    return 0 if verdict else 1


def own_anonymity(release: Graph, claim: Transformation) -> tuple[int | None, str]:
    """The release's anonymity, and a sentence on it: a transformation need not be anonymous."""
    try:
        level = anonymity(release, claim.ell, claim.knowledge, **vars(claim.limits))
    except InputError as error:
        return None, f"The release's own anonymity was not measured: {error}"
    remark = f"The release itself is ({level},{claim.ell})-anonymous"
    if level < claim.k:
        remark += ": some sets that were safe before are vulnerable now, which the guarantee allows"
    return level, remark + "."


def _mapped_back(release: Graph, original: Graph, path: Path) -> Graph:
    originals = mapping.read(path.expanduser())
    for strays, fault in (
        (set(originals.values()) - set(original.labels), "names {}, which is not in the original"),
        (set(original.labels) - set(originals.values()), "lacks the original's {}"),
        (set(originals) - set(release.labels), "names {}, which is not in the release"),
    ):
        if strays:
            example = repr(min(map(str, strays)))
            raise InputError(f"the mapping {path} {fault.format(example)}; is it for other files?")
    return release.labelled([originals.get(str(x), ("added", x)) for x in release.labels])


def _kinship(original: Graph, release: Graph) -> tuple[int, bool]:
    """How many vertices the graphs share, and whether most of the original's edges are gone."""
    before, after, shared = aligned(original, release)
    edges = before.edges
    kept = after.m - after.edited(remove=edges[edges[:, 1] < len(shared)]).m
    return len(shared), 2 * kept < original.m
