"""The small study, whose unfinished jobs run in this process, and only when a test needs them.

What is known of its inputs:

- `street` has 300 people who follow the power law, and so anticipate.
- `door` has 150 people who follow the social force through a bottleneck 2.5 m wide.
- `ghosts` walk straight through each other, so g = 1 and there is no power law.
- `queue` has two people a second, all at 0.8 m/s.
- The authors' samples are drawn with E = 1/τ² for Outdoor, and 1/τ³ for Bottleneck.

Each job runs once, and none that Snakemake itself has already run for `tests/workflow`.
"""

import copy
import gc
import json
import os
import runpy
import shutil
import sys
from contextlib import chdir
from unittest.mock import patch

import pandas as pd
import pytest

from tests.workflow.jobs import plan

TARGETS = ["all", "floors", "verdict_errors", "fitted_models", "benchmark"]
TARGETS += ["block_bias", "camera_errors", "all_ratios", "verification", "conditions"]
TARGETS += ["results/figures/other_crowds.png"]  # by its name, it would change the scorecard too


class Study:
    def __init__(self, folder):
        self.folder = folder
        self.jobs = plan(folder, *TARGETS)
        self.makers = {path: job for job in self.jobs for path in job.output}
        # A run of one target leaves a numbers.json too, but with that target's numbers alone.
        is_whole = (folder / "results/report.html").exists()
        built = (job for job in self.jobs if not _missing_outputs(job, folder))
        self.finished = {job for job in built if is_whole or job.rule != "numbers"}

    def job(self, script, **which):
        """Run and return the first job of `folder/name` that has this `rule` or these wildcards."""
        for job in self.jobs:
            facts = {"rule": job.rule, **dict(job.wildcards.items())}
            if job.script and job.script.match(f"{script}.py") and which.items() <= facts.items():
                return self.finish(job)
        pytest.fail(f"no rule runs {script}.py with {which}")

    def path(self, name):
        """Return the whole path of a file of the study, which is built first if a rule makes it."""
        if str(name) in self.makers:
            self.finish(self.makers[str(name)])
        return self.folder / name

    def read(self, name):
        """Return a file's table or numbers."""
        path = self.path(name)
        if path.suffix == ".json":
            return json.loads(path.read_bytes())
        return pd.read_csv(path) if path.suffix == ".csv" else pd.read_parquet(path)

    def with_table(self, name, table, folder):
        """Return a copy in `folder` with this table in place of a file, and what read it undone."""
        self.path(name)
        other, stale = copy.copy(self), {str(name)}
        other.folder = shutil.copytree(self.folder, folder, symlinks=True)
        other.finished = set(self.finished)
        table.to_parquet(other.folder / name)
        for job in self.jobs:
            if stale.intersection(job.input):
                stale.update(job.output)
                other.finished.discard(job)
        return other

    def finish(self, job):
        if job not in self.finished:
            for name in job.input:
                self.path(name)
            run_script(job, self.folder)
            self.finished.add(job)
        return job


def run_script(job, folder):
    for path in (*job.output, *job.log):
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
    thresholds = gc.get_threshold()
    try:
        with (
            chdir(folder),
            patch.dict(os.environ, PEDLAW_DATA="", no_proxy="127.0.0.1"),
            patch.object(sys, "path", [*sys.path, str(job.script.parents[1])]),
        ):
            runpy.run_path(str(job.script), {"snakemake": job}, "__main__")
    finally:  # a script tunes the garbage collector for a process of its own
        gc.unfreeze()
        gc.set_threshold(*thresholds)
    missing = _missing_outputs(job, folder)
    assert not missing, f"{job.rule} did not write {missing}"


def _missing_outputs(job, folder):
    return [path for path in job.output if not (folder / path).exists()]
