"""The parameters of the least-effort model."""

from pydantic import Field

from pedlaw.crowd.engine.model_interface import EqualBodies, Range, Seconds, TimeStep


class Parameters(EqualBodies):
    time_step: TimeStep = 0.05
    sensing_range: Range = 5.0
    neighbours: int = Field(10, ge=1, le=1000)
    planning_time: Seconds = 0.5  # T
    horizon: Seconds = 2.0
    wall_horizon: Seconds = 0.5
    goal_distance: float = Field(10.0, ge=0.1, le=1000)
    max_speed: float = Field(2.5, gt=0, le=20)
