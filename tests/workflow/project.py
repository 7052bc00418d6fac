"""A small copy of the study, on simulated recordings, in a folder whose path has a space."""

import hashlib
import json
import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from snakemake.utils import update_config

import pedlaw
from pedlaw.support.locations import STUDY
from pedlaw.trajectories.table import Trajectories
from tests.comparison.crowds import write_bottleneck_run
from tests.synthetic import independent_walkers, tau_samples_with

# The runs last long enough to have a flow, and the targets outside the default are tiny.
SMALL = """
data: {mirror: mirror, sources: sources.yaml, retries: 0}
kinematics: {cutoff: {outdoor: 0.6, bottleneck: 0.6}}
scramble: {count: 4}
figures: {example_scene: street, map_scenes: [street, door]}
simulations:
  {seeds: 2, duration: 8, neck_widths: [1], more_scenarios: [], scrambles: 1,
   corridor: {densities: [0.5, 2], seeds: 2, recordings: [queue]}, time_steps: {halvings: 1}}
replays: {jupedsim: false}
bootstrap: {replicates: 50}
conditions: {groups: [bottleneck, mine], scrambles: 2}
floors: {scenarios: [my room.yaml], seeds: 2}
verification: {cases: [rimea_1], seeds: 1}
further_recordings: {again: {file: street.csv, flow: two_way}}
other_crowds: {scrambles: 2, known_laws: {people: 100}}
drift: {block_seconds: 4}
lanes: {shift_seconds: 4}
robustness:
  seeds: 2
  matched: {block_seconds: [5, 10], scrambles: 1}
  estimators: {synthetic_repeats: 2, synthetic_exponents: [2]}
  calibration: {crowds: [powerlaw/crossing], seeds: 3, scrambles: 1}
  sensitivity: {radii: [0.2], cutoffs: [0], bin_widths: [], null_blocks: [], body_radii: []}
  camera_errors: {seeds: 1, noises: [0.05], rates: []}
  verdict_errors: {rates: [5], phases: 1, parts: [2]}
  block_bias: {crowds: [moussaid/crossing_streams], seeds: 2, warm_up: 0, block_seconds: [1, 30]}
fitted_models:
  fit: {powerlaw: [k], helbing: null, moussaid: null, least_effort: null}
  scenes: [ghosts]
  evaluations: 6
  recovery: {scenes: [ghosts], truths: {paper: null, strong: null, pair: null}}
benchmark:
  seeds: 2
  scenes: [b180, b250]
  jupedsim: []
  fit: {powerlaw: [radius], helbing: null, moussaid: null, least_effort: null, headway: null}
  evaluations: 6
"""
RECORDINGS = {
    "street": {"file": "street.csv", "group": "outdoor", "flow": "street"},
    "door": {"file": "door.txt", "group": "bottleneck", "source": "door"},
    "ghosts": {"file": "my data/=ghosts.csv", "group": "mine", "labels": "parties.txt"},
    "queue": {"file": "queue.csv"},
}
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


@dataclass
class Project:
    folder: Path

    @classmethod
    def create(cls, parent):
        project = cls(parent / "my study")
        for name in ("workflow", "resources", "envs", "profiles"):
            shutil.copytree(STUDY / name, project.folder / name)
        shutil.copy(STUDY / "Snakefile", project.folder)
        profile = project.folder / "profiles/default/config.yaml"
        profile.write_text(
            profile.read_text().replace("300/3s", "100/1s")
        )  # a run ends a span later
        (project.folder / "my env").symlink_to(sys.prefix)
        config = yaml.safe_load((STUDY / "config.yaml").read_bytes())
        config["recordings"] = RECORDINGS
        config["further_recordings"] = {}
        config["other_recordings"] = {"ghosts": {"file": "my data/=ghosts.csv", "source": "ghosts"}}
        config["robustness"]["necks"] = {"widths": {"door": 2.5}, "line": [[2, -2], [2, 2]]}
        update_config(config, yaml.safe_load(SMALL))
        (project.folder / "config.yaml").write_text(yaml.safe_dump(config))
        project._write_data()
        return project

    def _write_data(self):
        mirror = self.folder / "mirror"
        pedlaw.write_trajectories(pedlaw.simulate("hallway", duration=20), mirror / "street.csv")
        door = pedlaw.simulate("bottleneck", model="helbing")
        pedlaw.write_trajectories(door, mirror / "door.txt")
        pedlaw.write_trajectories(independent_walkers(), self.folder / "my data/=ghosts.csv")
        pedlaw.write_trajectories(queue(), self.folder / "queue.csv")
        (self.folder / "parties.txt").write_text(
            "\n".join(f"{n} {n + 1}" for n in range(0, 600, 2))
        )
        (self.folder / "my room.yaml").write_text(ROOM)
        for name in ("b180", "b250"):
            write_bottleneck_run(self.folder / f"juelich/{name}.txt")
        (mirror / "published").mkdir()
        for group, exponent in (("Outdoor", 2), ("Bottleneck", 3)):
            samples = tau_samples_with(exponent, size=100_000)
            for kind, values in zip(("", "_scrambled"), samples, strict=True):
                np.savetxt(mirror / f"published/{group}_ttc{kind}.csv", values, "%.5f")
        with socket.create_server(("127.0.0.1", 0)) as closed:
            self.list_sources(mirror, closed.getsockname()[1])

    def list_sources(self, folder, port):
        """Pin each file in `folder` to its checksum, and to a URL on this port of loopback."""
        files = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*.*"))}
        pins = {
            name: {
                "url": f"http://127.0.0.1:{port}/{name}",
                "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
            }
            for name, path in files.items()
        }
        (self.folder / "sources.yaml").write_text(yaml.safe_dump({"paper": pins}))

    def copy_inputs(self, parent):
        """Return the same study in another folder, with nothing built."""
        built = shutil.ignore_patterns("results", "logs", ".snakemake")
        return Project(shutil.copytree(self.folder, parent / "my study", True, built))

    @contextmanager
    def restored_afterwards(self, backup):
        """Let a trial change the study where it lies, as Snakemake remembers whole paths."""
        shutil.copytree(self.folder, backup, symlinks=True)
        try:
            yield self
        finally:
            shutil.rmtree(self.folder)
            backup.rename(self.folder)

    def start(self, *arguments, **options):
        environment = os.environ | {
            "PEDLAW_DATA": "",
            "PEDLAW_OFFLINE": "",
            "no_proxy": "127.0.0.1",
        }
        return subprocess.Popen(
            [
                self.folder / "my env" / Path(sys.executable).relative_to(sys.prefix),
                "-m",
                "snakemake",
                *arguments,
            ],
            cwd=self.folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run(self, *arguments, succeeds=True):
        with self.start(*arguments) as process:
            output = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, output[-6000:]
        return output

    def rules_to_rerun(self, *arguments):
        output = self.run("--dry-run", "--cores", "1", *arguments)
        return set(re.findall(r"(?m)^ *(?:local)?rule (\w+):", output))

    def times(self):
        results = self.folder / "results"
        files = filter(Path.is_file, results.rglob("*"))
        return {path.relative_to(results).as_posix(): path.stat().st_mtime_ns for path in files}

    def numbers(self):
        return json.loads((self.folder / "results/numbers.json").read_bytes())
