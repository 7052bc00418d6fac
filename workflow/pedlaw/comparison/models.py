"""The models that can replay a scene: pedlaw's, the control `none`, JuPedSim's and the user's.

The settings import this module, so what a run needs is imported only when it is made.
"""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.ranges import SearchRange, ranges_within
from pedlaw.comparison.user_model import (
    UserCode,
    code_in_file,
    code_of_function,
    defaults_in_file,
    parameter_class,
)
from pedlaw.crowd.models import model_names, model_parameters
from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import Checked
from pedlaw.support.workers import call_apart

if TYPE_CHECKING:
    from pedlaw.comparison.plan import ReplayPlan
    from pedlaw.comparison.replay import ReplayRun

Model = str | os.PathLike[str] | Callable[..., Any]  # a name, a Python file, or a function
Parameters = Mapping[str, Any] | None


@dataclass(frozen=True)
class ReplayModel(ABC):
    """A model as `resolve_model` gives it. `name` is what the user called it."""

    name: str
    #: It needs a worker even on one core. One for many replays loads it only once.
    runs_apart: ClassVar[bool] = False

    @property
    @abstractmethod
    def parameters(self) -> type[Checked]:
        """The class of the model's defaults and limits. Raises unless the model can be run."""

    @property
    def files(self) -> list[Path]:
        """The user's files of code, which are inputs of whatever the model gives."""
        return []

    @property
    def version(self) -> str | None:
        """That of the other package that runs the model, if there is one."""
        return None

    def checked(self, given: Parameters = None) -> dict[str, Any]:
        """Return all of the parameters, with those `given` in place of the defaults."""
        return self.parameters.check(dict(given or {}), source=f"model {self.name}").model_dump()

    def ranges(self, fit: Sequence[str], start: Mapping[str, Any]) -> dict[str, SearchRange]:
        """Return the range of each `NAME` or `NAME=LOW:HIGH`, within the model's limits."""
        return ranges_within(self.parameters, self.name, fit, start)

    @abstractmethod
    def replay(self, plan: "ReplayPlan", given: Parameters = None, **options: Any) -> "ReplayRun":
        """Return the model's trajectories for the plan. Raises SimulationError if the run fails.

        The options are `fps`, `seed` and `progress`. A user's model keeps its own frame rate.
        """


class BuiltInModel(ReplayModel):
    @property
    def parameters(self) -> type[Checked]:
        return model_parameters(self.name)

    def replay(self, plan: "ReplayPlan", given: Parameters = None, **options: Any) -> "ReplayRun":
        from pedlaw.comparison.replay import replay_as_scenario
        from pedlaw.crowd.simulation import simulate

        return replay_as_scenario(simulate, plan, self.name, self.checked(given), **options)


class _Control(BuiltInModel):
    def ranges(self, fit: Sequence[str], start: Mapping[str, Any]) -> dict[str, SearchRange]:
        raise PedlawError(f"the model {self.name} has nothing to fit: nobody in it reacts")


class JuPedSimModel(ReplayModel):
    @property
    def parameters(self) -> type[Checked]:
        return jupedsim_models.parameter_class(self.name)

    @property
    def version(self) -> str | None:
        return jupedsim_models.installed_version()

    def replay(self, plan: "ReplayPlan", given: Parameters = None, **options: Any) -> "ReplayRun":
        from pedlaw.comparison.jupedsim_run import run_jupedsim
        from pedlaw.comparison.replay import replay_as_scenario

        return replay_as_scenario(run_jupedsim, plan, self.name, self.checked(given), **options)


@dataclass(frozen=True)
class ModelFunction(ReplayModel):
    """A function, which on one core runs in its caller's process, as a debugger needs."""

    code: UserCode

    @property
    def parameters(self) -> type[Checked]:
        return parameter_class(self.code.checked_defaults())

    def replay(self, plan: "ReplayPlan", given: Parameters = None, **options: Any) -> "ReplayRun":
        from pedlaw.comparison.replay import replay_as_task

        return replay_as_task(self.code, plan, self.checked(given), options.get("seed", 0))


class ModelFile(ReplayModel):
    """A Python file, which is run only in workers, once its parameters or a replay are wanted."""

    runs_apart = True

    @property
    def files(self) -> list[Path]:
        return [Path(self.name)]

    @cached_property
    def _source(self) -> tuple[str, Path, bytes]:  # kept, so that every worker runs the same code
        try:
            return self.name, Path(self.name).resolve(), Path(self.name).read_bytes()
        except OSError as error:
            raise PedlawError(f"{self.name}: {error.strerror}") from None

    @property
    def parameters(self) -> type[Checked]:
        return parameter_class(defaults_in_file(*self._source))

    def replay(self, plan: "ReplayPlan", given: Parameters = None, **options: Any) -> "ReplayRun":
        from pedlaw.comparison.replay import replay_as_task

        source, values, seed = self._source, self.checked(given), options.get("seed", 0)
        return call_apart(lambda: replay_as_task(code_in_file(*source), plan, values, seed))


CONTROL = _Control("none")


def named_models() -> dict[str, ReplayModel]:
    """Return every model that goes by a name alone."""
    models = [
        *map(BuiltInModel, model_names()),
        CONTROL,
        *map(JuPedSimModel, jupedsim_models.MODELS),
    ]
    return {model.name: model for model in models}


def resolve_model(model: Model) -> ReplayModel:
    """Return the model that a name, a Python file or a function stands for. No code is run."""
    if callable(model):
        code = code_of_function(model)
        return ModelFunction(code.name, code)
    name = os.fspath(model) if isinstance(model, os.PathLike) else str(model)
    if name.lower().endswith(".py"):
        return ModelFile(name)
    if name not in (known := named_models()):
        raise PedlawError(f"unknown model {name!r} (known: {', '.join(known)}, or a .py file)")
    return known[name]
