"""What a model gives the engine.

A model is a module in `pedlaw.crowd.models` with a class `Parameters` and a kernel

    accelerate(people, walls, cells, first, last, parameters)

which sets `ax` and `ay` of the people in cells `first` to `last - 1`, and writes to nobody
else. It leaves out neighbours behind a wall, with `engine.sight`.

A costly choice can go in a second kernel, `decide`, with the same arguments: it runs once
in each `parameters.decision_interval`, and leaves its result in `chosen_vx` and `chosen_vy`.
"""

from typing import Annotated, Any, Protocol

import numpy as np
from pydantic import Field

from pedlaw.support.validation import Checked

TimeStep = Annotated[float, Field(ge=1e-5, le=0.5)]  # s
Seconds = Annotated[float, Field(ge=0.01, le=100)]
Range = Annotated[float, Field(ge=2, le=100)]  # m; never less than two radii
Radius = Annotated[float, Field(ge=0.01, le=1)]  # m
Mass = Annotated[float, Field(ge=10, le=300)]  # kg

Record = Any  # one row of a structured array, whose fields a kernel reads as attributes


class ModelParameters(Checked):
    """The base of a model's parameters, which are all numbers.

    The engine lists the people and walls within `sensing_range` as neighbours.
    """

    time_step: TimeStep
    sensing_range: Range

    def draw_bodies(self, count: int, rng: np.random.Generator) -> tuple[Any, Any]:
        """Return the radii in m and the masses in kg, as arrays or single numbers."""
        raise NotImplementedError

    def as_record(self) -> Record:
        values = self.model_dump()
        return np.array([tuple(values.values())], [(name, "f8") for name in values])[0]


class EqualBodies(ModelParameters):
    """The parameters of a model in which everybody has one radius and unit mass."""

    radius: Radius = 0.25

    def draw_bodies(self, count: int, rng: np.random.Generator) -> tuple[float, float]:
        return self.radius, 1.0


class Model(Protocol):
    Parameters: type[ModelParameters]
    accelerate: Any
