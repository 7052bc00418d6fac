"""The record from which a result can be made again: version, command, options and inputs."""

import inspect
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

from pedlaw.support.digests import sha256_of
from pedlaw.support.files import PathLike, plain

Arguments = ParamSpec("Arguments")
Recorded = TypeVar("Recorded")
NO_EFFECT = ("progress", "cores")  # arguments that change no number
_command: ContextVar[tuple[str, dict[str, Any]] | None] = ContextVar("command", default=None)


def provenance(
    command: str, options: Mapping[str, Any], inputs: Iterable[PathLike]
) -> dict[str, Any]:
    """Return the record. An input that cannot be read twice, such as a pipe, has no checksum."""
    paths = dict.fromkeys(os.fspath(path) for path in inputs)
    return {
        "version": import_module("pedlaw").__version__,
        "command": command,
        "options": _as_values(options),
        "inputs": [{"path": path, "sha256": sha256_of(path)} for path in paths],
    }


@contextmanager
def typed_command(words: Sequence[str], options: dict[str, Any]) -> Iterator[None]:
    """Have the results of this block record a command line, in place of their Python call."""
    token = _command.set((shlex.join(words), options))
    try:
        yield
    finally:
        _command.reset(token)


def recorded(call: Callable[Arguments, Recorded]) -> Callable[Arguments, Recorded]:
    """Return a public call whose result, an `api.result.Result`, has its `provenance`."""
    signature = inspect.signature(call)
    named = [p.name for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]

    @wraps(call)
    def run(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Recorded:
        result: Any = call(*arguments, **keywords)
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        given = {name: v for name, v in keywords.items() if name not in NO_EFFECT}
        passed = {name: v for name, v in bound.arguments.items() if name in named} | given
        words = [
            *map(repr, _as_values(arguments)),
            *(f"{name}={value!r}" for name, value in _as_values(given).items()),
        ]
        command, options = _command.get() or (
            f"pedlaw.{call.__name__}({', '.join(words)})",
            {name: value for name, value in passed.items() if name not in NO_EFFECT},
        )
        inputs = [*result.inputs]
        if isinstance(options.get("parameters"), str | os.PathLike):  # which the command has read
            inputs.append(options["parameters"])
        chosen = result.chosen_options() | {k: v for k, v in passed.items() if v is not None}
        options = {name: chosen.get(name) if v is None else v for name, v in options.items()}
        object.__setattr__(result, "provenance", provenance(command, options, inputs))  # is frozen
        return result

    return run


def _as_values(value: Any) -> Any:
    """Return what JSON can hold of an argument. A table or a function stands as its name."""
    if isinstance(value, Mapping):
        return {str(key): _as_values(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_values(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, str | int | float):
        return plain(value)
    if hasattr(value, "tolist") and value.size <= 9:  # a number, or a homography
        return plain(value)
    return f"<{getattr(value, '__name__', type(value).__name__)}>"
