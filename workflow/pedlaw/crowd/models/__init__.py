"""The models of walking. Each module here is one, as `engine.model_interface` describes.

The study's models keep `Parameters` in a file of the same name in `parameters/`. The workflow then
checks its settings without loading numba, which saves 60 MB in each of Snakemake's processes.
"""

import importlib.util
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
    if str(name).endswith(".py") or callable(name):
        raise PedlawError(
            f"{getattr(name, '__name__', name)}: a model in Python runs on recorded scenes, in "
            "replay, calibrate and benchmark. Scenarios take the built-in models "
            f"({', '.join(model_names())})"
        )
    if name not in model_names():
        raise PedlawError(f"unknown model {name!r} (known: {', '.join(model_names())})")
    return cast(Model, importlib.import_module(f"{__name__}.{name}"))


def model_parameters(name: str) -> type[ModelParameters]:
    """Return a model's `Parameters`, without loading numba if they have a file of their own."""
    own_file = f"{__name__}.parameters.{name}"
    is_apart = name in model_names() and importlib.util.find_spec(own_file)
    model = cast(Model, importlib.import_module(own_file)) if is_apart else load_model(name)
    return model.Parameters
