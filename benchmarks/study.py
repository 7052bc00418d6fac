"""The workflow's time on two cores, from an empty folder, with compiled code cached."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import pedlaw
from benchmarks.tools import Row, at_most, mirror, whole_process
from pedlaw.crowd.models import model_names

# Each run goes on from the one before it, and their times add up.
RUNS = (
    ("The measurement", ["measurements"], 90),
    ("The paper's study", ["measurements", "simulations"], 180),
    ("The default run", [], 360),
)


def measure() -> Iterator[Row]:
    for model in model_names():
        pedlaw.analyze(pedlaw.simulate("crossing", model=model, duration=2), scrambles=1)
    environment = os.environ | {"PEDLAW_DATA": str(mirror())}
    study, seconds = ["-m", "pedlaw", "study", "--cores", "2"], 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name, targets, limit in RUNS:
            command = [*study, *targets, "--config", "replays={jupedsim: false}"]  # as installed
            seconds += whole_process(command, cwd=folder, env=environment)[0]
            jobs = _jobs(Path(folder) / "logs")
            longest = jobs.groupby("rule")["s"].sum().nlargest(6)
            details = f"{len(jobs)} jobs of {jobs['s'].sum():.0f} s in all: " + ", ".join(
                f"{rule} {total:.0f}" for rule, total in longest.items()
            )
            yield at_most(limit, f"{name}, two cores", seconds, "s", details)
        alone = whole_process([*study, "verification"], cwd=folder, env=environment)[0]
    yield at_most(
        round(seconds), "The standard cases, two cores", alone, "s", "against the default"
    )
    peak = jobs["max_rss"].max() * 2**20 / 1e9
    yield at_most(1, "Memory of the largest job", peak, "GB", "by Snakemake's `benchmark:`")


def _jobs(logs: Path) -> pd.DataFrame:
    return pd.concat(
        pd.read_csv(path, sep="\t").assign(rule=Path(path.relative_to(logs).parts[0]).stem)
        for path in logs.rglob("*.tsv")
    )
