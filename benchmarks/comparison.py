"""Replaying, comparing and calibrating on the UCY scenes, and what the replays add to the study."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import pedlaw
from benchmarks.tools import Row, at_most, mirror, whole_process
from pedlaw.comparison.jupedsim_models import installed_version
from pedlaw.crowd.models import model_names

UCY = ("zara01", "zara02", "students03")
MODELS = (*model_names(), "none")


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scene in UCY:
            source = mirror() / "ucy" / scene
            people = pedlaw.read_trajectories(
                source / "annotation.vsp", homography=source / "H.txt", fps=25
            )
            pedlaw.write_trajectories(people, folder / f"{scene}.parquet")
        for model in MODELS:
            run = pedlaw.replay(people, model=model)
            run.save(folder / f"{model}.parquet")
            if model == "powerlaw":
                details = f"{run.agent_steps / 1e6:.1f} million agent-steps"
                work = "Stepping a replay of students003, power law"
                yield at_most(2, work, run.stepping_seconds, "s", details)
        pedlaw.compare(people, run)  # compiles

        students, replays = f"{UCY[-1]}.parquet", [f"{model}.parquet" for model in MODELS]
        command = ["replay", students, "--out", "again.parquet"]
        yield from _command("The whole command that replays it", None, command, folder)
        command = ["compare", students, *replays]
        yield from _command("Comparing students003 with five replays", 20, command, folder)
        command = ["calibrate", *(f"{scene}.parquet" for scene in UCY), "--fit", "k,exponent"]
        work = "Calibrating two parameters on the three UCY scenes, two cores"
        yield from _command(work, 180, [*command, "--cores", "2"], folder, processes=3)
        yield from _study(folder)


def _command(
    work: str, limit: float | None, arguments: list[str], folder: Path, processes: int = 1
) -> Iterator[Row]:
    seconds, peak = whole_process(["-m", "pedlaw", *arguments], cwd=folder)
    details = "with start-up, reading and writing"
    yield at_most(limit, work, seconds, "s", details) if limit else Row(work, seconds, "s")
    details = f"the largest of {processes} processes, which share most" * (processes > 1)
    yield at_most(1, f"Memory of `pedlaw {arguments[0]}`", peak, "GB", details)


def _study(folder: Path) -> Iterator[Row]:
    """The recordings are parsed first, since the rest of the study needs that too."""
    options = {"cwd": folder, "env": os.environ | {"PEDLAW_DATA": str(mirror())}}
    study = ["-m", "pedlaw", "study", "replays", "--cores", "2"]
    whole_process([*study, "--until", "parse"], **options)
    seconds, _ = whole_process([*study, "--config", "replays={jupedsim: false}"], **options)
    yield at_most(60, "What `replays` adds to the study, two cores", seconds, "s", "six models")
    if version := installed_version():
        more, _ = whole_process(study, **options)
        yield Row("Adding JuPedSim's four models", more, "s", details=f"JuPedSim {version}")
    jobs = pd.concat(pd.read_csv(path, sep="\t") for path in folder.glob("logs/**/*.tsv"))
    peak = pd.to_numeric(jobs["max_rss"], errors="coerce").max() * 2**20 / 1e9
    yield at_most(1, "Memory of the largest job of `replays`", peak, "GB", "")
