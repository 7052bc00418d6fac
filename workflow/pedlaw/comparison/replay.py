"""Runs a plan: as a scenario for pedlaw's engine or JuPedSim, or as a task for the user's code."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import yaml

from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.task import Task
from pedlaw.comparison.user_model import UserCode, running
from pedlaw.support.errors import PedlawError, SimulationError
from pedlaw.support.files import PathLike, plain, write_text
from pedlaw.support.notes import code_of
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.wording import without_options

COLUMNS = ["id", "time", "x", "y"]


@dataclass(frozen=True, eq=False, kw_only=True)
class ReplayRun(Trajectories):
    """A model's trajectories on the recording's clock, with the recording's ids."""

    model: str
    parameters: dict[str, float]
    agent_steps: int
    stepping_seconds: float
    remaining: int


def write_parameters(model: str, values: dict[str, Any], path: PathLike) -> None:
    """Write the file that `--parameters` takes."""
    document = {"model": model, "parameters": plain(values)}
    write_text(yaml.safe_dump(document, sort_keys=False), path)


def replay_as_scenario(
    simulate: Callable[..., Any],
    plan: ReplayPlan,
    model: str,
    values: dict[str, Any],
    *,
    fps: float,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
) -> ReplayRun:
    """Return what `simulate` makes of the plan, with the recording's ids and clock."""
    first_frame = math.floor(plan.entries["time"].min() * fps + 1e-6)
    try:
        scene, ids = plan.scenario(first_frame / fps)
        run = simulate(scene, model=model, parameters=values, seed=seed, fps=fps, progress=progress)
    except PedlawError as error:  # not only instability: bodies may be too wide for a door
        raise SimulationError(str(error)) from None
    person, frame = ids[run.data["id"].to_numpy()], run.data["frame"].to_numpy() + first_frame
    data = run.data.assign(id=person, frame=frame).iloc[np.lexsort((frame, person))]
    if "scene" in (recorded := plan.recording.data):
        data = data.assign(scene=data["id"].map(recorded.groupby("id")["scene"].first()))
    return ReplayRun(
        data=data.reset_index(drop=True),
        fps=fps,
        name=model,
        # The recording sets the time limit here, and no option does.
        notes=tuple(without_options(n) if code_of(n) == "time_limit" else n for n in run.notes),
        model=model,
        parameters=values,
        agent_steps=run.agent_steps,
        stepping_seconds=run.stepping_seconds,
        remaining=run.remaining,
    )


def replay_as_task(
    code: UserCode, plan: ReplayPlan, values: dict[str, Any], seed: int
) -> ReplayRun:
    """Return the trajectories that the user's function gives, at the rate at which it gave them."""
    started, scene, model = time.perf_counter(), plan.recording.name, code.name
    task = Task.of(plan)
    with running(model, code.file, f" (in the scene {scene})", code.folder):
        table = code.function(task, dict(values), seed)
    if not isinstance(table, pd.DataFrame) or not {*COLUMNS} <= {*table.columns}:
        raise PedlawError(f"{model}: run must return a DataFrame with {', '.join(COLUMNS)}")
    try:
        run = read_trajectories(table[COLUMNS], unit="m")
    except PedlawError as error:
        cause = without_options(str(error))
        raise SimulationError(f"{scene}: what {model} returned is no run: {cause}") from None
    last_seen = run.data.groupby("id")["frame"].max()
    at_the_limit = (last_seen + 1) / run.fps >= plan.time_limit
    return ReplayRun(
        data=run.data,
        fps=run.fps,
        name=model,
        notes=tuple(map(without_options, run.notes)),
        model=model,
        parameters=values,
        agent_steps=len(run.data),
        stepping_seconds=time.perf_counter() - started,
        remaining=int(at_the_limit.sum()) if plan.geometry else 0,
    )
