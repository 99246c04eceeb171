"""Writing files so that nothing is lost, and cells so that text stays text."""

import contextlib
import os
import re
import secrets
from collections.abc import Iterator
from pathlib import Path

from simframe.errors import InputError

_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r\n])")


@contextlib.contextmanager
def staged(path: Path, content: bytes, *, private: bool = False) -> Iterator[None]:
    """Write `content` beside `path`, and move it there if the block succeeds."""
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        descriptor = os.open(
            partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666
        )
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        yield
        partial.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_atomically(path: Path, content: bytes | str) -> None:
    """Leave at `path` either all of `content`, or what was there before."""
    with staged(path, content.encode(errors="replace") if isinstance(content, str) else content):
        pass


def defused(cell: str) -> str:
    """`cell`, behind an apostrophe if a spreadsheet would run it as a formula."""
    return "'" + cell if _FORMULA.match(cell) else cell


def restored(cell: str) -> str:
    """The inverse of `defused`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
