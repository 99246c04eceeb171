"""Re-identification over each swept option."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from simframe.campaign.summary import BASELINE, RATE
from simframe.options import spelt
from simframe.report.lines import Line
from simframe.report.style import grid, grouped, look, rate_axis, short

_GROUPS = ("graph", "attack", "defence")


def swept_options(lines: list[Line]) -> list[str]:
    """The options that take several values while all else stays the same."""
    keys = dict.fromkeys(key for line in lines for key in line.shown if key != "graph.path")
    return [key for key in keys if not key.startswith("metrics.") and _curves(lines, key)]


def draw(lines: list[Line], key: str) -> Figure:
    """A curve for each defence, and a panel for each graph and attack."""
    curves = _curves(lines, key)
    points = [line for curve in curves for line in curve]
    values = list(
        dict.fromkeys(line.shown[key] for line in points if not isinstance(line.shown[key], list))
    )
    numeric = len(values) > 1 and all(type(line.shown[key]) in (int, float) for line in points)
    names = list(dict.fromkeys(spelt(line.shown[key]) for line in points))
    panels = grouped(curves, lambda c: f"{c[0].label('graph', key)}\n{c[0].label('attack', key)}")
    series = list(grouped(curves, lambda curve: curve[0].label("defence", key)))
    attacks = len(grouped(points, lambda line: line.label("attack", key)))
    across = min(attacks, 4) if attacks > 1 else 3
    margin = 1.2 + 0.065 * max(len(short(name)) for name in series), 0.3
    figure, all_axes = grid(len(panels), across, (3.1, 2.5), margin)
    has_baseline = False
    for place, (axes, (title, own)) in enumerate(zip(all_axes, panels.items())):
        axes.set_title("\n".join(short(part, 36) for part in title.split("\n")))
        for curve in own:
            xs = [p.shown[key] if numeric else names.index(spelt(p.shown[key])) for p in curve]
            style = look(1 + series.index(curve[0].label("defence", key)))
            _plot(axes, sorted(zip(xs, curve), key=lambda point: point[0]), style)
        if key.startswith("defence.") and (rate := _baseline(lines, own[0][0])) is not None:
            axes.axhline(rate, color="#444444", linestyle="--", linewidth=0.9)
            has_baseline = True
        if not numeric:
            axes.set_xticks(range(len(names)), [short(name, 14) for name in names])
        elif len(values) <= 8:
            if min(values) > 0 and max(values) / min(values) >= 8:
                axes.set_xscale("log")
                axes.minorticks_off()
            axes.set_xticks(values, [f"{value:g}" for value in values])
        rate_axis(axes, place % across == 0)
        if place >= len(panels) - across:
            axes.set_xlabel(key)
    handles = [Line2D([], [], ms=4.5, **look(1 + index)) for index in range(len(series))]
    handles += [Line2D([], [], color="#444444", linestyle="--", linewidth=0.9)] * has_baseline
    labels = [*map(short, series), BASELINE][: len(handles)]
    figure.legend(handles, labels, loc="outside right center")
    return figure


def _curves(lines: list[Line], key: str) -> list[list[Line]]:
    having = (line for line in lines if key in line.shown and line[RATE] is not None)
    curves = grouped(having, lambda line: "\n".join(line.label(group, key) for group in _GROUPS))
    return [curve for curve in curves.values() if len(curve) > 1]


def _plot(axes: Axes, points: list[tuple[float, Line]], style: dict[str, Any]) -> None:
    xs = [x for x, _ in points]
    low = [min(line[f"{RATE}_low"], line[f"{RATE}_least"]) for _, line in points]
    high = [max(line[f"{RATE}_high"], line[f"{RATE}_most"]) for _, line in points]
    axes.fill_between(xs, low, high, color=style["color"], alpha=0.15, linewidth=0)
    axes.plot(xs, [line[RATE] for _, line in points], ms=4.5, linewidth=1.4, **style)
    for x, line in points:
        if not line.is_sound:
            axes.plot(x, line[RATE], ms=6, mfc="white", **style)


def _baseline(lines: list[Line], like: Line) -> float | None:
    for line in lines:
        alike = all(line.label(group) == like.label(group) for group in ("graph", "attack"))
        if alike and line.pool.columns["defence"] == BASELINE:
            return line[RATE]  # type: ignore[no-any-return]
    return None
