"""The start of a delimited file, which decides whether it is an edge list or a matrix."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from simframe.errors import InputError
from simframe.formats.header import named_ends
from simframe.formats.parsed import Hints
from simframe.formats.rows import SAMPLE, Row, rows
from simframe.formats.separator import find_separator, named_separator


@dataclass(frozen=True)
class Table:
    """Delimited text, with its first rows split."""

    text: str
    separator: str
    comments: list[Row]  # those above the first row
    sample: list[Row]
    doubts: list[str]

    def rows_from(self, row: Row) -> Iterator[Row]:
        """`row` and all below it, comments included."""
        return rows(self.text, self.separator, row.start, row.line)

    @property
    def commented_header(self) -> list[str] | None:
        """The fields of the last comment, where SNAP and numpy name the columns."""
        if not self.comments:
            return None
        bare = self.comments[-1].comment.lstrip("#%/ \t").replace('"', "")
        return next((row.fields for row in rows(bare, self.separator)), None)


def open_table(text: str, hints: Hints) -> Table:
    """Find the separator, and split the first rows."""
    declared = re.match(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', text, re.IGNORECASE)  # Excel's own hint
    doubts: list[str] = []
    if hints.separator is not None:
        separator = named_separator(hints.separator)
    elif declared:
        separator = named_separator(declared[1])
    else:
        separator, doubts = find_separator(text)
    comments: list[Row] = []
    sample: list[Row] = []
    size = 0
    for row in rows(text, separator, declared.end() if declared else 0):
        is_header = row.comment and row.fields[0] == "#" and separator != " " and not sample
        if not row.comment or (is_header and named_ends(row.fields)):  # "#" can name a row counter
            sample.append(row._replace(comment=""))
            size += len(row.fields)
        elif not sample:
            comments.append(row)
        if len(sample) == SAMPLE or (size > 100 * SAMPLE and len(sample) > 25):
            break
    if not sample:
        raise InputError("it holds no edges" + (", only comments" if comments else ""))
    return Table(text, separator, comments, sample, doubts)
