"""A model and the values that replace defaults, from `--model`, `--parameters` and `--set`."""

import difflib
import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pedlaw.crowd.models import model_parameters
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike
from pedlaw.support.validation import Checked, read_yaml

DEFAULT_MODEL = "powerlaw"


class Choice(NamedTuple):
    model: str
    parameters: dict[str, float]
    variables: dict[str, float]


class ParameterFile(Checked):
    """The YAML file of a model's parameters that `calibrate` writes."""

    model: str
    parameters: dict[str, float]


def choose(
    model: str | None,
    assignments: Iterable[str] | None = None,
    file: PathLike | None = None,
    *,
    variables: Iterable[str] = (),
    parameter_names: Callable[[str], Iterable[str]] | None = None,
) -> Choice:
    """Return the model, with `NAME=VALUE` texts sorted into its parameters and the `variables`.

    They win over the `file` of parameters, whose model serves if `model` is None. A name that is
    both a parameter and a variable is written `model.NAME` or `scenario.NAME`.
    `parameter_names` lists the parameters of models that are not the engine's own.
    """
    stored = ParameterFile.check(read_yaml(Path(file)), source=str(file)) if file else None
    if stored and model not in (None, stored.model):
        raise PedlawError(f"{file}: holds parameters of {stored.model}, not of {model}")
    model = stored.model if stored else DEFAULT_MODEL if model is None else model
    names = parameter_names(model) if parameter_names else model_parameters(model).model_fields
    known = {"model": list(names), "scenario": list(variables)}
    choice = Choice(model, dict(stored.parameters) if stored else {}, {})
    for name in choice.parameters:
        _owner(name, model, known | {"scenario": []}, str(file))
    for text in assignments or ():
        name, value = _parse(text)
        owner, name = _owner(name, model, known, f"--set {text}")
        (choice.parameters if owner == "model" else choice.variables)[name] = value
    return choice


def _parse(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    with suppress(ValueError):
        if math.isfinite(number := float(value)):
            return name.strip(), number
    raise PedlawError(f"--set {text}: write a name, = and a number, as in --set radius=0.2")


def _owner(given: str, model: str, known: dict[str, list[str]], source: str) -> tuple[str, str]:
    prefix, _, name = given.rpartition(".")
    owners = [owner for owner, names in known.items() if name in names and prefix in ("", owner)]
    if len(owners) == 1:
        return owners[0], name
    if owners:
        raise PedlawError(
            f"{source}: the name is in both, so write model.{name} or scenario.{name}"
        )
    close = difflib.get_close_matches(name, known["model"] + known["scenario"], n=1)
    hints = [f"did you mean {close[0]}? " if close else "", f"{model} has "]
    hints += [", ".join(known["model"]) or "no parameters"]
    if known["scenario"]:
        hints += ["; the scenario has ", ", ".join(known["scenario"])]
    raise PedlawError(f"{source}: nothing is called {given} ({''.join(hints)})")
