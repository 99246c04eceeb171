"""Splitting text into rows of fields, and finding out what separates them.

The csv module will not do: it cannot say which fields were quoted, and only those keep their
padding or may start like a comment.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from simframe.errors import InputError
from simframe.formats import limits

SPACE = " "  # stands for any run of spaces and tabs
SAMPLE = 300
_LINE = re.compile(r"([^\r\n]*+)(?:\r\n?|\n|\Z)")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_NUMBER = re.compile(r"[+-]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][+-]?\d++)?")
_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": SPACE, "pipe": "|"}
_COMMENT = ("#", "%", "//")


class Row(NamedTuple):
    line: int
    start: int  # its offset in the text
    fields: list[str]  # trimmed, without empty ones at the end
    comment: str = ""  # the whole line, if it looks like a comment


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def quoted(field: str) -> str:
    """`field` as it must be written to be read back exactly."""
    return '"' + field.replace('"', '""') + '"'


def rows(text: str, separator: str, start: int = 0, line: int = 1) -> Iterator[Row]:
    """Every row that holds anything, comments included."""
    spaced = separator == SPACE
    while start < len(text):
        match = _LINE.match(text, start)
        assert match
        content, end, lines = match[1], match.end(), 1
        if len(content) > limits.LINE_LENGTH:
            limits.check(f"characters on line {line}", len(content), limits.LINE_LENGTH)
        bare = content.strip()
        comment = bare if bare.startswith(_COMMENT) else ""
        if '"' in content and not comment:
            fields, end = _quoted_fields(text, start, separator, line)
            lines = len(re.findall(r"\r\n?|\n", text[start:end]))
        elif not spaced:
            fields = [field.strip() for field in content.split(separator)]
        else:
            fields = bare.split() if bare.isascii() else re.split(r"[ \t]+", bare)
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield Row(line, start, fields, comment)
        start, line = end, line + lines


def data_rows(text: str, separator: str = SPACE, start: int = 0, line: int = 1) -> Iterator[Row]:
    """The rows that are not comments."""
    return (row for row in rows(text, separator, start, line) if not row.comment)


def _quoted_fields(text: str, at: int, separator: str, line: int) -> tuple[list[str], int]:
    stops = r" \t" if separator == SPACE else re.escape(separator)
    padding = "[ ]*+" if separator == "\t" else r"[ \t]*+"
    skip = re.compile(padding)
    bare = re.compile(rf"[^{stops}\r\n]*+")
    ending = re.compile(rf"{padding}(?:[{stops}]|(?=[\r\n])|\Z)|[{stops}]")
    fields, start = [], at
    while True:
        at = skip.match(text, at).end()  # type: ignore[union-attr]
        inside = _QUOTED.match(text, at)
        if inside and (after := ending.match(text, inside.end())):
            fields.append(inside[1].replace('""', '"'))
        elif text.startswith('"', at) and (not inside or re.search(r"[\r\n]", inside[1])):
            raise InputError(f"line {line}: a quotation mark is opened and never closed")
        else:
            word = bare.match(text, at)
            assert word
            fields.append(word[0].strip())
            after = ending.match(text, word.end())
        assert after
        at = after.end()
        limits.check(f"characters on line {line}", at - start, limits.LINE_LENGTH)
        if at == len(text) or text[at] in "\r\n":
            return fields, at + 1 + text.startswith("\r\n", at)


def named_separator(name: str) -> str:
    """The separator that the user means."""
    separator = _NAMES.get(name.lower(), name)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(
            f"separator must be one character, or tab, comma, semicolon, space or pipe, not {name!r}"
        )
    return separator


def find_separator(text: str) -> tuple[str, list[str]]:
    """The separator of the first lines, and any doubt about it."""
    start = _QUOTED.sub("q", text[: 2**20]) if text.lstrip().startswith('"') else text[: 2**20]
    start = re.sub(r'(?<![^\s,;|])"(?:[^"\r\n]++|"")*+"', "q", start)
    found = ((number, match[1]) for number, match in enumerate(_LINE.finditer(start), 1))
    filled = ((number, line.strip(" ")) for number, line in found if line.strip(" \t,;|"))
    lines = list(itertools.islice(filled, 10 * SAMPLE))
    lines = [pair for pair in lines if not pair[1].lstrip().startswith(_COMMENT)][:SAMPLE] or lines
    # The later half is free of titles.
    body = [re.sub(r"\s(?:\{|#\s).*", "", line) for _, line in lines[len(lines) // 2 :]]
    present = [s for s in "\t;,|" if 2 * sum(s in line for line in body) >= max(1, len(body))]
    for separator in present:
        others = set(present) - {separator}
        ends = [field.strip() for line in body for field in line.split(separator)[:2]]
        if not any(others & set(end) or re.match(r"\d+ +\d+(?: +[\d.]+)?$", end) for end in ends):
            return separator, []
    if not present or not any(set(present) & set("".join(line.split()[:2])) for line in body):
        spaced_names = "\t" in present and any(
            " " in line and not line[0].isdigit() for line in body
        )
        return "\t" if spaced_names else SPACE, []
    if len(present) == 1 or present[0] == "\t":
        return present[0], []
    return present[0], [
        f"line {lines[-1][0]} holds both '{present[0]}' and '{present[1]}', and the first was "
        "taken to separate the fields; if that is wrong, set the option separator"
    ]
