"""The settings under `simulations` and `models`."""

from typing import Annotated, Any

from pydantic import Field, create_model, field_validator

from pedlaw.crowd.models import model_names
from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.measure.settings import (
    Rising,
    ScrambleCount,
    Seed,
)
from pedlaw.pipeline.settings.model_parameters import parameters_without_kernels
from pedlaw.pipeline.settings.types import Positive
from pedlaw.support.validation import Checked


class Diagram(Checked):
    cell: float = Field(ge=0.05, le=20)
    seconds: Positive
    bin_width: Positive
    fewest_boxes: int = Field(ge=1)


class TimeSteps(Checked):
    halvings: int = Field(default=3, ge=1, le=8)
    tolerance: float = Field(default=0.02, gt=0, lt=1)


class Corridor(Checked):
    densities: list[Annotated[float, Field(ge=0.25, le=3.3)]] = Field(
        default=[0.5, 1, 1.5, 2, 2.5, 3.3], min_length=2
    )
    seeds: int = Field(default=3, ge=2, le=10_000)
    recordings: list[str] = Field(default=["uo-180-180-120", "uo-180-180-180"])


class Simulations(Checked):
    seeds: int = Field(ge=2, le=10_000)
    first_seed: Seed
    fps: float = Field(ge=1, le=1000)
    duration: Positive | None
    neck_widths: list[Annotated[float, Field(ge=1, le=3)]] = Field(min_length=1)
    more_scenarios: list[str]
    bin_width: Annotated[float, Field(ge=0.001, le=0.1)]
    scrambles: ScrambleCount
    fixed_window: Annotated[list[Positive], Rising] = Field(min_length=2, max_length=2)
    diagram: Diagram
    time_steps: TimeSteps = TimeSteps()
    corridor: Corridor = Corridor()

    @field_validator("more_scenarios")
    @classmethod
    def _are_known(cls, names: list[str]) -> list[str]:
        for name in set(names) - set(scenario_names()):
            raise ValueError(f"no scenario is called {name}")
        return names


# One field for each model's file, so that a new model needs no entry here.
_MODEL_FIELDS: dict[str, Any] = {
    name: (parameters_without_kernels(name), Field(default_factory=dict, validate_default=True))
    for name in model_names()
}
Models: Any = create_model("Models", __base__=Checked, **_MODEL_FIELDS)
