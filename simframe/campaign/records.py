"""One job's record on disk.

Trials are saved in files that are written once and never changed. A kill loses only the last few
seconds, and two processes that run the same job cannot harm each other.
"""

import json
import os
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from simframe.errors import InputError
from simframe.files import write_atomically
from simframe.trial import Row

FORMAT = 1


def write_json(path: Path, content: dict[str, Any]) -> None:
    """Write one file of a campaign, with the format version."""
    write_atomically(path, json.dumps({"format": FORMAT, **content}) + "\n")


def read_json(path: Path, *keys: str) -> dict[str, Any]:
    """Read one file of a campaign, which must have `keys`."""
    try:
        content: dict[str, Any] = json.loads(path.read_bytes())
        if content["format"] > FORMAT:
            raise InputError(f"{path} has format {content['format']}, which needs a newer simframe")
        return {key: content[key] for key in keys}
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged; delete it and run the campaign again") from None


@dataclass(frozen=True)
class Record:
    """The folder of one job."""

    folder: Path

    @staticmethod
    def of(campaign: Path, key: str) -> "Record":
        return Record(campaign / "jobs" / key)

    def create(self, description: dict[str, Any]) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot create {self.folder}: {error.strerror}") from None
        if not (self.folder / "job.json").exists():
            write_json(self.folder / "job.json", description)

    def description(self) -> dict[str, Any]:
        keys = "columns", "changed", "graph_sha256", "plugins", "versions"
        return read_json(self.folder / "job.json", *keys)

    def append(self, rows: list[Row], warnings: list[str]) -> None:
        path = self.folder / f"trials-{time.time_ns()}-{os.getpid()}.json"
        write_json(path, {"trials": rows, "warnings": warnings})

    def trials(self, wanted: int) -> tuple[list[Row], list[str]]:
        """The rows of the first `wanted` trials in order, and the warnings that they raised."""
        rows: dict[int, Row] = {}
        warnings: dict[str, None] = {}
        for path in sorted(self.folder.glob("trials-*.json")):
            part = read_json(path, "trials", "warnings")
            warnings |= dict.fromkeys(part["warnings"])
            for row in part["trials"]:
                # An error stands only until the trial has been run again.
                if row["trial"] < wanted and rows.get(row["trial"], _FAILED)["status"] == "error":
                    rows[row["trial"]] = row
        return [rows[number] for number in sorted(rows)], list(warnings)

    def finished(self, wanted: int) -> set[int]:
        """The numbers of the trials that need not be run again."""
        return {row["trial"] for row in self.trials(wanted)[0] if row["status"] != "error"}


_FAILED = {"status": "error"}
