"""The settings under `benchmark`, and the user's own models under `model_files`."""

import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.benchmark_scenes import SCENES, TEST, TRAINING
from pedlaw.pipeline.settings.simulations import Fittable
from pedlaw.support.validation import Checked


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
    scenes: list[str] | None = None
    jupedsim: list[str] = Field(["jupedsim.warp_driver"])
    fit: dict[Fittable, list[str]] = Field({})
    evaluations: int = Field(108, ge=1)
    earlier_trials: dict[Fittable, Annotated[int, Field(ge=0)]] = Field({})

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
        names = SCENES if self.scenes is None else self.scenes
        for name in sorted({*names} - {*SCENES}):
            raise ValueError(f"scenes: the benchmark has no scene called {name}")
        for split in [TEST, TRAINING] if self.fit else [TEST]:
            if not any(SCENES[name].split == split for name in names):
                raise ValueError(f"scenes: needs a {split} scene")
        return self
