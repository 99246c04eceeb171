"""A campaign's folder: the list of its jobs, and reading them all back."""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from simframe.campaign.job import Job
from simframe.campaign.records import Record, read_json, write_json
from simframe.errors import InputError
from simframe.simulation import trials_table
from simframe.trial import Row

if TYPE_CHECKING:
    import pandas as pd

_MANIFEST = "campaign.json"


@dataclass(frozen=True)
class JobResult:
    """What the record of one job holds."""

    description: dict[str, Any]
    wanted: int
    rows: list[Row]
    warnings: list[str]

    @property
    def columns(self) -> Row:
        columns: Row = self.description["columns"]
        return columns

    @property
    def errors(self) -> list[Row]:
        return [row["error"] for row in self.rows if row["status"] == "error"]


@dataclass(frozen=True)
class Campaign:
    """The jobs of the last command that was run in a folder."""

    folder: Path
    command: str
    jobs: list[JobResult]
    warnings: list[str]

    def trials(self) -> pd.DataFrame:
        """One row for each trial."""
        return trials_table(
            (job.columns, ({k: v for k, v in row.items() if k != "error"} for row in job.rows))
            for job in self.jobs
        )


def begin(out: Path, command: str, jobs: Mapping[str, Job], warnings: list[str]) -> None:
    """Make `jobs` the campaign in `out`. Records of earlier commands stay, for when they return."""
    manifest = out / _MANIFEST
    if not manifest.exists():
        for name in ("trials.csv", "summary.csv", "report.html"):
            if (out / name).exists() and not (out / "jobs").is_dir():
                raise InputError(f"{out} holds a {name} but no campaign; choose another out")
    elif left := {job["key"] for job in read_json(manifest, "jobs")["jobs"]} - set(jobs):
        logging.getLogger("simframe").info(
            "%d earlier job(s) in this folder differ in graph, options or code. Their records are "
            "kept, but left out of the tables.",
            len(left),
        )
    for key, job in jobs.items():
        Record.of(out, key).create(job.description())
    listed = [{"key": key, "trials": job.trials} for key, job in jobs.items()]
    write_json(manifest, {"command": command, "jobs": listed, "warnings": warnings})


def open_campaign(folder: Path) -> Campaign:
    """Read a campaign, finished or not."""
    if not (folder / _MANIFEST).is_file():
        cause = f"it has no {_MANIFEST}" if folder.is_dir() else "there is no such folder"
        raise InputError(f"{folder} is not a campaign: {cause}")
    manifest = read_json(folder / _MANIFEST, "command", "jobs", "warnings")
    jobs = []
    for job in manifest["jobs"]:
        record, wanted = Record.of(folder, job["key"]), job["trials"]
        jobs.append(JobResult(record.description(), wanted, *record.trials(wanted)))
    warnings = dict.fromkeys([*manifest["warnings"], *(w for job in jobs for w in job.warnings)])
    return Campaign(folder, manifest["command"], jobs, list(warnings))


def load_results(directory: str | os.PathLike[str]) -> pd.DataFrame:
    """The trials of a campaign, as in its `trials.csv`, read from the jobs' records."""
    return open_campaign(Path(directory).expanduser()).trials()
