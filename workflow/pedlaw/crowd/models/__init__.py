"""The models of walking. Each module here is one, as `engine.model_interface` describes."""

import importlib
import pkgutil
from typing import cast

from pedlaw.crowd.engine.model_interface import Model, ModelParameters
from pedlaw.support.errors import PedlawError


def model_names() -> list[str]:
    modules = pkgutil.iter_modules(__path__)
    return sorted(found.name for found in modules if not found.ispkg and found.name[0] != "_")


def load_model(name: str) -> Model:
    """Return the module of a model, or of the control `none`, which `model_names` omits."""
    if name == "none":
        return cast(Model, importlib.import_module(f"{__name__}._none"))
    if name not in model_names():
        raise PedlawError(f"unknown model {name!r} (known: {', '.join(model_names())})")
    return cast(Model, importlib.import_module(f"{__name__}.{name}"))


def model_parameters(name: str) -> type[ModelParameters]:
    return load_model(name).Parameters
