"""Finding out what separates the fields of a delimited file."""

import re

from simframe.errors import InputError
from simframe.formats.header import TITLE_ROWS, named_ends
from simframe.formats.rows import COMMENT_MARKS, SAMPLE, SPACE

_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": SPACE, "pipe": "|"}
_CANDIDATES = "\t;,|"  # the least likely to occur inside a label comes first
_QUOTED_FIELD = re.compile(r'(?<![^\s,;|])"((?:[^"]++|"")*+)"(?![^\s,;|])')
_SPACED_NUMBERS = re.compile(r"\d+ +\d+(?: +[\d.]+)?")
_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+")


def named_separator(name: str) -> str:
    """The separator that the user means."""
    separator = _NAMES.get(name.lower(), name)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(
            f"separator must be one character, tab, comma, semicolon, space or pipe, not {name!r}"
        )
    return separator


def find_separator(text: str) -> tuple[str, list[str]]:
    """The separator of the first lines, and any doubt about it."""
    lines = _first_lines(text)
    for _, line in lines[:TITLE_ROWS]:
        for separator in _CANDIDATES:
            if separator in line and named_ends(line.split(separator, 100)):
                return separator, []
    # The later half is free of titles.
    body = [re.sub(r"\s(?:\{|#\s).*", "", line) for _, line in lines[len(lines) // 2 :]]
    present = [s for s in _CANDIDATES if 2 * sum(s in line for line in body) >= max(1, len(body))]
    if not present or all(map(_DECIMAL_COMMA.fullmatch, body)):
        return SPACE, []
    for separator in present:
        others = set(present) - {separator}
        ends = [field.strip() for line in body for field in line.split(separator, 2)[:2]]
        if not any(others & set(end) or _SPACED_NUMBERS.fullmatch(end) for end in ends):
            return separator, []
    if all(_SPACED_NUMBERS.match(line.replace("\t", " ")) for line in body):
        return SPACE, []
    if len(present) == 1 or present[0] == "\t":
        return present[0], []
    return present[0], [
        f"line {lines[-1][0]} holds both '{present[0]}' and '{present[1]}', and the first was "
        "taken to separate the fields; if that is wrong, set the option separator"
    ]


def _first_lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines that hold data, with all but the letters of quoted fields left out."""
    start = _QUOTED_FIELD.sub(lambda field: re.sub(r"\W", "", field[1]) or "q", text[: 2**20])
    numbered = enumerate(re.split(r"\r\n?|\n", start, maxsplit=10 * SAMPLE)[: 10 * SAMPLE], 1)
    filled = [(number, line.strip(" ")) for number, line in numbered if line.strip(" \t,;|")]
    return ([x for x in filled if not x[1].lstrip().startswith(COMMENT_MARKS)] or filled)[:SAMPLE]
