"""report.html, which holds everything it shows, and the figures beside it."""

import base64
import re
from collections.abc import Iterator
from importlib import resources
from typing import Any

import jinja2
import matplotlib
from matplotlib.figure import Figure

from simframe.campaign.folder import Campaign
from simframe.campaign.summary import RATE
from simframe.files import write_atomically
from simframe.report import curves, heat_map, style, trade_offs
from simframe.report.lines import Line, cells

_MAX_GRAPHS = 12  # more panels than this cannot be read, and take minutes to draw
_OWN_FIGURES = re.compile(r"(heat_map|trade_offs|utility_\d+|curve_.*)\.(png|pdf)")


def write_page(campaign: Campaign, lines: list[Line]) -> None:
    """Write the page and the folder `figures`."""
    folder = campaign.folder / "figures"
    files: dict[str, bytes] = {}
    sections: dict[str, list[dict[str, Any]]] = {}
    with matplotlib.rc_context(style.RC):
        for section, name, figure in _figures(lines):
            if figure is None:
                continue
            rendered = style.render(figure)
            files |= {f"{name}.{kind}": content for kind, content in rendered.items()}
            png, width = base64.b64encode(rendered["png"]).decode(), figure.get_figwidth()
            sections.setdefault(section, []).append({"name": name, "png": png, "inches": width})
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        write_atomically(folder / name, content)
    for path in folder.iterdir():  # those of an earlier command would pass for this one's
        if _OWN_FIGURES.fullmatch(path.name) and path.name not in files:
            path.unlink()

    source = resources.files(__package__).joinpath("page.html.j2").read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string(source).render(_facts(campaign, lines), figures=sections)
    write_atomically(campaign.folder / "report.html", page)


def _figures(lines: list[Line]) -> Iterator[tuple[str, str, Figure | None]]:
    if all(line[f"{RATE}_most"] is None for line in lines):
        return
    graphs = list(style.grouped(lines, lambda line: line.label("graph")).values())[:_MAX_GRAPHS]
    shown = [line for own in graphs for line in own]
    yield "heat_map", "heat_map", heat_map.draw(shown)
    yield "trade_offs", "trade_offs", trade_offs.against_edits(shown)
    for number, own in enumerate(graphs, 1):
        yield "utility", f"utility_{number}", trade_offs.against_utility(own)
    for key in curves.swept_options(lines):
        own = lines if key.startswith("graph.") else shown
        if key in curves.swept_options(own):
            yield "curves", f"curve_{key.replace('.', '_')}", curves.draw(own, key)


def _facts(campaign: Campaign, lines: list[Line]) -> dict[str, Any]:
    header, *rows = cells(lines)
    panels = style.grouped(lines, lambda line: f"{line.label('graph')}\n{line.label('attack')}")
    best = {id(line) for own in panels.values() for line in trade_offs.best_trade_offs(own)}
    versions: dict[str, str] = {}
    graphs = {}
    for line in lines:
        description = line.pool.jobs[0].description
        versions |= description["versions"]
        versions |= {p["package"]: p["version"] for p in description["plugins"].values()}
        graphs[line.label("graph")] = description["graph_sha256"] or "not loaded"
    alerts = [
        {
            "title": line.title,
            "texts": line.alerts(),
            "severe": not line.is_sound,
            "traceback": next(
                (
                    e["traceback"]
                    for job in line.pool.jobs
                    for e in job.errors
                    if not e["bad_input"]
                ),
                "",
            ),
        }
        for line in lines
        if line.alerts()
    ]
    return {
        "campaign": campaign,
        "trials": sum(line["trials"] for line in lines),
        "not_run": sum(line["not_run"] for line in lines if not line["errors"]),
        "alerts": sorted(alerts, key=lambda alert: not alert["severe"]),
        "scenarios": len(lines),
        "header": header[1:],
        "tables": style.grouped(
            ((row, id(line) in best, bool(line.alerts())) for line, row in zip(lines, rows)),
            lambda entry: entry[0][0],
        ),
        "versions": versions,
        "graphs": graphs,
        "max_graphs": _MAX_GRAPHS,
    }
