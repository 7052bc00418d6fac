"""A user's own model: a Python file, or a function, `run(task, parameters, seed)`."""

import math
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Mapping
from contextlib import chdir, contextmanager, redirect_stdout
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import create_model

from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import Checked
from pedlaw.support.workers import call_apart, foreign_code


class UserCode(NamedTuple):
    """A model's function, its `PARAMETERS`, and the file whose line numbers an error gives.

    `folder` is the current one while it runs, as its file may have changed that on loading.
    """

    name: str
    function: Callable[..., Any]
    defaults: Any
    file: str | None
    folder: str = "."

    def checked_defaults(self) -> dict[str, float]:
        """Return `PARAMETERS` as plain numbers, of which a whole one stays whole."""
        source = f"{self.name}: PARAMETERS"
        if not isinstance(self.defaults, Mapping):
            raise PedlawError(f"{source} must be a dict of names and numbers")
        numbers = {}
        for key, value in self.defaults.items():
            if not str(key).isidentifier() or key.startswith("_") or hasattr(Checked, key):
                raise PedlawError(f"{source}: {key!r} cannot be the name of a parameter")
            if not isinstance(value, Real) or not math.isfinite(value):
                raise PedlawError(f"{source}: {key} must be a number, not {value!r:.40}")
            numbers[key] = int(value) if isinstance(value, Integral) else float(value)
        return numbers


def parameter_class(defaults: Mapping[str, float]) -> type[Checked]:
    fields: dict[str, Any] = {key: (type(value), value) for key, value in defaults.items()}
    return create_model("Parameters", __base__=Checked, **fields)


def code_of_function(function: Callable[..., Any]) -> UserCode:
    """Return a function with its own `PARAMETERS`, or else those of its module."""
    name = getattr(function, "__name__", type(function).__name__)
    of_module = getattr(function, "__globals__", {}).get("PARAMETERS", {})
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    return UserCode(name, function, getattr(function, "PARAMETERS", of_module), file)


@cache
def defaults_in_file(name: str, path: Path, source: bytes) -> dict[str, float]:
    """Return the `PARAMETERS` of a Python file, which is run in a worker to learn them."""
    return call_apart(lambda: code_in_file(name, path, source).checked_defaults())


@cache
def code_in_file(name: str, path: Path, source: bytes) -> UserCode:
    """Return the model in a Python file, which is run again only if it has changed."""
    module = types.ModuleType(f"pedlaw_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look a module up by its name
    if str(path.parent) not in sys.path:  # the file may import its neighbours
        sys.path.append(str(path.parent))
    with running(name, str(path)):
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        folder = str(Path.cwd())
    if not callable(function := getattr(module, "run", None)):
        raise PedlawError(f"{name}: has no function run(task, parameters, seed)")
    return UserCode(name, function, getattr(module, "PARAMETERS", {}), str(path), folder)


@contextmanager
def running(name: str, file: str | None, context: str = "", folder: str = ".") -> Iterator[None]:
    """Run the user's code in `folder`, and turn its exception into one line that says where."""
    try:
        # Standard output is for the result, which may be JSON.
        with foreign_code(name, context), chdir(folder), redirect_stdout(sys.stderr):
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
