"""What is drawn for each person of a group: a preferred speed, and a time to wait."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from pedlaw.support.validation import Checked

Time = Annotated[float, Field(ge=0, le=1e9)]


class Speed(Checked):
    """Preferred speeds in m/s: a normal distribution, clipped. One number is everybody's."""

    mean: float = Field(default=1.3, ge=0, le=10)
    sd: float = Field(default=0.3, ge=0, le=10)
    min: float = Field(default=0.5, ge=0, le=10)
    max: float = Field(default=2.2, ge=0, le=10)

    @model_validator(mode="wrap")
    @classmethod
    def _from_number(cls, value: Any, check: Any) -> Any:
        if isinstance(value, int | float):
            value = {"mean": value, "sd": 0, "min": value, "max": value}
        return check(value)

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if not self.min <= self.mean <= self.max:
            raise ValueError(f"mean must lie between min ({self.min:g}) and max ({self.max:g})")
        return self


class Premovement(Checked):
    """Seconds before setting out: uniform from `min` to `max`, or normal and clipped at 0.

    One number is everybody's.
    """

    min: Time | None = None
    max: Time | None = None
    mean: Time | None = None
    sd: Time | None = None

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        if self.min is not None and self.max is not None:
            return rng.uniform(self.min, self.max, count)
        return rng.normal(self.mean or 0, self.sd or 0, count).clip(0)

    @model_validator(mode="wrap")
    @classmethod
    def _from_number(cls, value: Any, check: Any) -> Any:
        if isinstance(value, int | float):
            if not value >= 0:
                raise ValueError(f"must be 0 s or more, not {value:g}")
            value = {"min": value, "max": value}
        return check(value)

    @model_validator(mode="after")
    def _is_one_distribution(self) -> Self:
        if set(self.model_dump(exclude_none=True)) not in ({"min", "max"}, {"mean", "sd"}):
            raise ValueError("give seconds, or min and max, or mean and sd")
        if (self.min or 0) > (self.max or 0):
            raise ValueError("min is larger than max")
        return self
