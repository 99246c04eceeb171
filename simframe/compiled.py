"""Compilation of hot loops, put off until their first call."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, overload

from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


class _Kernel:
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options

    def _sources(self) -> set[str]:
        """The files of this kernel and of all that it calls."""
        code, names = self._function.__code__, self._function.__globals__
        called = [names.get(name) for name in code.co_names]
        inner = [k._sources() for k in called if isinstance(k, _Kernel) and k is not self]
        return {code.co_filename}.union(*inner)

    @functools.cached_property
    def _dispatcher(self) -> Any:
        import numba

        try:
            # numba's cache watches one file only, so name the entry after the callees' too.
            sources = b"".join(Path(name).read_bytes() for name in sorted(self._sources()))
            self._function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:8]
            return numba.njit(cache=True, **self._options)(self._function)
        except (OSError, RuntimeError):  # no source file, or nowhere to keep a cache
            return numba.njit(**self._options)(self._function)

    @property
    def _numba_type_(self) -> Any:
        """Lets one kernel call another."""
        return self._dispatcher._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        return self._dispatcher(*arguments)


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile a function with numba on its first call, and cache the result on disk.

    Unlike `numba.njit`, whose `options` it takes, this costs nothing at import, so a plugin does
    not slow `--help`.
    """
    if function is None:
        return functools.partial(kernel, **options)
    return _Kernel(function, {"nogil": True, "error_model": "numpy", **options})
