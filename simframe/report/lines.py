"""A scenario's summary in words and short labels, shared by the terminal and the page."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from simframe.campaign.summary import RATE, Pooled
from simframe.options import spelt

_NOT_IN_LABELS = ("max_minutes", "max_gb")


@dataclass(frozen=True)
class Line:
    """One scenario. `shown` holds the options that tell it from its neighbours or the defaults."""

    pool: Pooled
    shown: dict[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.pool.figures.get(name)

    def label(self, group: str, without: str = "") -> str:
        """The plugin of `group` with its shown options. Metrics' options go with the graph."""
        words = [self.pool.columns[group]]
        for key, value in self.shown.items():
            owner, _, name = key.partition(".")
            if key == "graph.path" and group == "graph" and words[0] == "file":
                words[0] = value
            elif key != without and owner.replace("metrics", "graph") == group:
                words.append(f"{name}={spelt(value)}")
        return " ".join(words)

    @property
    def title(self) -> str:
        return f"{self.label('attack')} against {self.label('defence')} on {self.label('graph')}"

    @property
    def is_sound(self) -> bool:
        """Whether nothing went wrong that could make the defence look better than it is."""
        return not (self["guarantee_failed"] or self["errors"])

    def rate(self, name: str = RATE) -> str:
        if self[name] is None:
            return "no score" if self["gave_up"] else "-"
        return f"{self[name]:.3f} [{self[f'{name}_low']:.3f}, {self[f'{name}_high']:.3f}]"

    def difference(self) -> str:
        mean, low, high = (self[f"{RATE}_vs_none{end}"] for end in ("", "_low", "_high"))
        return "-" if mean is None else f"{mean:+.3f} [{low:+.3f}, {high:+.3f}]"

    def edits(self) -> str:
        if self["edges_added"] is None or self["edges_removed"] is None:
            return "-"
        ratio = self["edit_ratio"]
        share = "" if ratio is None else " (<0.1%)" if 0 < ratio < 0.001 else f" ({ratio:.1%})"
        means = self["edges_added"], self["edges_removed"]
        added, removed = (f"{mean:.1g}" if mean < 1 else f"{mean:,.0f}" for mean in means)
        return f"+{added} -{removed}{share}"

    def guarantee(self) -> str:
        failed = self["guarantee_failed"]
        return "-" if failed is None else f"FAILED in {failed}" if failed else "held"

    def alerts(self) -> list[str]:
        """All that a reader must know before trusting this line."""
        of = f"of {self['trials']:,} trials"
        alerts = []
        if self["guarantee_failed"]:
            alerts.append(f"the guarantee FAILED in {self['guarantee_failed']:,} {of}")
        if self["errors"]:
            errors = [error for job in self.pool.jobs for error in job.errors]
            messages = "; ".join(list(dict.fromkeys(error["message"] for error in errors))[:3])
            count = f"{self['errors']:,} {of} failed: "
            alerts.append(messages if all(e["bad_input"] for e in errors) else count + messages)
        if self["gave_up"]:
            alert = f"the attack gave up in {self['gave_up']:,} {of}"
            if self[f"{RATE}_most"] is not None:
                span = f"{self[f'{RATE}_least']:.3f} to {self[f'{RATE}_most']:.3f}"
                alert += f", so the rate may be anywhere from {span}"
            alerts.append(alert)
        if self["not_run"] and not self["errors"]:
            alerts.append(f"unfinished: {self['not_run']:,} trials have not been run")
        return alerts


def lines_of(pools: list[Pooled]) -> list[Line]:
    """Label each scenario by the options that any scenario with the same plugin has set."""

    def owner(pool: Pooled, key: str) -> tuple[str, Any]:
        return key, pool.columns.get(key.partition(".")[0])

    changed = {
        owner(pool, key)
        for pool in pools
        for job in pool.jobs
        for key in job.description["changed"]
        if key.rpartition(".")[2] not in _NOT_IN_LABELS
    }
    paths = {str(pool.columns["graph.path"]) for pool in pools if "graph.path" in pool.columns}
    names = {path: PurePath(path).name for path in paths}
    lines = []
    for pool in pools:
        shown = {key: value for key, value in pool.columns.items() if owner(pool, key) in changed}
        if "graph.path" in shown and len(set(names.values())) == len(names):
            shown["graph.path"] = names[str(shown["graph.path"])]
        lines.append(Line(pool, shown))
    return lines


def cells(lines: list[Line]) -> list[list[str]]:
    """The table of results, header first, without the columns that are empty throughout."""
    columns = {
        "graph": [line.label("graph") for line in lines],
        "attack": [line.label("attack") for line in lines],
        "defence": [line.label("defence") for line in lines],
        "trials": [f"{line['trials']:,}" for line in lines],
        "re-identified [95%]": [line.rate() for line in lines],
        "all victims [95%]": [line.rate("success_probability") for line in lines],
        "change from none [95%]": [line.difference() for line in lines],
        "edges changed": [line.edits() for line in lines],
        "guarantee": [line.guarantee() for line in lines],
    }
    kept = [[name, *values] for name, values in columns.items() if set(values) != {"-"}]
    return [list(row) for row in zip(*kept)]
