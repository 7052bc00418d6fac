"""The record from which a result can be made again: version, command, options and inputs."""

import inspect
import json
import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from pedlaw.support.digests import sha256_of
from pedlaw.support.files import PathLike, plain

Arguments = ParamSpec("Arguments")
Recorded = TypeVar("Recorded")
NO_EFFECT = ("progress", "cores")  # arguments that change no number
_command: ContextVar[tuple[str, dict[str, Any]] | None] = ContextVar("command", default=None)


@dataclass
class Read:
    """What only the readers know: files that they came to use, and how each source was read."""

    files: list[PathLike] = field(default_factory=list)
    options: dict[str, dict[str, Any]] = field(default_factory=dict)  # by option, then by source

    def in_effect(self) -> dict[str, Any]:
        return {name: one_or_each(by_source) for name, by_source in self.options.items()}


_read: ContextVar[Read | None] = ContextVar("read", default=None)


@contextmanager
def watching_reads() -> Iterator[Read]:
    """Yield what `record_inputs` and `record_reading` are told in this block."""
    token = _read.set(read := Read())
    try:
        yield read
    finally:
        _read.reset(token)


def record_inputs(*files: PathLike) -> None:
    if read := _read.get():
        read.files += files


def record_reading(source: str, **options: Any) -> None:
    """Keep the options with which a file was read. Of several attempts, the last counts."""
    if read := _read.get():
        for name, value in options.items():
            read.options.setdefault(name, {})[source] = value


def one_or_each(values: Mapping[str, Any]) -> Any:
    """Return the value that all share, or else all of them by name."""
    first, *others = values.values()
    return first if all(other == first for other in others) else dict(values)


def provenance(
    command: str, options: Mapping[str, Any], inputs: Iterable[PathLike]
) -> dict[str, Any]:
    """Return the record. An input that cannot be read twice, such as a pipe, has no checksum."""
    paths = dict.fromkeys(os.fspath(path) for path in inputs if Path(path).exists())
    return {
        "version": import_module("pedlaw").__version__,
        "command": command,
        "options": _as_values(options),
        "inputs": [{"path": path, "sha256": sha256_of(path)} for path in paths],
    }


def study_command(target: str, settings: Mapping[str, Any]) -> str:
    """Return the command that builds a target with these settings, and needs no config.yaml."""
    words = (f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in settings.items())
    return shlex.join(["pedlaw", "study", target, "--config", *words])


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
        with watching_reads() as read:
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
        inputs = [*result.inputs, *read.files]
        if isinstance(options.get("parameters"), str | os.PathLike):  # which the command has read
            inputs.append(options["parameters"])
        chosen = result.chosen_options() | {k: v for k, v in passed.items() if v is not None}
        options = {name: chosen.get(name) if v is None else v for name, v in options.items()}
        # Without sources of its own, a call reads a suite, whose scenes have their own options.
        if "reading" in signature.parameters and bound.args[0] is not None:
            options |= read.in_effect()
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
