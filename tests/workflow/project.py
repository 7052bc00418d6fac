"""A small copy of the study, on simulated recordings, in a folder whose path has a space."""

import hashlib
import json
import os
import re
import shutil
import socket
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import yaml
from snakemake.utils import update_config

import pedlaw
from pedlaw.support.locations import STUDY
from tests.synthetic import independent_walkers, tau_samples_with

SMALL = """
data: {mirror: mirror, sources: sources.yaml, retries: 0}
kinematics: {cutoff: {outdoor: 0.6, bottleneck: 0.6}}
scramble: {count: 4}
figures: {example_scene: street, map_scenes: [street, door]}
simulations:
  {seeds: 2, duration: 3, neck_widths: [1], more_scenarios: [], scrambles: 1,
   corridor: {densities: [0.5, 1], seeds: 2}, time_steps: {halvings: 1}}
replays: {jupedsim: false}
bootstrap: {replicates: 50}
robustness:
  seeds: 2
  matched: {block_seconds: [5, 10], scrambles: 1}
  estimators: {synthetic_repeats: 2, synthetic_exponents: [2]}
  calibration: {crowds: [powerlaw/crossing], seeds: 3, scrambles: 1}
  sensitivity: {radii: [0.2], cutoffs: [0], bin_widths: [], null_blocks: [], body_radii: []}
"""
RECORDINGS = {
    "street": {"file": "street.csv", "group": "outdoor", "flow": "street"},
    "door": {"file": "door.txt", "group": "bottleneck"},
}
OWN_RECORDING = {"ghosts": {"file": "my data/=ghosts.csv", "group": "mine"}}


@dataclass
class Project:
    folder: Path

    @classmethod
    def create(cls, parent):
        project = cls(parent / "my study")
        for name in ("workflow", "resources", "envs", "profiles"):
            shutil.copytree(STUDY / name, project.folder / name)
        shutil.copy(STUDY / "Snakefile", project.folder)
        (project.folder / "my env").symlink_to(sys.prefix)
        config = yaml.safe_load((STUDY / "config.yaml").read_bytes())
        config["recordings"] = RECORDINGS | OWN_RECORDING
        config["further_recordings"] = {}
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
        (mirror / "published").mkdir()
        for group, exponent in (("Outdoor", 2), ("Bottleneck", 3)):
            samples = tau_samples_with(exponent, size=100_000)
            for kind, values in zip(("", "_scrambled"), samples, strict=True):
                np.savetxt(mirror / f"published/{group}_ttc{kind}.csv", values, "%.5f")
        with socket.create_server(("127.0.0.1", 0)) as closed:
            url = f"http://127.0.0.1:{closed.getsockname()[1]}/file"
        pins = {
            path.relative_to(mirror).as_posix(): {
                "url": url,
                "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
            }
            for path in mirror.rglob("*.*")
        }
        (self.folder / "sources.yaml").write_text(yaml.safe_dump({"paper": pins}))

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
