"""The settings under `replays` and `fitted_models`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated

from pydantic import AfterValidator, Field

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.ranges import ranges_within
from pedlaw.crowd.models import model_names
from pedlaw.measure.settings import Seed
from pedlaw.pipeline.settings.model_parameters import parameters_without_kernels
from pedlaw.pipeline.settings.types import Name, Positive
from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import Checked

STUDY_WALLS = {"b250": "b250", "bo-360-090-090": "bo-360"}
STUDY_FITS = {
    "powerlaw": ["k", "radius"],
    "helbing": ["strength", "decay_length"],
    "moussaid": ["relaxation_time", "half_angle"],
    "least_effort": ["horizon", "radius"],
}
STUDY_TRUTHS = {
    "weak": {"k": 0.5},
    "paper": {"k": 1.5},
    "strong": {"k": 4.5},
    "pair": {"k": 1.5, "exponent": 2.0},
}


@contextmanager
def blaming(setting: str) -> Iterator[None]:
    """Turn the library's refusal into one of the setting."""
    try:
        yield
    except PedlawError as error:
        cause = str(error).removeprefix("--fit").lstrip(": ")
        raise ValueError(f"{setting}: {cause}") from None


def _fittable(model: str) -> str:
    if model not in (known := [*model_names(), *jupedsim_models.MODELS]):
        raise ValueError(f"no model that can be fitted is called {model} ({', '.join(known)})")
    return model


Fittable = Annotated[str, AfterValidator(_fittable)]


def _parameters_of(model: str) -> type[Checked]:
    is_peer = model in jupedsim_models.MODELS
    return (jupedsim_models.parameter_class if is_peer else parameters_without_kernels)(model)


class Replays(Checked):
    """Which recorded scenes the models walk."""

    group: Name = "outdoor"
    walls: dict[Name, str] = STUDY_WALLS
    jupedsim: bool = True
    seed: Seed = 0


class Recovery(Checked):
    """Crowds with known parameters, on which the bias of a fit is measured."""

    model: Fittable = "powerlaw"
    scenes: list[Name] = Field(["zara02", "students003"])
    truths: dict[Name, dict[str, Positive]] = STUDY_TRUTHS


class FittedModels(Checked):
    """What is calibrated, and on which scenes."""

    fit: dict[Fittable, list[str]] = STUDY_FITS
    scenes: list[Name] | None = Field(None, min_length=1)
    evaluations: int | None = Field(None, ge=1)
    recovery: Recovery = Recovery()

    def check_searches(self, models: Mapping[str, Mapping[str, float]]) -> None:
        """Raise a ValueError if a search could not start from the parameters in `models`."""
        # The study's own entries pass: who sets k to 0, where no search starts, may want no fit.
        for model, names in self.fit.items():
            if names != STUDY_FITS.get(model):
                with blaming(f"fitted_models.fit.{model}"):
                    parameters = _parameters_of(model)
                    ranges_within(parameters, model, names, models.get(model) or dict(parameters()))
        model = self.recovery.model
        for case, truth in self.recovery.truths.items():
            if (model, truth) != (Recovery().model, STUDY_TRUTHS.get(case)):
                with blaming(f"fitted_models.recovery.truths.{case}"):
                    parameters = _parameters_of(model)
                    start = models.get(model) or dict(parameters())
                    parameters.check({**start, **truth}, source=f"model {model}")
                    ranges_within(parameters, model, list(truth), start)
