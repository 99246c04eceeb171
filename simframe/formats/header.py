"""Where a table of edges starts, and which two columns hold the ends."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from simframe.errors import InputError
from simframe.formats.parsed import Hints
from simframe.formats.rows import Row, is_number, start_with_numbers

# In order of trust: "start" and "end" may as well be dates.
_ENDS = (
    ("source|src|quelle|origen", "target|tgt|trg|dst|dest|destination|ziel|destino"),
    ("from|von", "to|nach"),
    (
        "sender|ego|follower|citing|caller",
        "receiver|recipient|alter|followee|followed|cited|callee",
    ),
    ("origin|tail|start|left|first", "destination|dest|head|end|right|second"),
)
_AFFIX = "node|vertex|id|index|name|user|label"
_ATTRIBUTES = re.compile(
    "|unnamed0|(?:edge)?(?:id|index|key|no|nr|row|type|label|kind|weight|weights|w|value|count)"
    "|(?:created|updated)(?:at)?|time|timestamp|timeset|date|datetime"
    "|year|rating|score|sign|strength|amount|distance"
    "|relation|relationship|interaction|directed|comment|comments|note|notes"
)
_PEOPLE = re.compile(
    "(?:person|people|user|friend|name|node|vertex|actor|member|author|coauthor|contact|account"
    "|employee|manager|student|partner|parent|child|neighbou?r|source|target|sender|receiver|id)"
    "(?:id|name)?"
)
TITLE_ROWS = 20


@dataclass(frozen=True)
class Layout:
    """The sample's row at which the edges start, and the columns of their ends."""

    first: int
    columns: tuple[int, int]
    header: list[str] | None = None
    settled: bool = False  # by the user, or by names that leave no doubt

    @property
    def weight(self) -> int | None:
        """The column of weights, if there may be one."""
        if self.header is None:
            return 2 if self.columns == (0, 1) else None
        names = [_plain(name) for name in self.header]
        return next(
            (i for i, name in enumerate(names) if "weight" in name or name == "value"), None
        )


def find_layout(sample: list[Row], comment: list[str] | None, hints: Hints) -> Layout:
    """`comment` holds the fields of the comment above the first row, which may name the columns."""
    width = usual_width(sample)
    wanted = _wanted_columns(hints.columns)
    if wanted and isinstance(wanted[0], str):
        return _layout_by_name(sample, comment, [str(name) for name in wanted])
    chosen = (int(wanted[0]), int(wanted[1])) if wanted else None
    if hints.header is False:
        return Layout(0, chosen or (0, 1), settled=True)
    ends = named_ends(comment) if comment and len(comment) == width and not hints.header else None
    if ends and named_ends(sample[0].fields) != ends:
        return Layout(0, chosen or ends, comment, settled=True)
    for index, row in enumerate(sample[:TITLE_ROWS]):
        if (ends := named_ends(row.fields)) and _are_titles(sample[:index], sample[index:]):
            return _under(sample, index, chosen, ends)
    first = _after_titles(sample, width)
    if hints.header or _is_header(sample[first], sample[first + 1 :]):
        return _under(sample, first, chosen, None)
    return Layout(first, chosen or (0, 1))


def usual_width(sample: Sequence[Row]) -> int:
    """The commonest number of fields; in a tie, the later rows'."""
    widths = Counter(len(row.fields) for row in reversed(sample) if len(row.fields) > 1)
    return widths.most_common(1)[0][0] if widths else 1


def named_ends(fields: list[str]) -> tuple[int, int] | None:
    """The columns whose names say that they are the source and the target."""
    names = [_plain(field) for field in fields]
    for pair in _ENDS:
        for affix in ("", "(?:id|nodeid)", f"(?:{_AFFIX}){{0,2}}"):
            patterns = [f"(?:{_AFFIX})?(?:{words}){affix}" for words in pair]
            found = [[i for i, n in enumerate(names) if re.fullmatch(p, n)] for p in patterns]
            if all(found):
                return found[0][0], found[1][0]
    return None


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name[:100].lower())


def _wanted_columns(columns: Sequence[str | int] | str | None) -> list[str] | list[int]:
    if columns is None:
        return []
    given = columns.split(",") if isinstance(columns, str) else columns
    words = [str(column).strip() for column in given]
    if len(words) != 2 or words[0] == words[1] or "0" in words:
        raise InputError(f"columns must be two names, or two positions from 1, not {columns!r}")
    return [int(word) - 1 for word in words] if all(map(str.isdecimal, words)) else words


def _layout_by_name(sample: list[Row], comment: list[str] | None, wanted: list[str]) -> Layout:
    for index, fields in enumerate([comment or [], *(row.fields for row in sample[:TITLE_ROWS])]):
        names = [field.casefold() for field in fields]
        if all(name.casefold() in names for name in wanted):
            ends = names.index(wanted[0].casefold()), names.index(wanted[1].casefold())
            return _under(sample, index - 1, None, ends) if index else Layout(0, ends, fields, True)
    raise InputError(
        f"no header has the columns {wanted[0]!r} and {wanted[1]!r}; "
        f"line {sample[0].line} has {_listed(sample[0].fields)}"
    )


def _values(rows: Sequence[Row]) -> set[str]:
    return {field for row in rows for field in row.fields}


def _are_titles(rows: Sequence[Row], below: Sequence[Row]) -> bool:
    later = _values(below) - {""}
    return not any(
        later.intersection(row.fields[:2]) or all(map(is_number, row.fields[:2])) for row in rows
    )


def _after_titles(sample: list[Row], width: int) -> int:
    """Skip leading rows that are prose: they share nothing with the table, not even its shape."""
    first = 0
    while first < min(TITLE_ROWS, len(sample) - 1):
        row, below = sample[first], sample[first + 1 :]
        misfit = len(row.fields) == 1 or (
            len(row.fields) > width and start_with_numbers(below[-3:])
        )
        above_header = len(below) > 1 and _is_header(below[0], below[1:])
        if not ((misfit or above_header) and _are_titles([row], below)):
            break
        first += 1
    return first


def _is_datum(word: str) -> bool:
    return is_number(word) or re.fullmatch(r"\d[\d\-/.:T Z+]*", word) is not None


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row without the usual names for the ends is a header all the same."""
    if not below or len(row.fields) < 2:
        return False
    if not row.fields[0] and len(row.fields) > 2 and all(other.fields[0] for other in below):
        return True  # the unnamed index column of pandas and R
    later = _values(below)
    if later.intersection(row.fields[:2]) or any(map(is_number, row.fields[:2])):
        return False
    for i, name in enumerate(row.fields):
        column = [other.fields[i] for other in below if i < len(other.fields) and other.fields[i]]
        is_missing = name.lower() in ("", "na", "nan", "null", "none", "-", "?")
        if column and not is_missing and not _is_datum(name) and all(map(_is_datum, column)):
            return True
    names = [_plain(field) for field in row.fields]
    if (pair := _numbered_pair(names)) is not None:
        stem = re.escape(names[pair[0]][:-1])
        return not any(re.fullmatch(rf"{stem}(?:\d+|[a-z])", _plain(value)) for value in later)
    if names[:2] in (["u", "v"], ["i", "j"]):
        return all(len(value) != 1 for value in later)
    return all(_PEOPLE.fullmatch(name) for name in names[:2])


def _numbered_pair(names: list[str]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or user_a and user_b."""
    places = {name: i for i, name in enumerate(names)}
    for i, name in enumerate(names):
        for one, two in ("01", "12", "ab"):
            stem = name[:-1]
            is_pair = stem and not stem.isdigit() and name.endswith(one) and stem + two in places
            if is_pair and (one != "a" or _PEOPLE.fullmatch(stem) or len(names) > 2):
                return i, places[stem + two]
    return None


def _under(
    sample: list[Row], index: int, chosen: tuple[int, int] | None, ends: tuple[int, int] | None
) -> Layout:
    """The layout below the header at `index`."""
    row, below = sample[index], sample[index + 1 :]
    header, settled = row.fields, bool(chosen or ends)
    wider = all(len(other.fields) == len(header) + 1 for other in below)
    if below and wider and [r.fields[0] for r in below] == [str(i + 1) for i in range(len(below))]:
        header = ["", *header]  # R names no column for its row numbers
        ends = ends and (ends[0] + 1, ends[1] + 1)
    names = [_plain(name) for name in header]
    if not (columns := chosen or ends or _numbered_pair(names)):
        rest = [i for i, name in enumerate(names) if not _ATTRIBUTES.fullmatch(name)]
        if len(names) == 2 and names not in (["id", "label"], ["id", "name"]):  # a table of nodes
            rest = [0, 1]
        if len(rest) != 2:
            raise InputError(
                f"line {row.line}: cannot tell which two of the columns {_listed(row.fields)} hold "
                "the ends of an edge; set the option columns"
            )
        columns = rest[0], rest[1]
    return Layout(index + 1, columns, header, settled)


def _listed(fields: list[str]) -> str:
    return ", ".join(repr(field[:30]) for field in fields[:8]) + (
        ", ..." if len(fields) > 8 else ""
    )
