"""`simframe report`, and the end of every campaign."""

import argparse
import sys
from pathlib import Path

from simframe.campaign.folder import open_campaign
from simframe.campaign.summary import summarise
from simframe.cli import console
from simframe.report.lines import lines_of


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "simframe report",
        description="Make a campaign's CSV files, figures and report.html again from its records. "
        "The campaign may be unfinished.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="the campaign's folder")
    conclude(parser.parse_args(arguments).folder.expanduser().absolute())
    return 0


def conclude(folder: Path) -> int:
    """Write and print all that is known of a campaign. Return the exit status that it deserves."""
    from simframe.report.page import write_page
    from simframe.report.tables import closing_table, write_tables

    campaign = open_campaign(folder)
    lines = lines_of(summarise(campaign))
    write_tables(campaign, lines)
    write_page(campaign, lines)
    shown = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    if any(line["trials"] > line["errors"] for line in lines):
        print(f"{closing_table(lines)}\n\nA low rate shows only that these attacks failed.")
        print(f"Report: {shown / 'report.html'}", flush=True)

    for warning in campaign.warnings:
        console.warn(warning)
    for line in lines:
        for alert in line.alerts():
            (console.warn if line.is_sound else console.error)(f"{line.title}: {alert}")
    errors = [error for job in campaign.jobs for error in job.errors]
    crashed = any(not error["bad_input"] for error in errors)
    if crashed:
        print(
            f"The tracebacks are in {shown / 'report.html'} and {shown / 'jobs'}.", file=sys.stderr
        )
    if crashed or any(x["guarantee_failed"] or (x["not_run"] and not x["errors"]) for x in lines):
        return 1
    return 2 if errors else 0
