"""Runs a plan with any model: one of pedlaw's, the control `none`, JuPedSim's or the user's own."""

import math
import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.jupedsim_run import run_jupedsim
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.user_model import UserModel, from_file, from_function, is_model_file
from pedlaw.crowd.models import model_names, model_parameters
from pedlaw.crowd.simulation import simulate
from pedlaw.support.errors import PedlawError, SimulationError
from pedlaw.support.files import PathLike, plain, write_text
from pedlaw.support.validation import Checked
from pedlaw.trajectories.table import Trajectories

CONTROL = "none"
Model = PathLike | Callable[..., Any]  # a name, a Python file, or a function


@dataclass(frozen=True, eq=False, kw_only=True)
class ReplayRun(Trajectories):
    """A model's trajectories on the recording's clock, with the recording's ids."""

    model: str
    parameters: dict[str, float]
    agent_steps: int
    stepping_seconds: float
    remaining: int


def load_model(model: Model) -> str:
    """Return a model's name, which for a file or a function carries the code."""
    if callable(model):
        return from_function(model)
    if isinstance(model, UserModel):
        return model
    name = os.fspath(model) if isinstance(model, os.PathLike) else str(model)
    return from_file(name) if is_model_file(name) else name


def model_files(model: Model | None) -> list[Path]:
    """Return the file of a user's model, if it is one, which no output may replace."""
    return [] if callable(model) or not is_model_file(str(model)) else [Path(str(model))]


def parameters_of(model: str) -> type[Checked]:
    """Return the class of a model's defaults and limits. Raises unless the model can be run."""
    if isinstance(model := load_model(model), UserModel):
        return model.parameters
    if model in jupedsim_models.MODELS:
        return jupedsim_models.parameter_class(model)
    if model not in (known := [*model_names(), CONTROL]):
        known += jupedsim_models.MODELS
        raise PedlawError(f"unknown model {model!r} (known: {', '.join(known)}, or a .py file)")
    return model_parameters(model)


def checked_parameters(model: str, given: Mapping[str, Any] | None) -> dict[str, Any]:
    """Return all of a model's parameters, with those `given` in place of the defaults."""
    return parameters_of(model).check(dict(given or {}), source=f"model {model}").model_dump()


def write_parameters(model: str, values: dict[str, Any], path: PathLike) -> None:
    """Write the file that `--parameters` takes."""
    document = {"model": str(model), "parameters": plain(values)}
    write_text(yaml.safe_dump(document, sort_keys=False), path)


def run_replay(
    plan: ReplayPlan,
    model: str,
    parameters: Mapping[str, Any] | None = None,
    *,
    fps: float,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
) -> ReplayRun:
    """Return a model's trajectories for the plan. Raises SimulationError if the run fails.

    A user's model gives them at its own rate, and not at `fps`.
    """
    values = checked_parameters(model, parameters)
    if isinstance(model := load_model(model), UserModel):
        return _run_users_model(plan, model, values, seed)
    first_frame = math.floor(plan.entries["time"].min() * fps + 1e-6)
    run_model: Any = run_jupedsim if model in jupedsim_models.MODELS else simulate
    try:
        scene, ids = plan.scenario(first_frame / fps)
        run = run_model(
            scene, model=model, parameters=values, seed=seed, fps=fps, progress=progress
        )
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
        notes=run.notes,
        model=model,
        parameters=values,
        agent_steps=run.agent_steps,
        stepping_seconds=run.stepping_seconds,
        remaining=run.remaining,
    )


def _run_users_model(
    plan: ReplayPlan, model: UserModel, values: dict[str, Any], seed: int
) -> ReplayRun:
    started = time.perf_counter()
    run = model.run(plan, values, seed)
    last_seen = run.data.groupby("id")["frame"].max()
    at_the_limit = (last_seen + 1) / run.fps >= plan.time_limit
    return ReplayRun(
        data=run.data,
        fps=run.fps,
        name=str(model),
        notes=run.notes,
        model=str(model),
        parameters=values,
        agent_steps=len(run.data),
        stepping_seconds=time.perf_counter() - started,
        remaining=int(at_the_limit.sum()) if plan.geometry else 0,
    )
