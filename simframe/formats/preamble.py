"""What SNAP and KONECT say of a graph in the comments above its edges."""

import re
from collections.abc import Sequence

import numpy as np

from simframe.formats.parsed import Parsed, numbered, two_mode
from simframe.formats.table import Table


def konect_kind(table: Table) -> str | None:
    """sym, asym or bip; in the last, the two columns number different vertices."""
    found = table.comments and re.match(r"%\s*(a?sym|bip)\b", table.comments[0].comment)
    return found[1] if found else None


def apply_declared_size(table: Table, konect: str | None, parsed: Parsed) -> None:
    """Use the counts in SNAP's and KONECT's comments to notice a cut file or isolated vertices."""
    for row in table.comments:
        snap = re.match(r"#\s*Nodes: (\d{1,30})\s+Edges: (\d{1,30})\b", row.comment)
        sizes = konect and re.fullmatch(r"%\s*(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})", row.comment)
        if snap:
            n, m = len(numbered(int(snap[1]))), int(snap[2])
        elif sizes:
            m, left, right = map(int, sizes.groups())
            labels = two_mode(left, right) if konect == "bip" else numbered(max(left, right))
            n = len(labels)
            if len(parsed.labels) < n:
                _adopt_labels(parsed, labels, konect == "bip")
        else:
            continue
        if n != len(parsed.labels) or m > len(parsed.pairs):
            parsed.doubts.append(
                f"line {row.line} declares {n:,} vertices and {m:,} edges, but the file has "
                f"{len(parsed.labels):,} and {len(parsed.pairs):,}; it may be cut short"
            )


def _adopt_labels(parsed: Parsed, labels: Sequence[str], two_modes: bool) -> None:
    """Move to the declared `labels`, if they include all that the edges use."""
    if two_modes:
        known = {label: v for v, label in enumerate(labels)}
        places = [known.get(label, -1) for label in parsed.labels]
    else:
        places = [int(x) - 1 if re.fullmatch(r"[1-9][0-9]{0,9}", x) else -1 for x in parsed.labels]
    if places and 0 <= min(places) <= max(places) < len(labels):
        parsed.labels, parsed.pairs = labels, np.array(places)[parsed.pairs]
