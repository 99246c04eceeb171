"""From a graph to the bytes of a file, in the format that the name asks for."""

import bz2
import gzip
import lzma
from collections.abc import Callable
from functools import partial
from pathlib import Path

from simframe.errors import InputError
from simframe.formats import edge_list, gml, graphml
from simframe.graph import Graph

_WRITERS: dict[str, Callable[[Graph], str]] = {
    **dict.fromkeys((".txt", ".edges", ".edgelist"), partial(edge_list.write, separator=" ")),
    ".csv": partial(edge_list.write, separator=","),
    ".tsv": partial(edge_list.write, separator="\t"),
    ".graphml": graphml.write,
    ".gml": gml.write,
}
_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def writer_for(path: Path) -> Callable[[Graph], bytes]:
    """The function that renders a graph for `path`. Ask early: an unknown extension is refused."""
    compress = _COMPRESSORS.get(path.suffix.lower())
    suffix = Path(path.stem if compress else path.name).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(
            f"cannot tell the format of {path} from its extension. Use one of "
            f"{', '.join(_WRITERS)}, optionally followed by {', '.join(_COMPRESSORS)}"
        )
    return lambda graph: (compress or bytes)(_WRITERS[suffix](graph).encode())
