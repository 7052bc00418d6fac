"""The parameters of the headway model."""

from pydantic import Field

from pedlaw.crowd.engine.model_interface import EqualBodies, Radius, Range, Seconds, TimeStep


class Parameters(EqualBodies):
    time_step: TimeStep = 0.05
    sensing_range: Range = 5.0
    radius: Radius = 0.175
    time_gap: Seconds = 0.66
    relaxation_time: Seconds = 0.52
    k: float = Field(1.5, ge=0, le=1000)
    tau0: Seconds = 3.0
    meeting_speed: float = Field(1.5, ge=0, le=10)  # m/s
    max_avoidance: float = Field(1.8, gt=0, le=100)  # m/s²
    space_strength: float = Field(2.1, ge=0, le=100)  # m/s²
    space_range: float = Field(0.14, ge=0.02, le=1)  # m
    rear_weight: float = Field(0.63, ge=0, le=1)
