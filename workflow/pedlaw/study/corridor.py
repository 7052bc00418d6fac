"""Speed against density in a one-way corridor, for models and for people alike."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from pedlaw.crowd.models import model_parameters
from pedlaw.crowd.models.parameters.moussaid import MASS_PER_RADIUS
from pedlaw.crowd.simulation import simulate
from pedlaw.study.cases import PAPER_MODELS
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

WIDTH, HALF_LENGTH = 1.8, 4.0  # m; the stretch of the HERMES corridor that has walls
STRETCH_SECONDS = 2.0
# A simulated block has gathered speed by the first time. Its rear passes only after the second.
MEASURED_SECONDS = (4.0, 10.0)
STEADY_SHARE = (0.2, 0.8)  # of a recording's rows; the corridor fills before, and empties after
RADIUS = 0.25  # m, in the paper's models: the larger of their bodies do not fit the densest block
BODIES = {
    **dict.fromkeys(["radius", "min_radius", "max_radius"], RADIUS),
    **dict.fromkeys(["min_mass", "max_mass"], RADIUS * MASS_PER_RADIUS),
}


def edie_stretches(kinematics: Trajectories, axis: str, start: float, end: float) -> pd.DataFrame:
    """Return Edie's `density`, and `speed` along the `axis`, for each whole stretch of time."""
    data = kinematics.data[kinematics.data[axis].abs() < HALF_LENGTH]
    frames = round(STRETCH_SECONDS * kinematics.fps)
    stretch = (data["frame"] - round(start * kinematics.fps)) // frames
    whole = (stretch >= 0) & (stretch < (end - start) // STRETCH_SECONDS)
    velocity = data[f"v{axis}"][whole].groupby(stretch[whole])
    density = velocity.size() / frames / (2 * HALF_LENGTH * WIDTH)
    return pd.DataFrame({"density": density, "speed": velocity.mean().abs()})


def simulated_corridors(
    models: Mapping[str, Mapping[str, float]], densities: Iterable[float], seeds: Iterable[int]
) -> pd.DataFrame:
    """Return `density` and `speed` for each `crowd` (the model), `start` density and `seed`."""
    rows = []
    for model, parameters in models.items():
        known = model_parameters(model).model_fields
        bodies = {name: value for name, value in BODIES.items() if name in known}
        if model not in PAPER_MODELS:  # it keeps any smaller body, which may have been fitted
            bodies = {name: min(size, parameters.get(name, size)) for name, size in bodies.items()}
        for start, seed in pd.MultiIndex.from_product([densities, seeds]):
            run = simulate(
                "corridor",
                model=model,
                seed=seed,
                duration=MEASURED_SECONDS[1],
                parameters={**parameters, **bodies},
                variables={"density": start},
            )
            found = edie_stretches(kinematics_of(run, cutoff=0), "x", *MEASURED_SECONDS)
            means = found["density"].mean(), np.average(found["speed"], weights=found["density"])
            rows.append((model, start, seed, *means))
    return pd.DataFrame(rows, columns=["crowd", "start", "seed", "density", "speed"])


def recorded_corridor(kinematics: Trajectories) -> pd.DataFrame:
    """Return `density` and `speed` by stretch of time in the steady part of a HERMES run."""
    inside = kinematics.data[kinematics.data["y"].abs() < HALF_LENGTH]
    start, end = inside["frame"].quantile(STEADY_SHARE) / kinematics.fps
    return edie_stretches(kinematics, "y", start, end).assign(crowd=kinematics.name)
