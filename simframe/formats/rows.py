"""Splitting text into rows of fields.

The csv module will not do: it cannot say which fields were quoted, and only those keep their
padding or may start like a comment.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from simframe.errors import InputError
from simframe.formats import limits

SPACE = " "  # stands for any run of spaces and tabs
SAMPLE = 300
_LINE = re.compile(r"([^\r\n]*+)(?:\r\n?|\n|\Z)")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_NUMBER = re.compile(r"[+-]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][+-]?\d++)?")
COMMENT_MARKS = ("#", "%", "//")
_HASHTAGS = re.compile(r"#\w++[ \t,;|]++#\w")


class Row(NamedTuple):
    line: int
    start: int  # its offset in the text
    fields: list[str]  # trimmed, without empty ones at the end
    comment: str = ""  # the whole line, if it looks like a comment


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def start_with_numbers(sample: Iterable[Row]) -> bool:
    """Whether the first two fields of every row are numbers."""
    return all(is_number(field) for row in sample for field in row.fields[:2])


def counts_up(fields: list[str]) -> bool:
    """Whether the fields count from 0 or from 1, as row and column numbers do."""
    return any(fields == [str(i + base) for i in range(len(fields))] for base in (0, 1))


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
        comment = bare if bare.startswith(COMMENT_MARKS) and not _HASHTAGS.match(bare) else ""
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


def data_rows(text: str) -> Iterator[Row]:
    """The space-separated rows that are not comments."""
    return (row for row in rows(text, SPACE) if not row.comment)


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
