"""Keeps the paths of released modules importable after a move, with a DeprecationWarning."""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# A released module, and the modules that now hold its names, parted by spaces.
MOVED = {
    "analysis": "api.analyze",
    "api.saving": "support.files",
    "comparison.fitting": "comparison.calibration",
    "comparison.itinerary": "comparison.plan",
    "comparison.layout": "comparison.geometry",
    "comparison.profile": "comparison.statistics",
    "comparison.standings": "study.replays",
    "comparison.stored_replays": "study.replays",
    "comparison.study_fits": "study.replays",
    "comparison.task": "comparison.plan",
    "comparison.trial": "comparison.calibration",
    "comparison.walking": "comparison.replay",
    "comparison.workers": "support.workers",
    "compiled": "support.kernels",
    "crowd.courses": "crowd.models.parts.collision_filter",
    "crowd.engine": "crowd.engine.stepping",
    "crowd.flow": "crowd.observables.flow",
    "crowd.geometry": "crowd.engine.geometry",
    "crowd.grid": "crowd.engine.grid",
    "crowd.interface": "crowd.engine.model_interface",
    "crowd.limits": "crowd.scenario.limits",
    "crowd.motion": "crowd.engine.motion",
    "crowd.neighbours": "crowd.engine.neighbours",
    "crowd.orca": "crowd.models.parts.orca",
    "crowd.order": "crowd.observables.order_parameters",
    "crowd.phenomena": "crowd.observables.phenomena",
    "crowd.placement": "crowd.scenario.placement",
    "crowd.scenario": "crowd.scenario.schema",
    "crowd.simd": "crowd.engine.simd_math",
    "crowd.snapshots": "crowd.observables.snapshots",
    "crowd.state": "crowd.engine.state",
    "crowd.team": "crowd.engine.threads",
    "crowd.variables": "crowd.scenario.variables",
    "crowd.vectors": "crowd.engine.simd_type",
    "digests": "support.digests",
    "errors": "support.errors",
    "files": "support.files",
    "locations": "support.locations",
    "measure.anticipation_counts": "measure.anticipation",
    "measure.drift": "measure.density",
    "measure.effort": "measure.resolution",
    "measure.ratios": "measure.block_bootstrap",
    "measure.reactions": "measure.examples",
    "measure.resampling": "measure.block_bootstrap",
    "outcome": "api.analysis_result",
    "pipeline.settings.data": "pipeline.settings.measurement",
    "pipeline.settings.recordings": "pipeline.settings.measurement",
    "pipeline.settings.replays": "pipeline.settings.simulations",
    "pipeline.settings.types": "pipeline.settings.measurement",
    "plots.crowds": "plots.across_crowds",
    "robustness.bootstrap_check": "robustness.bootstrap_coverage",
    "robustness.calibration": "robustness.bootstrap_coverage",
    "robustness.claims": "scorecard.claims",
    "robustness.comparison": "robustness.energy_distance",
    "robustness.crowds": "robustness.single_recordings",
    "robustness.measured_claims": "scorecard.measured_claims",
    "robustness.scorecard": "scorecard.table",
    "robustness.simulated_claims": "scorecard.simulated_claims",
    "robustness.verdicts": "scorecard.verdicts",
    "scorecard.anticipation_claims": "scorecard.descriptor_claims",
    "study.delays": "crowd.observables.lost_time",
    "study.download": "pipeline.download",
    "study.job": "pipeline.job",
    "study.numbers": "pipeline.numbers",
    "study.provenance": "pipeline.provenance",
    "study.ratios": "study.anticipation_tables",
    "study.settings": (
        "pipeline.settings pipeline.settings.measurement pipeline.settings.simulations "
        "pipeline.settings.robustness"
    ),
    "study.sources": "pipeline.sources",
    "terminal": "support.terminal",
    "trajectories.conditions": "trajectories.options",
    "trajectories.folders": "trajectories.source",
    "trajectories.gathering": "trajectories.reading",
    "trajectories.joining": "trajectories.scenes",
    "trajectories.parsing.column_order": "trajectories.parsing.columns",
    "trajectories.parsing.order": "trajectories.parsing.columns",
    "trajectories.parsing.people": "trajectories.parsing.cells",
    "trajectories.parsing.preamble": "trajectories.parsing.layout",
    "trajectories.parsing.store": "trajectories.parsing.tables",
    "trajectories.parsing.wide": "trajectories.parsing.batches",
    "trajectories.summary": "trajectories.table",
    "trajectories.tidying.clocks": "trajectories.tidying.timing",
    "trajectories.tidying.cropping": "trajectories.tidying.steps",
    "trajectories.tidying.pace": "trajectories.tidying.scale",
    "validation": "support.validation",
}


def forwarding(old: str) -> Callable[[str], Any]:
    """A module's `__getattr__` that finds its released names in their new homes."""

    def find(name: str) -> Any:
        # `from package import module` asks here first, and must not import the old home for it.
        is_elsewhere = name.startswith("__") or find_spec(f"{old}.{name}")
        for home in () if is_elsewhere else _homes(old):
            if hasattr(module := import_module(home), name):
                _warn(f"{old}.{name} has moved to {home}")
                return getattr(module, name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return find


class OldPaths(MetaPathFinder, Loader):
    """Asked last, so only for modules that have no file."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name.startswith("pedlaw.") and _homes(name) else None

    def exec_module(self, module: ModuleType) -> None:
        homes = _homes(module.__name__)
        _warn(f"{module.__name__} has moved to {' and '.join(homes)}")
        # With one home the old path is that module, so a name set through either holds for both.
        if len(homes) == 1:
            sys.modules[module.__name__] = import_module(homes[0])
            return
        for home in homes:
            names = vars(import_module(home)).items()
            vars(module).update((name, item) for name, item in names if name[:2] != "__")


def _homes(old: str) -> list[str]:
    return [f"pedlaw.{home}" for home in MOVED.get(old.removeprefix("pedlaw."), "").split()]


def _warn(message: str) -> None:
    warnings.warn(message, DeprecationWarning, stacklevel=3)
