"""Attack against defence, one panel for each graph."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simframe.campaign.summary import RATE
from simframe.report.lines import Line
from simframe.report.style import grid, grouped, short

_ACROSS = 3


def draw(lines: list[Line]) -> Figure:
    graphs = grouped(lines, lambda line: line.label("graph"))
    attacks = list(grouped(lines, lambda line: line.label("attack")))
    defences = list(grouped(lines, lambda line: line.label("defence")))
    slanted = max(map(len, attacks)) > 11
    size = (
        max(1.8, (0.7 if slanted else 0.9) * len(attacks)),
        0.3 * len(defences) + 0.9 + slanted * 0.6,
    )
    margin = 1.1 + 0.07 * max(len(short(defence)) for defence in defences), 0.2
    figure, panels = grid(len(graphs), _ACROSS, size, margin)
    for place, (axes, (graph, own)) in enumerate(zip(panels, graphs.items())):
        rates = np.full((len(defences), len(attacks)), np.nan)
        for line in own:
            cell = defences.index(line.label("defence")), attacks.index(line.label("attack"))
            rates[cell] = np.nan if line[RATE] is None else line[RATE]
            _annotate(axes, line, cell)
        mesh = axes.pcolormesh(
            rates, cmap="OrRd", vmin=0, vmax=1, edgecolors="white", linewidth=1.5
        )
        axes.set_title(short(graph, 30))
        axes.set_facecolor("#e8e8e8")
        turn = {"rotation": 30, "ha": "right", "rotation_mode": "anchor"} if slanted else {}
        axes.set_xticks(np.arange(len(attacks)) + 0.5, map(short, attacks), **turn)  # type: ignore[arg-type]
        axes.set_yticks(np.arange(len(defences)) + 0.5, map(short, defences))
        axes.tick_params(length=0, labelleft=place % _ACROSS == 0)
        axes.spines[:].set_visible(False)
        axes.invert_yaxis()
    bar = figure.colorbar(mesh, ax=panels, label="Re-identification rate", aspect=25, pad=0.03)
    bar.ax.spines[:].set_visible(False)
    return figure


def _annotate(axes: Axes, line: Line, cell: tuple[int, int]) -> None:
    text = "no score" if line[RATE] is None else f"{line[RATE]:.2f}"
    if text == "0.00" and line[RATE]:  # some victims were found, which must not read as none
        text = "<0.01"
    if line["gave_up"]:
        text = f"{line[f'{RATE}_least']:.2f}–{line[f'{RATE}_most']:.2f}"
    axes.text(
        cell[1] + 0.5,
        cell[0] + 0.5,
        text + ("" if line.is_sound else " ✗"),
        ha="center",
        va="center",
        color="white" if (line[RATE] or 0) > 0.65 else "#222222",
    )
