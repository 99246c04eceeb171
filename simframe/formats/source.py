"""From a path to text: decompression and decoding, for every format."""

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any

from simframe.errors import InputError
from simframe.formats import limits

_STREAMS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = rb"PK(?:\x03\x04|\x05\x06)"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    rb"\x80[\x02-\x05]": "it is a Python pickle, which is never loaded because it can run code",
    rb"\xd0\xcf\x11\xe0": "it is an Excel workbook; save the sheet as CSV",
    rb"(?s).{257}ustar[\0 ]": "it is a tar archive; unpack it and name the graph file",
}


def read_bytes(path: Path) -> bytes:
    """The content of `path`, decompressed as its first bytes say, whatever its name."""
    try:
        with path.open("rb") as file:
            limits.check("bytes", path.stat().st_size, limits.FILE_BYTES)
            content = _drain(file, None) if path.is_fifo() else file.read(path.stat().st_size)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(str(error.strerror).lower()) from None
    size = len(content)
    for _ in range(3):  # archives of compressed files are common; deeper ones are not
        packed = io.BytesIO(content)
        try:
            stream = _unpacked(packed, content[:16])
            if stream is None:
                return content
            with stream:
                content = _drain(stream, packed, size / len(content))
        except InputError:
            raise
        except (
            OSError,
            EOFError,
            ValueError,
            RuntimeError,
            OverflowError,
            *_ARCHIVE_ERRORS,
        ) as error:
            raise InputError(f"the compressed data is cut short or damaged ({error})") from None
    raise InputError("it is compressed more than twice over")


_ARCHIVE_ERRORS = zlib.error, lzma.LZMAError, zipfile.BadZipFile


def _unpacked(packed: IO[bytes], start: bytes) -> IO[bytes] | None:
    for magic, opener in _STREAMS.items():
        if re.match(magic, start):
            stream: IO[bytes] = opener(packed)
            return stream
    if not re.match(_ZIP, start):
        return None
    archive = zipfile.ZipFile(packed)
    if "xl/workbook.xml" in archive.namelist():
        raise InputError("it is an Excel workbook; save the sheet as CSV")
    members = [
        member
        for member in archive.infolist()
        if not re.search(r"^__MACOSX/|(^|/)\.DS_Store$|/$", member.filename)
    ]
    if len(members) != 1:
        raise InputError(f"the zip holds {len(members)} files; unpack it and name the graph file")
    if members[0].flag_bits & 1:
        raise InputError("the zip is encrypted; unpack it and name the graph file")
    if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile expands these methods without a bound, so a bomb could not be stopped.
        raise InputError("the zip uses a method other than deflate; unpack it first")
    return archive.open(members[0])


def _drain(stream: IO[bytes], packed: IO[bytes] | None, on_disk: float = 1) -> bytes:
    """Read to the end. `on_disk` is the share of a byte of `packed` that the user's file holds."""
    content = io.BytesIO()
    while chunk := stream.read(2**20):
        content.write(chunk)
        limits.check("bytes once decompressed", content.tell(), limits.FILE_BYTES)
        if packed and content.tell() > max(
            limits.EXPANSION_FREE_BYTES, limits.EXPANSION * on_disk * packed.tell()
        ):
            raise InputError(
                f"it expands more than {limits.EXPANSION} times, which is over the limit on "
                "decompressed size; if you trust it, decompress it first"
            )
    return content.getvalue()


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and any doubt about its encoding."""
    for magic, cause in _NOT_TEXT.items():
        if re.match(magic, content):
            raise InputError(cause)
    marked = encoding or _marked_encoding(content)
    doubts = []
    try:
        text = content.decode(marked or "utf-8")
    except LookupError:
        raise InputError(f"the encoding '{marked}' is unknown; set the option encoding") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        # Mostly valid UTF-8 is damaged or mixed, and a code page would split its labels in two.
        lenient = content.decode("utf-8", "replace")
        if marked or len(re.findall(r"[^\0-\x7f\ufffd]", lenient)) >= lenient.count("\ufffd"):
            raise InputError(
                f"line {line} is not valid {marked or 'UTF-8'}; mend it, or set the option encoding"
            ) from None
        text, used = content.decode("latin-1"), "Latin-1"
        with contextlib.suppress(UnicodeError):
            text, used = content.decode("cp1252"), "Windows-1252"
        doubts.append(
            f"line {line} is not UTF-8, so the file was read as {used}; "
            "if labels look wrong, set the option encoding"
        )
    if "\0" in text:
        raise InputError("it is binary, not text; if it is text after all, set the option encoding")
    return text.lstrip("\ufeff").rstrip("\x1a"), doubts


def _marked_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 40, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", start)
    # A file that declares UTF-16 in single bytes was saved again by an editor.
    if declared and not re.match(rb"(?i)utf-?(16|32)", declared[1]):
        return declared[1].decode()
    return None
