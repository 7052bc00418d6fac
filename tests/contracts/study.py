"""The small study, with its scripts run in this process, and only when a test needs them."""

import copy
import gc
import json
import os
import runpy
import shutil
import sys
from contextlib import chdir
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
import yaml

import pedlaw
from pedlaw.trajectories.table import Trajectories
from tests.comparison.crowds import write_bottleneck_run
from tests.workflow.jobs import plan

# One worker builds the study, and the others need not build it again.
SHARES_THE_STUDY = [pytest.mark.slow, pytest.mark.xdist_group("contracts")]

TARGETS = ["all", "floors", "verdict_errors", "fitted_models", "benchmark"]
TARGETS += ["block_bias", "all_ratios"]
# The runs last long enough to have a flow, and the targets outside the default are tiny.
SETTINGS = """
recordings: {queue: {file: queue.csv}}
simulations: {duration: 8, corridor: {densities: [0.5, 2], recordings: [queue]}}
floors: {scenarios: [my room.yaml], seeds: 2}
further_recordings: {again: {file: street.csv, flow: two_way}}
drift: {block_seconds: 4}
lanes: {shift_seconds: 4}
robustness:
  verdict_errors: {rates: [5], phases: 1, parts: [2]}
  block_bias: {crowds: [moussaid/crossing_streams], seeds: 2, warm_up: 0, block_seconds: [1, 30]}
fitted_models:
  fit: {powerlaw: [k], helbing: null, moussaid: null, least_effort: null}
  scenes: [ghosts]
  evaluations: 6
  recovery: {scenes: [street], truths: {paper: null, strong: null, pair: null}}
benchmark:
  seeds: 2
  scenes: [b180, b250]
  jupedsim: []
  fit: {powerlaw: [radius], helbing: null, moussaid: null, least_effort: null, headway: null}
  evaluations: 6
"""
ROOM = """
duration: 8
floor: POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0))
groups: [{name: all, positions: [[3, 4]], speed: 1, exits: [[[2, 0], [4, 0]]]}]
"""
QUEUE_SPEED, QUEUE_INFLOW = 0.8, 2  # m/s, and people a second


def queue(people=80, fps=10):
    """People who follow each other along y at one speed, in three files."""
    person, age = np.divmod(np.arange(people * 15 * fps), 15 * fps)
    data = {
        "id": person,
        "frame": person * fps // QUEUE_INFLOW + age,
        "x": 0.6 * (person % 3),
        "y": QUEUE_SPEED * age / fps - 5.96,
    }
    return Trajectories(data=pd.DataFrame(data), fps=fps)


class Study:
    def __init__(self, folder):
        self.folder, self.finished = folder, set()
        pedlaw.write_trajectories(queue(), folder / "queue.csv")
        (folder / "my room.yaml").write_text(ROOM)
        for name in ("b180", "b250"):
            write_bottleneck_run(folder / f"juelich/{name}.txt")
        self.jobs = plan(folder, *TARGETS, config=yaml.safe_load(SETTINGS))
        self.makers = {path: job for job in self.jobs for path in job.output}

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
    missing = [path for path in job.output if not (folder / path).exists()]
    assert not missing, f"{job.rule} did not write {missing}"
