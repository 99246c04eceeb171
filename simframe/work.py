"""Long work: refusing what is too much, and showing progress on the rest."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass

from simframe.errors import InputError

MAX_MINUTES = 10.0
MAX_GB = 4.0
# A fixed rate, so that the same request is refused on every machine.
STEPS_PER_MINUTE = 3 * 10**10

_quiet = ContextVar("quiet", default=False)


@dataclass(frozen=True)
class Limits:
    """How much estimated time and memory one piece of work may take."""

    max_minutes: float = MAX_MINUTES
    max_gb: float = MAX_GB

    def __post_init__(self) -> None:
        for name in ("max_minutes", "max_gb"):
            if not getattr(self, name) > 0:
                raise InputError(f"{name} must be above 0, not {getattr(self, name)}")

    def require(self, work: str, *, steps: float = 0, memory: float = 0) -> None:
        """Refuse `work` if it takes too many elementary steps, or bytes of memory."""
        for name, need, unit in (
            ("max_gb", min(memory, 1e300) / 1e9, "GB of memory"),
            ("max_minutes", min(steps, 1e300) / STEPS_PER_MINUTE, "minutes"),
        ):
            if need > getattr(self, name):
                amount = f"{need:,.0f}" if 100 <= need < 1e9 else f"{need:.2g}"
                raise InputError(
                    f"{work} would need about {amount} {unit}, over the limit of "
                    f"{getattr(self, name):g}. Raise the option {name} to run it anyway."
                )


@contextlib.contextmanager
def progress(description: str, total: float) -> Iterator[Callable[[float], object]]:
    """Yield a function that advances a bar on standard error.

    The bar appears only after two seconds, and never inside a trial, which has the campaign's.
    """
    if _quiet.get():
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(
        desc=description,
        total=total,
        delay=2,
        smoothing=0,
        leave=False,
        mininterval=redraw_seconds(),
        bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
    ) as bar:
        yield lambda steps: bar.update(max(0, min(steps, total - bar.n)))


def redraw_seconds() -> float:
    """A log file wants fewer redraws than a terminal."""
    return 0.1 if sys.stderr.isatty() else 5.0


@contextlib.contextmanager
def without_progress() -> Iterator[None]:
    """Silence `progress` within the block."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)
