"""Three of JuPedSim's models, with that package's own parameters and defaults."""

import dataclasses
from functools import cache
from importlib import import_module, metadata
from typing import Any

from pydantic import Field, create_model

from pedlaw.support.errors import MissingPackageError
from pedlaw.support.validation import Checked

MODELS = {
    "jupedsim.collision_free_speed": "CollisionFreeSpeedModel",
    "jupedsim.anticipation_velocity": "AnticipationVelocityModel",
    "jupedsim.social_force": "SocialForceModel",
}
TIME_STEP = 0.01  # s, as JuPedSim recommends


def installed_version() -> str | None:
    try:
        return metadata.version("jupedsim")
    except metadata.PackageNotFoundError:
        return None


def package(model: str) -> Any:
    """Import and return JuPedSim, or raise MissingPackageError."""
    try:
        return import_module("jupedsim")
    except ImportError as error:
        needs = f"the model {model} needs JuPedSim"
        if isinstance(error, ModuleNotFoundError) and error.name == "jupedsim":
            raise MissingPackageError(f"{needs}: pip install 'pedlaw[jupedsim]'") from None
        cause = " ".join(str(error).split())
        raise MissingPackageError(
            f"{needs}, which is installed but does not load: {cause}"
        ) from None


def classes(model: str) -> tuple[Any, Any]:
    """Return JuPedSim's class of the model, and that of an agent's parameters."""
    jupedsim = package(model)
    return getattr(jupedsim, MODELS[model]), getattr(jupedsim, f"{MODELS[model]}AgentParameters")


def defaults(holder: Any) -> dict[str, float]:
    """Return the numeric defaults of such a class, without the speed that the plan sets."""
    return {
        field.name: float(getattr(holder, field.name))
        for field in dataclasses.fields(holder)
        if field.type in (float, "float") and field.name != "desired_speed"
    }


def parameter_class(model: str) -> type[Checked]:
    return _parameter_class(*classes(model))


@cache
def _parameter_class(shared: Any, own: Any) -> type[Checked]:
    fields: dict[str, Any] = {
        name: (float, Field(value, ge=0))
        for name, value in (defaults(shared) | defaults(own)).items()
    }
    fields["radius"] = (float, Field(own.radius, ge=0.01, le=1))
    fields["time_step"] = (float, Field(TIME_STEP, ge=1e-4, le=0.1))
    return create_model("Parameters", __base__=Checked, **fields)
