"""The settings of the simulations, floors, standard cases, models, replays and fits."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, Field, create_model, field_validator, model_validator

from pedlaw.comparison.models import CONTROL, named_models, resolve_model
from pedlaw.crowd.models import model_names, model_parameters
from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.measure.settings import Rising, ScrambleCount, Seed
from pedlaw.pipeline.settings.measurement import Name, Positive
from pedlaw.support.errors import PedlawError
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


class Floors(Checked):
    """The scenarios whose evacuation the target `floors` reports."""

    scenarios: list[str] = Field(default=["evacuation"])
    model: str = "powerlaw"
    seeds: int = Field(default=10, ge=1, le=10_000)

    @property
    def by_name(self) -> dict[str, str]:
        """Each scenario under the name of its folder of results."""
        return {re.sub(r"[^\w-]", "_", Path(path).stem): path for path in self.scenarios}

    @model_validator(mode="after")
    def _are_known(self) -> Self:
        if self.model not in model_names():
            raise ValueError(f"no model is called {self.model} ({', '.join(model_names())})")
        for name in self.scenarios:
            if not (Path(name).suffix or name in scenario_names()):
                raise ValueError(f"{name} is neither a .yaml file nor a built-in scenario")
        if len(self.by_name) < len(self.scenarios):
            raise ValueError("two scenarios have the same file name, and so the same results")
        return self


StandardCase = Literal[
    "rimea_1", "rimea_5", "rimea_6", "rimea_9", "rimea_12b", "rimea_12d", "imo_8"
]


class Verification(Checked):
    """The standard cases that the target `verification` runs."""

    cases: list[StandardCase] = Field(default=list(get_args(StandardCase)), min_length=1)
    seeds: int = Field(default=3, ge=1, le=10_000)

    @field_validator("cases")
    @classmethod
    def _are_different(cls, cases: list[str]) -> list[str]:
        if len(set(cases)) < len(cases):
            raise ValueError("a case is named twice")
        return cases


# One field for each model's file, so that a new model needs no entry here.
_MODEL_FIELDS: dict[str, Any] = {
    name: (model_parameters(name), Field(default_factory=dict, validate_default=True))
    for name in model_names()
}
Models: Any = create_model("Models", __base__=Checked, **_MODEL_FIELDS)


@contextmanager
def errors_of_setting(setting: str) -> Iterator[None]:
    """Raise any PedlawError again as a validation error that names `setting`."""
    try:
        yield
    except PedlawError as error:
        cause = str(error).removeprefix("--fit").lstrip(": ")
        raise ValueError(f"{setting}: {cause}") from None


def _fittable(model: str) -> str:
    with suppress(PedlawError):
        if resolve_model(model) is not CONTROL:
            return model
    known = ", ".join(name for name in named_models() if name != CONTROL.name)
    raise ValueError(f"no model that can be fitted is called {model} ({known})")


Fittable = Annotated[str, AfterValidator(_fittable)]


def check_fits(setting: str, fits: Mapping[str, list[str]]) -> None:
    """Raise a ValueError if a search could not start from a model's defaults.

    The values under `models` do not count, as a user who sets k to 0 may want no fit at all.
    A model file is not checked, as only a job runs its code.
    """
    for name, searched in fits.items():
        if not (model := resolve_model(name)).files:
            with errors_of_setting(f"{setting}.{name}"):
                model.ranges(searched, model.checked())


class Replays(Checked):
    """Which recorded scenes the models replay."""

    group: Name = "outdoor"
    walls: dict[Name, str] = Field({"b250": "b250", "bo-360-090-090": "bo-360"})
    jupedsim: bool = True
    seed: Seed = 0


class Recovery(Checked):
    """Crowds with known parameters, on which the bias of a fit is measured."""

    model: Fittable = "powerlaw"
    scenes: list[Name] = Field(["zara02", "students003"])
    truths: dict[Name, dict[str, Positive]] = Field(
        {
            "weak": {"k": 0.5},
            "paper": {"k": 1.5},
            "strong": {"k": 4.5},
            "pair": {"k": 1.5, "exponent": 2.0},
        }
    )


class FittedModels(Checked):
    """What is calibrated, and on which scenes."""

    fit: dict[Fittable, list[str]] = Field(
        {
            "powerlaw": ["k", "radius"],
            "helbing": ["strength", "decay_length"],
            "moussaid": ["relaxation_time", "half_angle"],
            "least_effort": ["horizon", "radius"],
        }
    )
    scenes: list[Name] | None = Field(None, min_length=1)
    evaluations: int | None = Field(None, ge=1)
    recovery: Recovery = Recovery()

    def check_searches(self, models: Mapping[str, Mapping[str, float]]) -> None:
        """Raise a ValueError if a fit or a truth is amiss, given the parameters in `models`."""
        check_fits("fitted_models.fit", self.fit)
        model = resolve_model(self.recovery.model)
        for case, truth in () if model.files else self.recovery.truths.items():
            with errors_of_setting(f"fitted_models.recovery.truths.{case}"):
                model.checked({**models.get(model.name, {}), **truth})
                model.ranges(list(truth), model.checked())
