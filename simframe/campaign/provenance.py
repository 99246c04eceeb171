"""Which code produced a result."""

import functools
import hashlib
import platform
import sys
from importlib import metadata
from pathlib import Path

from simframe.registry import DISTRIBUTION, Plugin

# The packages whose version can change a result.
_PACKAGES = (DISTRIBUTION, "networkx", "numba", "numpy", "pymetis", "scikit-network", "scipy")


@functools.cache
def versions() -> dict[str, str]:
    """The versions of Python, simframe and the libraries that it computes with."""
    python = ".".join(platform.python_version_tuple()[:2])
    return {"python": python} | {name: metadata.version(name) for name in _PACKAGES}


def origin(plugin: Plugin) -> dict[str, str]:
    """A plugin's package and version, and its source: authors edit without raising the version."""
    source = _source_sha256(plugin.cls.__module__.partition(".")[0])
    return {"package": plugin.package, "version": plugin.version, "source_sha256": source}


@functools.cache
def _source_sha256(module: str) -> str:
    digest = hashlib.sha256()
    if name := getattr(sys.modules.get(module), "__file__", None):
        path = Path(name)
        for file in sorted(path.parent.rglob("*.py")) if path.stem == "__init__" else [path]:
            if file.is_file():
                digest.update(file.read_bytes())
    return digest.hexdigest()
