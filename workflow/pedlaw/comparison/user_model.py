"""A user's own model: a Python file, or a function, `run(task, parameters, seed)`."""

import math
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import create_model

from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import Checked


class UserCode(NamedTuple):
    """A model's function, its `PARAMETERS`, and the file whose line numbers an error gives."""

    name: str
    function: Callable[..., Any]
    defaults: Any
    file: str | None

    def parameters(self) -> type[Checked]:
        """Return the class of the model's parameters, in which a whole number stays whole."""
        source = f"{self.name}: PARAMETERS"
        if not isinstance(self.defaults, Mapping):
            raise PedlawError(f"{source} must be a dict of names and numbers")
        fields: dict[str, Any] = {}
        for key, value in self.defaults.items():
            if not str(key).isidentifier() or key.startswith("_") or hasattr(Checked, key):
                raise PedlawError(f"{source}: {key!r} cannot be the name of a parameter")
            if not isinstance(value, Real) or not math.isfinite(value):
                raise PedlawError(f"{source}: {key} must be a number, not {value!r:.40}")
            fields[key] = (
                (int, int(value)) if isinstance(value, Integral) else (float, float(value))
            )
        return create_model("Parameters", __base__=Checked, **fields)


def code_of_function(function: Callable[..., Any]) -> UserCode:
    """Return a function with its own `PARAMETERS`, or else those of its module."""
    name = getattr(function, "__name__", type(function).__name__)
    of_module = getattr(function, "__globals__", {}).get("PARAMETERS", {})
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    return UserCode(name, function, getattr(function, "PARAMETERS", of_module), file)


@cache
def code_in_file(name: str, path: Path, source: bytes) -> UserCode:
    """Return the model in a Python file, which is run again only if it has changed."""
    module = types.ModuleType(f"pedlaw_model_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look a module up by its name
    if str(path.parent) not in sys.path:  # the file may import its neighbours
        sys.path.append(str(path.parent))
    with errors_in_one_line(name, str(path)):
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    if not callable(function := getattr(module, "run", None)):
        raise PedlawError(f"{name}: has no function run(task, parameters, seed)")
    return UserCode(name, function, getattr(module, "PARAMETERS", {}), str(path))


@contextmanager
def errors_in_one_line(name: str, file: str | None, context: str = "") -> Iterator[None]:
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
