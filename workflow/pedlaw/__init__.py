"""Measure and simulate the power law of pedestrian interactions."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pedlaw.moved import MOVED, OldPaths
from pedlaw.support.errors import (
    EmptySelectionError,
    InsufficientDataError,
    LoadTrajectoryError,
    MissingPackageError,
    PedlawError,
    SimulationError,
)

if TYPE_CHECKING:
    from pedlaw.api.analysis_result import Analysis
    from pedlaw.api.analyze import analyze
    from pedlaw.api.benchmark import benchmark, export_benchmark
    from pedlaw.api.benchmark_result import Benchmark
    from pedlaw.api.calibrate import Calibration, calibrate
    from pedlaw.api.compare import Comparison, compare
    from pedlaw.api.conditions_result import Conditions
    from pedlaw.api.ensemble import Ensemble
    from pedlaw.api.replay import Replay, replay
    from pedlaw.api.simulate import simulate_seeds
    from pedlaw.crowd.result import Simulation
    from pedlaw.crowd.scenario.schema import Scenario
    from pedlaw.crowd.simulation import simulate
    from pedlaw.trajectories.reading import read_scenes, read_trajectories
    from pedlaw.trajectories.table import Trajectories
    from pedlaw.trajectories.writing import write_trajectories

__version__ = "0.2.0"

__all__ = [
    "Analysis",
    "Benchmark",
    "Calibration",
    "Comparison",
    "Conditions",
    "EmptySelectionError",
    "Ensemble",
    "InsufficientDataError",
    "LoadTrajectoryError",
    "MissingPackageError",
    "PedlawError",
    "Replay",
    "Scenario",
    "Simulation",
    "SimulationError",
    "Trajectories",
    "analyze",
    "benchmark",
    "calibrate",
    "compare",
    "export_benchmark",
    "read_scenes",
    "read_trajectories",
    "replay",
    "simulate",
    "simulate_seeds",
    "write_trajectories",
]

# Imported on first use, so that `pedlaw --help` need not wait for pandas and numba.
_HOMES = {
    "Analysis": "api.analysis_result",
    "Benchmark": "api.benchmark_result",
    "Calibration": "api.calibrate",
    "Comparison": "api.compare",
    "Conditions": "api.conditions_result",
    "Ensemble": "api.ensemble",
    "Replay": "api.replay",
    "Scenario": "crowd.scenario.schema",
    "Simulation": "crowd.result",
    "Trajectories": "trajectories.table",
    "analyze": "api.analyze",
    "benchmark": "api.benchmark",
    "calibrate": "api.calibrate",
    "compare": "api.compare",
    "export_benchmark": "api.benchmark",
    "read_scenes": "trajectories.reading",
    "read_trajectories": "trajectories.reading",
    "replay": "api.replay",
    "simulate": "crowd.simulation",
    "simulate_seeds": "api.simulate",
    "write_trajectories": "trajectories.writing",
}

sys.meta_path.append(OldPaths())


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"pedlaw.{_HOMES[name]}"), name)
    if name in MOVED:
        return import_module(f"pedlaw.{name}")
    raise AttributeError(f"module 'pedlaw' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
