"""trials.csv, summary.csv and the closing table."""

from typing import Any

import pandas as pd

from simframe.campaign.folder import Campaign
from simframe.files import defused, write_atomically
from simframe.report.lines import Line, cells
from simframe.simulation import trials_table


def write_tables(campaign: Campaign, lines: list[Line]) -> None:
    """Write both CSV files."""
    summary = trials_table((line.pool.columns, [line.pool.figures]) for line in lines)
    summary = summary.drop(columns=["seed", "trial", "status", "guarantee_held"])
    for name, frame in (("trials.csv", campaign.trials()), ("summary.csv", summary)):
        write_atomically(campaign.folder / name, _as_csv(frame))


def _as_csv(frame: pd.DataFrame) -> str:
    def as_text(value: Any) -> Any:
        return defused(value) if isinstance(value, str) else value

    texts = [name for name in frame if not pd.api.types.is_numeric_dtype(frame[name])]
    frame = frame.assign(**{str(name): frame[name].map(as_text) for name in texts})
    # Only with this line end does the csv module quote both kinds of line break.
    return frame.rename(columns=defused).to_csv(index=False, lineterminator="\r\n")


def closing_table(lines: list[Line]) -> str:
    """A table for each graph, narrow enough for a terminal. `!` marks a line with an alert."""
    header, *rows = cells(lines)
    kept = [i for i, name in enumerate(header) if name not in ("graph", "change from none [95%]")]
    widths = {i: max(len(row[i]) for row in [header, *rows]) for i in kept}

    def render(row: list[str]) -> str:
        return "  ".join(row[i].ljust(widths[i]) for i in kept).rstrip()

    tables: dict[str, list[str]] = {}
    for line, row in zip(lines, rows):
        table = tables.setdefault(row[0], [f"Graph: {row[0]}", render(header)])
        table.append(render(row) + ("  !" if line.alerts() else ""))
    return "\n\n".join("\n".join(table) for table in tables.values())
