"""The parameters of the heuristic model."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from pedlaw.crowd.engine.model_interface import (
    Mass,
    ModelParameters,
    Range,
    Seconds,
    TimeStep,
)

MASS_PER_RADIUS = 320.0  # kg/m


class Parameters(ModelParameters):
    time_step: TimeStep = 0.01
    decision_interval: TimeStep = 0.05
    sensing_range: Range = 10.0  # d_max
    half_angle: float = Field(90.0, gt=0, le=180)  # degrees
    angle_step: float = Field(3.0, ge=0.1, le=45)  # degrees
    relaxation_time: Seconds = 0.5
    stiffness: float = Field(5000.0, ge=0, le=1e8)  # N/m
    min_mass: Mass = 60.0
    max_mass: Mass = 100.0

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.min_mass > self.max_mass:
            raise ValueError("min_mass is larger than max_mass")
        return self

    def draw_bodies(self, count: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        mass = rng.uniform(self.min_mass, self.max_mass, count)
        return mass / MASS_PER_RADIUS, mass
