"""A user's own model: a Python file, or a function, `run(task, parameters, seed)`."""

import math
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Self

import pandas as pd
import shapely
from pydantic import create_model

from pedlaw.comparison.plan import ReplayPlan
from pedlaw.support.errors import PedlawError, SimulationError
from pedlaw.support.validation import Checked
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.table import Trajectories

COLUMNS = ["id", "time", "x", "y"]


@dataclass(frozen=True, eq=False)
class Task:
    """All that a model is told about a scene, which is what `benchmark --export` writes.

    Attributes:
        name: The scene's name.
        plan: A row for each waypoint of an itinerary or, with walls, for each walker.
        floor: The walkable area in metres, in which walls are thin holes; None without walls.
        time_limit: When the run ends even if people remain, in seconds on the plan's clock.
    """

    name: str
    plan: pd.DataFrame
    floor: shapely.Polygon | None
    time_limit: float


class UserModel(str):
    """A model's name that carries its code, and so goes wherever a built-in model's name does."""

    function: Callable[..., Any]
    parameters: type[Checked]
    file: str | None
    recipe: tuple[Callable[..., Any], tuple[Any, ...]]  # from which a new process makes it again

    @classmethod
    def of(cls, name: str, function: Callable[..., Any], defaults: Any, file: str | None) -> Self:
        model = cls(name)
        model.function, model.file = function, file
        model.parameters = _parameter_class(name, defaults)
        model.recipe = cls.of, (name, function, defaults, file)
        return model

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return self.recipe

    def run(self, plan: ReplayPlan, values: Mapping[str, Any], seed: int) -> Trajectories:
        """Return the model's trajectories, at the rate at which it gave them."""
        scene = plan.recording.name
        task = Task(scene, plan.table().copy(), plan.floor(), plan.time_limit)
        with _running(self, self.file, f" (in the scene {scene})"):
            table = self.function(task, dict(values), seed)
        if not isinstance(table, pd.DataFrame) or not {*COLUMNS} <= {*table.columns}:
            raise PedlawError(f"{self}: run must return a DataFrame with {', '.join(COLUMNS)}")
        try:
            return read_trajectories(table[COLUMNS], unit="m")
        except PedlawError as error:
            raise SimulationError(f"{scene}: what {self} returned is no run: {error}") from None


def is_model_file(model: str) -> bool:
    return model.lower().endswith(".py")


def from_function(function: Callable[..., Any]) -> UserModel:
    """Return a function as a model, with its own `PARAMETERS` or else those of its module."""
    of_module = getattr(function, "__globals__", {}).get("PARAMETERS", {})
    name = getattr(function, "__name__", type(function).__name__)
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    return UserModel.of(name, function, getattr(function, "PARAMETERS", of_module), file)


def from_file(name: str) -> UserModel:
    """Return the model in a Python file, which is run again only if it has changed."""
    try:
        return _loaded(name, Path(name).resolve(), Path(name).read_bytes())
    except OSError as error:
        raise PedlawError(f"{name}: {error.strerror}") from None


@cache
def _loaded(name: str, path: Path, source: bytes) -> UserModel:
    module = types.ModuleType(f"pedlaw_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look a module up by its name
    if str(path.parent) not in sys.path:  # the file may import its neighbours
        sys.path.append(str(path.parent))
    with _running(name, str(path)):
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    if not callable(function := getattr(module, "run", None)):
        raise PedlawError(f"{name}: has no function run(task, parameters, seed)")
    model = UserModel.of(name, function, getattr(module, "PARAMETERS", {}), str(path))
    model.recipe = _loaded, (name, path, source)
    return model


@contextmanager
def _running(name: str, file: str | None, context: str = "") -> Iterator[None]:
    """Turn an exception in the user's code into one line that says where it was raised."""
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the result, which may be JSON
            yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        if isinstance(error, SystemExit) and "pedlaw" in Path(frames[-1].filename).parts[-3:-2]:
            raise  # the command's answer to SIGTERM
        lines = [frame.lineno for frame in frames if frame.filename == file]
        cause = " ".join(str(error).split())
        if isinstance(error, SyntaxError) and error.filename == file:
            lines, cause = [error.lineno], error.msg
        where = f"{name}, line {lines[-1]}" if lines and lines[-1] else name
        what = ": ".join(filter(None, [type(error).__name__, cause[:300]]))
        raise PedlawError(f"{where}: {what}{context}") from error


def _parameter_class(name: str, defaults: Any) -> type[Checked]:
    """Return the class of a model's parameters, in which a whole number stays whole."""
    if not isinstance(defaults, Mapping):
        raise PedlawError(f"{name}: PARAMETERS must be a dict of names and numbers")
    fields: dict[str, Any] = {}
    for key, value in defaults.items():
        if not str(key).isidentifier() or key.startswith("_") or hasattr(Checked, key):
            raise PedlawError(f"{name}: PARAMETERS: {key!r} cannot be the name of a parameter")
        if not isinstance(value, Real) or not math.isfinite(value):
            raise PedlawError(f"{name}: PARAMETERS: {key} must be a number, not {value!r:.40}")
        fields[key] = (int, int(value)) if isinstance(value, Integral) else (float, float(value))
    return create_model("Parameters", __base__=Checked, **fields)
