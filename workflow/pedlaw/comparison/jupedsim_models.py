"""JuPedSim's models, with that package's own parameters, defaults and limits."""

import dataclasses
import math
from functools import cache
from importlib import import_module, metadata
from typing import Any, Self

from pydantic import Field, create_model, model_validator

from pedlaw.support.errors import MissingPackageError
from pedlaw.support.validation import Checked

MODELS = {
    "jupedsim.collision_free_speed": "CollisionFreeSpeedModel",
    "jupedsim.anticipation_velocity": "AnticipationVelocityModel",
    "jupedsim.social_force": "SocialForceModel",
    "jupedsim.warp_driver": "WarpDriverModel",
    "jupedsim.collision_free_speed_v2": "CollisionFreeSpeedModelV2",
    "jupedsim.collision_free_speed_v3": "CollisionFreeSpeedModelV3",
    "jupedsim.generalized_centrifugal_force": "GeneralizedCentrifugalForceModel",
}
IN_THE_STUDY = list(MODELS)[:4]  # the others are too slow to replay in every run
_POSITIVE, _TIME_GAP = {"gt": 0}, {"time_gap": {"ge": 0.1, "le": 10}}
_RANGES = ("range_neighbor_repulsion", "range_geometry_repulsion", "range_x_scale", "range_y_scale")
# What JuPedSim 1.4.2 accepts, where that is less than any value from 0 up. It states these only
# in its errors, and a search that met them would take a refused value for a bad one.
LIMITS: dict[str, dict[str, Any]] = {
    "CollisionFreeSpeedModel": _TIME_GAP,
    "CollisionFreeSpeedModelV2": _TIME_GAP,
    "CollisionFreeSpeedModelV3": {
        **_TIME_GAP,
        **{name: {"ge": 0.01} for name in _RANGES},
        "theta_max_upper_bound": {"ge": 0, "le": math.pi},
        "agent_buffer": {"ge": 0, "le": 100},
    },
    "AnticipationVelocityModel": {
        "time_gap": {"gt": 0, "le": 10},
        "strength_neighbor_repulsion": {"ge": 0, "le": 20},
        "range_neighbor_repulsion": {"gt": 0, "le": 5},
        "wall_buffer_distance": {"ge": 0, "le": 1},
        "anticipation_time": {"ge": 0, "le": 5},
        "reaction_time": {"gt": 0, "le": 1},
    },
    "GeneralizedCentrifugalForceModel": {
        "mass": {"ge": 1, "le": 100},
        "tau": {"ge": 0.1, "le": 10},
        "a_v": {"ge": 0, "le": 10},
        "a_min": {"ge": 0.1, "le": 1},
        "b_min": {"ge": 0.1, "le": 1},
        "b_max": {"ge": 0.2, "le": 2},
    },
    "SocialForceModel": {},
    "WarpDriverModel": dict.fromkeys(["time_horizon", "step_size", "sigma"], _POSITIVE),
}
TIME_STEP = 0.01  # s, as JuPedSim recommends


class _JointLimits(Checked):
    @model_validator(mode="after")
    def _is_an_ellipse(self) -> Self:
        if getattr(self, "b_min", 0) > getattr(self, "b_max", 0):
            raise ValueError("b_min is larger than b_max")
        return self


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
    """Return the numeric defaults of such a class, without the speeds that the plan sets."""
    return {
        field.name: float(getattr(holder, field.name))
        for field in dataclasses.fields(holder)
        if field.type in (float, "float") and field.name not in ("desired_speed", "speed")
    }


def parameter_class(model: str) -> type[Checked]:
    return _parameter_class(*classes(model))


@cache
def _parameter_class(shared: Any, own: Any) -> type[Checked]:
    limits = LIMITS[shared.__name__] | {"radius": {"ge": 0.01, "le": 1}}
    fields: dict[str, Any] = {
        name: (float, Field(value, **limits.get(name, {"ge": 0})))
        for name, value in (defaults(shared) | defaults(own)).items()
    }
    fields["time_step"] = (float, Field(TIME_STEP, ge=1e-4, le=0.1))
    return create_model("Parameters", __base__=_JointLimits, **fields)
