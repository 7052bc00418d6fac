"""Runs a plan with any model: one of pedlaw's, the control `none`, or one of JuPedSim's."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import yaml

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.jupedsim_run import run_jupedsim
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.crowd.models import model_names, model_parameters
from pedlaw.crowd.simulation import simulate
from pedlaw.support.errors import PedlawError, SimulationError
from pedlaw.support.files import PathLike, plain, write_text
from pedlaw.support.validation import Checked
from pedlaw.trajectories.table import Trajectories

CONTROL = "none"


@dataclass(frozen=True, eq=False, kw_only=True)
class ReplayRun(Trajectories):
    """A model's trajectories on the recording's clock, with the recording's ids."""

    model: str
    parameters: dict[str, float]
    agent_steps: int
    stepping_seconds: float
    remaining: int


def parameters_of(model: str) -> type[Checked]:
    """Return the class of a model's defaults and limits. Raises unless the model can be run."""
    if model in jupedsim_models.MODELS:
        return jupedsim_models.parameter_class(model)
    if model not in (known := [*model_names(), CONTROL]):
        known += jupedsim_models.MODELS
        raise PedlawError(f"unknown model {model!r} (known: {', '.join(known)})")
    return model_parameters(model)


def checked_parameters(model: str, given: Mapping[str, Any] | None) -> dict[str, Any]:
    """Return all of a model's parameters, with those `given` in place of the defaults."""
    return parameters_of(model).check(dict(given or {}), source=f"model {model}").model_dump()


def write_parameters(model: str, values: dict[str, Any], path: PathLike) -> None:
    """Write the file that `--parameters` takes."""
    write_text(yaml.safe_dump({"model": model, "parameters": plain(values)}, sort_keys=False), path)


def run_replay(
    plan: ReplayPlan,
    model: str,
    parameters: Mapping[str, Any] | None = None,
    *,
    fps: float,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
) -> ReplayRun:
    """Return a model's trajectories for the plan. Raises SimulationError if the run fails."""
    values = checked_parameters(model, parameters)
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
