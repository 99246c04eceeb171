"""Signs that an edge list may not mean what it was read as."""

import contextlib
import re
from decimal import Decimal, InvalidOperation
from unicodedata import normalize

from simframe.errors import InputError
from simframe.formats.header import Layout
from simframe.formats.parsed import Hints, NumberLabels, Parsed
from simframe.formats.rows import Row, counts_up, is_number, start_with_numbers
from simframe.formats.table import Table


def about_unnamed_columns(body: list[Row]) -> list[str]:
    """Without a header the ends are the first two columns, unless the others say otherwise."""
    wide = [row for row in body if len(row.fields) > 2]
    ends = {field for row in body for field in row.fields[:2]}
    for row in wide:
        if row.fields[2] in ends and not is_number(row.fields[2]):
            raise InputError(
                f"line {row.line}: the third field, {row.fields[2][:40]!r}, looks like a vertex "
                "too. Quote labels that hold the separator, or set the option separator or columns"
            )
    if len(wide) == len(body) > 1:
        first, second, third = ({row.fields[i] for row in body} for i in range(3))
        is_link_word = len(second) == 1 and not any(map(is_number, second | third))
        if is_link_word or (_are_measures(first) or _are_measures(second)) > _are_measures(third):
            raise InputError(
                f"line {body[0].line}: the first two fields do not both look like vertices; "
                "set the option columns"
            )
    if len(wide) == len(body) > 4 and counts_up([row.fields[0] for row in body]):
        return [
            f"the first column counts the rows from line {body[0].line} on, yet was taken for a "
            "vertex; if it is a row number, set the option columns to 2,3"
        ]
    return []


def _are_measures(values: set[str]) -> bool:
    """Whether they are dates, or numbers of which some are fractions."""
    fractions = all(map(is_number, values)) and any(re.search(r"[.,]0*[1-9]", v) for v in values)
    return fractions or all(re.match(r"\d{4}-\d\d-\d\d", value) for value in values)


def about_top(table: Table, layout: Layout, hints: Hints, parsed: Parsed) -> list[str]:
    """Second thoughts about the first rows, now that the whole file is known."""
    if layout.settled or hints.header is not None or len(parsed.pairs) < 2:
        return []
    advice = "if that is wrong, set the option header"
    if layout.first:
        dropped = table.sample[layout.first - 1]
        if not isinstance(parsed.labels, NumberLabels) and set(dropped.fields) & set(parsed.labels):
            raise InputError(
                f"line {dropped.line} looks like a header, but names a vertex; "
                "set the option header to true or false"
            )
        if layout.header is not None:
            return []
        if len(dropped.fields) == 1:
            return [f"line {dropped.line} was skipped as a title; {advice} to false"]
    row = table.sample[layout.first]
    if all(map(str.isdecimal, row.fields[:2])) and isinstance(parsed.labels, NumberLabels):
        is_count = str(len(parsed.pairs) - 1) == row.fields[-1] and len(parsed.pairs) > 3
        is_count &= int(row.fields[0]) >= int(parsed.labels[-1])
        return [f"line {row.line} may state the size, but was read as an edge; {advice}"] * is_count
    u, v = parsed.pairs[0]
    rest = parsed.pairs[1:]
    if u == v or ((rest == u) | (rest == v)).any():
        return []
    if start_with_numbers(table.sample[-2:]):
        return []
    return [f"line {row.line} was read as an edge, though its labels occur nowhere else; "
            "if it is a header, set the option header"]  # fmt: skip


def about_labels(labels: list[str], lines: list[int]) -> list[str]:
    """Labels stay as typed, but those that a tool has probably mangled deserve a word."""
    doubts: dict[str, str] = {}
    meanings: dict[object, str] = {}
    numeric = [is_number(label) for label in labels]
    mostly_numbers = sum(numeric) >= 0.8 * len(labels)
    for label, line, is_numeric in zip(labels, lines, numeric):
        bare = " ".join(normalize("NFKC", label).casefold().split()).strip("()[]'").rstrip(".:")
        meaning: object = bare
        if is_number(bare):
            with contextlib.suppress(InvalidOperation):
                meaning = Decimal(bare)
        twin = meanings.setdefault(meaning, label)
        if twin != label and not re.fullmatch("[0-9]+", twin + label):
            doubts.setdefault(
                "twin",
                f"line {line}: {label!r} and {twin!r} were kept as two vertices, since labels are "
                "text; if they are one, spell them alike",
            )
        if mostly_numbers and not is_numeric:
            doubts.setdefault(
                "word", f"line {line}: {label[:40]!r} was read as a vertex among numbers"
            )
        if "\n" in label:
            doubts.setdefault("break", f"line {line}: a quoted label runs over several lines")
    return list(doubts.values())
