"""What all figures share: their look, their grid of panels, and how they are saved."""

import io
import math
import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure

T = TypeVar("T")

RC: Any = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "text.parse_math": False,  # a $ in a user's label is only a $
    "text.usetex": False,
}
# Okabe and Ito's colours, which stay apart under colour blindness.
_COLOURS = ("#444444", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255")
_MARKERS = "os^DvPXh*"


def look(index: int) -> dict[str, Any]:
    """The colour and marker of a series."""
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def grouped(items: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    """`items` by `key`, in their order."""
    groups: dict[str, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def short(text: str, length: int = 44) -> str:
    """`text` cut in the middle to fit a figure."""
    return text if len(text) <= length else f"{text[: length // 2]}…{text[1 - length // 2 :]}"


def grid(
    panels: int, across: int, size: tuple[float, float], margin: tuple[float, float] = (0.5, 0.6)
) -> tuple[Figure, list[Axes]]:
    """A figure of `panels`, each of `size` inches, with a `margin` for labels and legend."""
    across = min(across, panels)
    down = math.ceil(panels / across)
    inches = max(5.0, across * size[0] + margin[0]), down * size[1] + margin[1]
    figure = Figure(figsize=inches, layout="constrained")
    return figure, [figure.add_subplot(down, across, place + 1) for place in range(panels)]


def rate_axis(axes: Axes, labelled: bool, label: str = "Re-identification rate") -> None:
    """The vertical axis of every plot of risk."""
    axes.set_ylim(-0.05, 1.05)
    axes.grid(True)
    if labelled:
        axes.set_ylabel(label)


def render(figure: Figure) -> dict[str, bytes]:
    """The figure as PNG and PDF."""
    files = {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        for kind, metadata in (("png", {}), ("pdf", {"CreationDate": None})):
            buffer = io.BytesIO()
            dpi = min(200, 8000 / max(figure.get_size_inches()))
            figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata)
            figure.set_layout_engine("none")  # one layout serves both
            files[kind] = buffer.getvalue()
    return files
