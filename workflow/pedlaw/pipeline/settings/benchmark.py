"""The settings under `benchmark`, and the user's own models under `model_files`."""

import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.benchmark_scenes import (
    DEFAULT_SUITE,
    NAME,
    TEST,
    TRAINING,
    Suite,
    load_suite,
)
from pedlaw.pipeline.settings.simulations import Fittable
from pedlaw.support.validation import Checked

# For a settings file from before the benchmark.
FITS = {
    "powerlaw": "k=0.2:4 tau0=1:6 exponent=1:3 radius=0.15:0.3 relaxation_time=0.25:1.5 "
    "max_acceleration=1:25",
    "helbing": "strength=100:3000 decay_length=0.05:0.4 friction=2000:300000 "
    "relaxation_time=0.25:1.2 min_radius=0.12:0.26 max_radius=0.2:0.36",
    "moussaid": "relaxation_time=0.35:1.1 half_angle=45:110 sensing_range=2:12 "
    "stiffness=1000:10000 min_mass=40:80 max_mass=55:110",
    "least_effort": "horizon=0.5:6 wall_horizon=0.2:2 planning_time=0.2:2 sensing_range=1.5:6 "
    "radius=0.15:0.3 max_speed=1.2:2.6",
    "headway": "time_gap=0.5:0.9 radius=0.15:0.2",
}


def _is_a_model_file(path: str) -> str:
    if not re.fullmatch(r"[\w.-]+\.py", Path(path).name):  # it becomes a wildcard and a key
        raise ValueError(f"{path}: name it with letters, digits, - and _, and the ending .py")
    if not Path(path).is_file():
        raise ValueError(f"{path}: no such file")
    return path


ModelFile = Annotated[str, AfterValidator(_is_a_model_file)]


class BenchmarkSettings(Checked):
    """Which models the target `benchmark` scores and fits, and at what size."""

    seeds: int = Field(3, ge=1, le=1000)
    suites: list[str] = Field([DEFAULT_SUITE], min_length=1)
    scenes: list[str] | None = None
    jupedsim: list[str] = Field(list(jupedsim_models.MODELS))
    fit: dict[Fittable, list[str]] = Field({name: text.split() for name, text in FITS.items()})
    evaluations: int = Field(108, ge=1)
    earlier_trials: dict[Fittable, Annotated[int, Field(ge=0)]] = Field({"headway": 94})

    def load_suites(self) -> dict[str, Suite]:
        """Return each suite by the part of a path that sets its results apart, if any."""
        suites: dict[str, Suite] = {}
        for given in self.suites:
            suite = load_suite(given)
            folder = "" if given == DEFAULT_SUITE else f"suites/{suite.name}/"
            if not re.fullmatch(NAME, suite.name) or suite.name in [
                s.name for s in suites.values()
            ]:
                raise ValueError(f"suites: {given}: needs a name of its own, of letters and digits")
            suites[folder] = suite
        return suites

    def scenes_of(self, suite: Suite, split: str) -> list[str]:
        return [name for name in suite.names(split) if self.scenes is None or name in self.scenes]

    def evaluations_left(self, model: str) -> int:
        return max(1, self.evaluations - self.earlier_trials.get(model, 0))

    @field_validator("jupedsim")
    @classmethod
    def _are_jupedsims(cls, names: list[str]) -> list[str]:
        for name in sorted({*names} - {*jupedsim_models.MODELS}):
            raise ValueError(f"no model is called {name} ({', '.join(jupedsim_models.MODELS)})")
        return names

    @model_validator(mode="after")
    def _has_scenes_for_all(self) -> Self:
        suites = self.load_suites().values()
        for name in sorted({*(self.scenes or ())}.difference(*(s.scenes for s in suites))):
            raise ValueError(f"scenes: the benchmark has no scene called {name}")
        for suite in suites:
            for split in [TEST, TRAINING] if self.fit and suite.names(TRAINING) else [TEST]:
                if not self.scenes_of(suite, split):
                    raise ValueError(f"scenes: needs a {split} scene of the suite {suite.name}")
        return self
