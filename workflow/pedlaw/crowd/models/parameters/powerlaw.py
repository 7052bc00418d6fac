"""The parameters of the power law."""

from pydantic import Field

from pedlaw.crowd.engine.model_interface import EqualBodies, Range, Seconds, TimeStep


class Parameters(EqualBodies):
    time_step: TimeStep = 0.005
    sensing_range: Range = 10.0
    k: float = Field(1.5, ge=0, le=1000)
    tau0: Seconds = 3.0
    exponent: float = Field(2.0, gt=0, le=5)
    relaxation_time: Seconds = 0.54
    max_acceleration: float = Field(20.0, gt=0, le=10_000)
