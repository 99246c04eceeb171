"""`simframe anonymise`."""

import argparse
import contextlib
import random
import traceback
from pathlib import Path

from simframe.cli import arguments, console
from simframe.cli.verify import own_anonymity
from simframe.errors import GuaranteeError, InputError, PluginError
from simframe.files import staged
from simframe.formats import mapping
from simframe.formats.reading import read
from simframe.formats.writing import writer_for
from simframe.graph import Graph
from simframe.privacy.guarantees import Transformation
from simframe.registry import Choice
from simframe.release import protected


def run(words: list[str]) -> int:
    given = _parser().parse_intermixed_args(words)
    defence = console.registry().choose("defence", given.defence, _options(given.options))
    render = writer_for(given.release)
    _check_targets(given)
    if given.seed is not None:
        console.warn(
            "with --seed the release is not private: whoever knows or guesses the seed can undo it"
        )
    if given.keep_labels:
        console.warn("with --keep-labels the release is not private: it names every user")

    reading = read(given.original, arguments.hints(given))
    original = reading.graph
    print(reading.describe(str(given.original)), flush=True)
    labelled = _protect(original, defence, given.seed)
    release, names = labelled, labelled.labels
    if not given.keep_labels:
        names = numbers = list(range(labelled.n))
        (random.SystemRandom() if given.seed is None else random.Random(given.seed)).shuffle(
            numbers
        )
        release = labelled.renumbered(numbers)

    with contextlib.ExitStack() as stack:  # neither file lands unless both could be written
        stack.enter_context(staged(given.release, render(release)))
        if given.mapping:
            pairs = zip(map(str, original.labels), map(str, names))
            stack.enter_context(staged(given.mapping, mapping.write(pairs), private=True))
    _explain(given, original, labelled, defence)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "simframe anonymise",
        description="Protect a graph, check the guarantee, and write it under random numbers.",
        epilog="For the defences and their options: simframe plugins",
    )
    add = parser.add_argument
    add("original", metavar="IN", type=_path, help="the graph")
    add(
        "release", metavar="OUT", type=_path, help="the release: .txt, .csv, .tsv, .graphml or .gml"
    )
    add("options", nargs="*", default=[], metavar="option=value", help="the defence's options")
    add(
        "--defence",
        "--defense",
        required=True,
        metavar="NAME",
        help="such as algorithm1 or k_match",
    )
    add(
        "--mapping",
        metavar="FILE",
        type=_path,
        help="also write who became which number; keep it secret",
    )
    add("--seed", type=int, metavar="N", help="make the release repeatable, and so not private")
    add("--keep-labels", action="store_true", help="write the users' labels, which is not private")
    add("--force", action="store_true", help="replace OUT and the mapping if they exist")
    arguments.add_reading(parser, "IN")
    return parser


def _path(word: str) -> Path:
    return Path(word).expanduser()


def _options(words: list[str]) -> dict[str, str]:
    for word in words:
        if "=" not in word:
            raise InputError(f"expected option=value, not '{word}'")
    return dict(word.removeprefix("defence.").split("=", 1) for word in words)


def _check_targets(given: argparse.Namespace) -> None:
    """Refuse now, not after the work, whatever could not or must not be written."""
    if given.mapping and given.mapping.resolve() == given.release.resolve():
        raise InputError("the mapping and the release must be two files")
    for target in filter(None, (given.release, given.mapping)):
        if not target.parent.is_dir():
            raise InputError(f"cannot write {target}: there is no folder {target.parent}")
        if target.exists() and given.original.exists() and target.samefile(given.original):
            raise InputError(f"{target} is the input, which is never replaced")
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {target}: it is not a regular file")
        if (target.exists() or target.is_symlink()) and not given.force:
            raise InputError(f"{target} already exists; add --force to replace it")


def _protect(original: Graph, defence: Choice, seed: int | None) -> Graph:
    try:
        return protected(original, defence, seed)
    except (GuaranteeError, PluginError) as error:
        raise type(error)(f"{error}. Nothing was written.") from None
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        traceback.print_exception(error)
        raise PluginError(f"{defence.plugin} failed. Nothing was written.") from None


def _explain(given: argparse.Namespace, original: Graph, release: Graph, defence: Choice) -> None:
    added = release.edited(remove=original.edges).m
    print(
        f"Wrote {given.release}: {release.n:,} vertices and {release.m:,} edges. "
        f"Edges added: {added:,}; removed: {original.m + added - release.m:,}. "
        f"Vertices added: {release.n - original.n:,}."
    )
    isolated = int((release.degrees == 0).sum())
    if isolated and not {".gml", ".graphml"} & set(map(str.lower, given.release.suffixes)):
        print(f"Vertices without edges ({isolated:,}) are listed as self-loops, to keep them.")
    if given.mapping:
        print(
            f"Wrote {given.mapping}, readable by you alone. It undoes the release: keep it secret."
        )
    guarantee = getattr(defence.instance, "guarantee", None)
    if guarantee is None:
        print(f"Promised: nothing. {defence.plugin.name} claims no guarantee against any attacker.")
        return
    print(f"Promised, and checked: {guarantee}.")
    if isinstance(guarantee, Transformation):
        print(own_anonymity(release, guarantee)[1])
    print(f"Not promised: anything more. {getattr(guarantee, 'caveat', '')}".rstrip())
