"""The options that the commands for data owners share."""

import argparse
import dataclasses
from typing import Any, get_args

from simframe.formats.parsed import Hints
from simframe.formats.reading import FORMATS
from simframe.privacy.definitions import Knowledge
from simframe.work import MAX_GB, MAX_MINUTES


def add_reading(parser: argparse.ArgumentParser, of: str) -> None:
    group = parser.add_argument_group(f"reading {of}, where it is ambiguous")
    group.add_argument("--format", help=f"one of {', '.join(FORMATS)}")
    group.add_argument(
        "--columns", metavar="A,B", help="the ends' columns: names, or positions from 1"
    )
    group.add_argument(
        "--header", action="store_true", default=None, help="the first row names the columns"
    )
    group.add_argument(
        "--no-header", action="store_false", dest="header", help="the first row is data"
    )
    group.add_argument("--separator", help="a character, or tab, comma, semicolon, space or pipe")
    group.add_argument("--encoding", help="such as utf-8, cp1251 or shift_jis")


def hints(given: argparse.Namespace) -> Hints:
    return Hints(**{field.name: getattr(given, field.name) for field in dataclasses.fields(Hints)})


def add_definition(parser: argparse.ArgumentParser, *, required: bool) -> None:
    def default(value: int) -> str:
        return "" if required else f" (default {value})"

    text = "a user must hide among this many"
    parser.add_argument("--k", type=int, default=2, required=required, help=text + default(2))
    text = "the attacker has up to this many sybils"
    parser.add_argument("--ell", type=int, default=1, required=required, help=text + default(1))
    parser.add_argument(
        "--knowledge",
        choices=get_args(Knowledge),
        default="adjacency",
        help="what the sybils know of each user (default adjacency)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    group = parser.add_argument_group("limits: work that is estimated above them is refused")
    group.add_argument(
        "--max-minutes", type=float, default=MAX_MINUTES, metavar="N", help="default %(default)g"
    )
    group.add_argument(
        "--max-gb", type=float, default=MAX_GB, metavar="N", help="default %(default)g"
    )


def definition(given: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments that the definitions take, other than k."""
    return {name: getattr(given, name) for name in ("ell", "knowledge", "max_minutes", "max_gb")}
