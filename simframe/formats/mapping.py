"""The mapping file, which links a release's vertices back to the owner's labels."""

import re
from collections.abc import Iterable
from pathlib import Path

from simframe.errors import InputError
from simframe.formats import source
from simframe.formats.parsed import Hints
from simframe.formats.rows import quoted
from simframe.formats.table import open_table

FORMAT = "1"
_HEADER = ["original", "release", "format"]
# A spreadsheet leaves these as they are. It would change 007, 1e5, MAR1, TRUE or =A1.
_SAFE = re.compile(r"0|[1-9][0-9]{0,10}|(?!(?i:true|false)$)[^\W\d_](?:\D*[^\d\s])?")


def write(pairs: Iterable[tuple[str, str]]) -> bytes:
    """One row for each (original, release) pair. The byte-order mark tells Excel it is UTF-8."""
    lines = [",".join(_HEADER), *(f"{_cell(old)},{_cell(new)},{FORMAT}" for old, new in pairs)]
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig")


def _cell(label: str) -> str:
    text = label if _SAFE.fullmatch(label) else "'" + label
    return text if re.fullmatch(r"'?\w+", text) else quoted(text)


def read(path: Path) -> dict[str, str]:
    """The original label of each label in the release."""
    try:
        text, _ = source.decode(source.read_bytes(path), None)
        table = open_table(text, Hints())
        top = table.sample[0]
        if [name.lower() for name in top.fields] != _HEADER:
            raise InputError(f"line {top.line}: expected the header {','.join(_HEADER)}")
        originals: dict[str, str] = {}
        seen: set[str] = set()
        for line, _, fields, _ in list(table.rows_from(top))[1:]:
            if len(fields) != len(_HEADER) or not all(fields):
                raise InputError(f"line {line}: expected an original, a release and a format")
            if fields[2] != FORMAT:
                raise InputError(f"line {line}: format {fields[2]} needs a newer simframe")
            original, release = (cell.removeprefix("'") for cell in fields[:2])
            if original in seen or release in originals:
                raise InputError(f"line {line}: {original!r} or {release!r} is mapped twice")
            originals[release] = original
            seen.add(original)
    except InputError as error:
        raise InputError(f"cannot read the mapping {path}: {error}") from None
    return originals
