"""Measure and simulate the power law of pedestrian interactions."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pedlaw.errors import PedlawError

if TYPE_CHECKING:
    from pedlaw.analysis import Analysis, analyze
    from pedlaw.crowd.simulation import simulate
    from pedlaw.trajectories.reading import read_trajectories
    from pedlaw.trajectories.table import Trajectories
    from pedlaw.trajectories.writing import write_trajectories

__all__ = [
    "Analysis",
    "PedlawError",
    "Trajectories",
    "analyze",
    "read_trajectories",
    "simulate",
    "write_trajectories",
]

# Imported on first use, so that `pedlaw --help` need not wait for pandas and numba.
_HOMES = {
    "Analysis": "analysis",
    "analyze": "analysis",
    "simulate": "crowd.simulation",
    "read_trajectories": "trajectories.reading",
    "Trajectories": "trajectories.table",
    "write_trajectories": "trajectories.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pedlaw' has no attribute {name!r}")
    return getattr(import_module(f"pedlaw.{_HOMES[name]}"), name)
