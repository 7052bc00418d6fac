"""The models of walking. Each module here is one model; see `pedlaw.crowd.interface`."""

import importlib
import pkgutil
from typing import cast

from pedlaw.crowd.interface import Model, ModelParameters
from pedlaw.errors import PedlawError


def model_names() -> list[str]:
    return sorted(found.name for found in pkgutil.iter_modules(__path__) if found.name[0] != "_")


def load_model(name: str) -> Model:
    if name not in model_names():
        raise PedlawError(f"unknown model {name!r} (known: {', '.join(model_names())})")
    return cast(Model, importlib.import_module(f"{__name__}.{name}"))


def model_parameters(name: str) -> type[ModelParameters]:
    return load_model(name).Parameters
