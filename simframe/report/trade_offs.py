"""Re-identification against what it costs: edits, and each measure of utility."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from simframe.campaign.summary import RATE
from simframe.report.lines import Line
from simframe.report.style import grid, grouped, look, rate_axis, short

# Each column's axis title, and its value when nothing is lost.
UTILITY = {
    "degree_distance": ("Distance between degree distributions", 0),
    "clustering_change": ("Change in clustering", 0),
    "assortativity_change": ("Change in assortativity", 0),
    "path_length_change": ("Change in mean path length", 0),
    "components_change": ("Change in components", 0),
    "community_agreement": ("Agreement of communities", 1),
    "central_overlap": ("Overlap of central users", 1),
}
_RING: dict[str, Any] = {
    "marker": "o",
    "ms": 12,
    "mfc": "none",
    "mec": "#111111",
    "mew": 0.9,
    "ls": "",
}


def best_trade_offs(lines: list[Line], cost: str = "edit_ratio", ideal: float = 0) -> list[Line]:
    """The sound lines that no other beats on both cost and risk. Giving up counts as success."""
    points = [
        (abs(line[cost] - ideal), line[f"{RATE}_most"], line)
        for line in _plottable(lines, cost)
        if line.is_sound and line[RATE] is not None
    ]
    best, lowest = [], math.inf
    for _, risk, line in sorted(points, key=lambda point: point[:2]):
        if risk < lowest:
            best.append(line)
            lowest = risk
    return best


def against_edits(lines: list[Line]) -> Figure | None:
    """One panel for each graph and attack."""
    lines = _plottable(lines, "edit_ratio")
    if not lines:
        return None
    panels = grouped(lines, lambda line: f"{line.label('graph')}\n{line.label('attack')}")
    across = min(4, len(grouped(lines, lambda line: line.label("attack"))))
    across = across if across > 1 else 3
    figure, all_axes = grid(len(panels), across, (3.1, 2.6), _legend_margin(lines))
    largest = max(0.01, *(line["edit_ratio"] for line in lines))
    for place, (axes, own) in enumerate(zip(all_axes, panels.values())):
        axes.set_title("\n".join(short(own[0].label(group), 36) for group in ("graph", "attack")))
        _scatter(axes, own, lines, "edit_ratio", 0)
        rate_axis(axes, place % across == 0)
        axes.set_xscale("symlog", linthresh=0.01, linscale=0.5)
        axes.set_xlim(-0.003, largest * 1.8)
        axes.set_xticks(
            [0, *(10.0**p for p in range(-2, math.floor(math.log10(largest * 1.8)) + 1))]
        )
        axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        if place >= len(panels) - across:
            axes.set_xlabel("Edits, as a share of the edges")
    _legend(figure, lines)
    return figure


def against_utility(lines: list[Line]) -> Figure | None:
    """One panel for each measure, on one graph. Each defence faces its strongest attack."""
    scored = [line for line in lines if line[f"{RATE}_most"] is not None]
    defences = grouped(scored, lambda line: line.label("defence")).values()
    worst = [max(own, key=lambda line: line[f"{RATE}_most"]) for own in defences]
    measures = [name for name in UTILITY if _plottable(worst, name)]
    if not measures:
        return None
    figure, all_axes = grid(len(measures), 4, (2.6, 2.4), _legend_margin(worst))
    figure.suptitle(short(lines[0].label("graph"), 80))
    for place, (axes, name) in enumerate(zip(all_axes, measures)):
        title, ideal = UTILITY[name]
        axes.axvline(ideal, color="#999999", linewidth=0.8, linestyle=":")
        _scatter(axes, _plottable(worst, name), worst, name, ideal)
        rate_axis(axes, place % 4 == 0, "Rate of the strongest attack")
        axes.margins(x=0.1)
        axes.xaxis.set_major_locator(MaxNLocator(4))
        axes.set_xlabel(title)
    _legend(figure, worst)
    return figure


def _plottable(lines: list[Line], cost: str) -> list[Line]:
    return [line for line in lines if None not in (line[f"{RATE}_most"], line[cost])]


def _looks(lines: list[Line]) -> dict[str, dict[str, Any]]:
    """A colour for each defence, and a marker for each of its settings."""
    looks = {}
    for index, own in enumerate(grouped(lines, lambda x: x.pool.columns["defence"]).values()):
        for setting, label in enumerate(grouped(own, lambda line: line.label("defence"))):
            looks[label] = look(setting) | {"color": look(index)["color"]}
    return looks


def _scatter(axes: Axes, lines: list[Line], everyone: list[Line], cost: str, ideal: float) -> None:
    looks = _looks(everyone)
    for line in lines:
        style = looks[line.label("defence")]
        x = [line[cost]] * 2
        if line["gave_up"]:
            span = [line[f"{RATE}_least"], line[f"{RATE}_most"]]
            axes.plot(x, span, color=style["color"], linewidth=6, alpha=0.25, solid_capstyle="butt")
        if line[RATE] is not None:
            span = [line[f"{RATE}_low"], line[f"{RATE}_high"]]
            axes.plot(x, span, color=style["color"], linewidth=1)
            axes.plot(x[0], line[RATE], ms=5.5, **style, mfc=None if line.is_sound else "white")
    for line in best_trade_offs(lines, cost, ideal):
        axes.plot(line[cost], line[RATE], **_RING)


def _legend_margin(lines: list[Line]) -> tuple[float, float]:
    return 1.2 + 0.065 * max(len(short(label)) for label in _looks(lines)), 0.3


def _legend(figure: Figure, lines: list[Line]) -> None:
    looks = _looks(lines)
    handles = [Line2D([], [], ls="", ms=5.5, **style) for style in looks.values()]
    labels = [*map(short, looks), "best trade-off"]
    handles.append(Line2D([], [], **_RING))
    if not all(line.is_sound for line in lines):
        handles.append(Line2D([], [], ls="", marker="o", color="#444444", mfc="white"))
        labels.append("failed guarantee or errors")
    width, height = figure.get_size_inches()
    figure.set_size_inches(width, max(height, 0.2 * len(labels) + 0.4))
    figure.legend(handles, labels, loc="outside right center")
