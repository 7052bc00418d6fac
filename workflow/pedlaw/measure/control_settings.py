"""The settings of the two controls that are pedlaw's own: for drift, and for lanes."""

from pydantic import Field

from pedlaw.measure.settings import ScrambleCount, Seconds
from pedlaw.support.validation import Checked


class DriftControl(Checked):
    """When a crowd is steady, and how its local exponent is measured."""

    block_seconds: Seconds = 20.0  # the target `block_bias` chooses this
    most_scrambles: ScrambleCount = 20
    speed_factor: float = Field(1.2, gt=1)


class LaneControl(Checked):
    """How far tracks are shifted in time, and how much of the effect must be lost by that."""

    shift_seconds: float = Field(5.0, ge=0.1, le=1000)
    least_share: float = Field(0.25, ge=0, le=1)
