"""The parameters of the social force model."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from pedlaw.crowd.engine.model_interface import (
    Mass,
    ModelParameters,
    Radius,
    Range,
    Seconds,
    TimeStep,
)


class Parameters(ModelParameters):
    time_step: TimeStep = 0.002
    sensing_range: Range = 2.5
    strength: float = Field(2000.0, ge=0, le=1e6)  # A, N
    decay_length: float = Field(0.08, ge=0.01, le=10)  # B, m
    stiffness: float = Field(1.2e5, ge=0, le=1e8)  # k, kg/s²
    friction: float = Field(2.4e5, ge=0, le=1e8)  # κ, kg/(m·s)
    mass: Mass = 80.0
    relaxation_time: Seconds = 0.5
    min_radius: Radius = 0.25
    max_radius: Radius = 0.35

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.min_radius > self.max_radius:
            raise ValueError("min_radius is larger than max_radius")
        return self

    def draw_bodies(self, count: int, rng: np.random.Generator) -> tuple[np.ndarray, float]:
        return rng.uniform(self.min_radius, self.max_radius, count), self.mass
