"""The one way from scenes to an exponent: `count_scenes`, and then `estimate`."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from pedlaw.measure.bootstrap import Uncertainty, allowing_for_runs, bootstrap_exponent
from pedlaw.measure.counts import count_scenes
from pedlaw.measure.fit import Fit, find_power_law
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import TauCounts, pooled_energy
from pedlaw.measure.resolution import widened_for
from pedlaw.measure.settings import Method, Window
from pedlaw.trajectories.table import Trajectories

__all__ = ["Estimate", "count_scenes", "estimate", "estimate_alone"]


@dataclass(frozen=True, eq=False)
class Estimate:
    counts: Sequence[TauCounts]
    energy: pd.DataFrame
    fit: Fit
    uncertainty: Uncertainty

    def numbers(self) -> dict[str, object]:
        return {
            "tau_samples": sum(scene.samples for scene in self.counts),
            "tau_samples_estimated": any(scene.estimated for scene in self.counts),
            "scrambled_samples": sum(scene.null_samples for scene in self.counts),
            **self.fit.numbers(),
            **{f"bootstrap_{name}": value for name, value in self.uncertainty._asdict().items()},
        }


def estimate(
    counts: Sequence[TauCounts],
    method: Method,
    *,
    interval: bool = True,
    window: Window | None = None,
) -> Estimate:
    """Return the scenes' pooled energy, its fit and, if wanted, the exponent's `interval`.

    Without a `window`, the paper's tests find one.
    """
    energy = pooled_energy(counts)
    fit = find_power_law(energy, method.window, window)
    uncertainty = Uncertainty()
    if interval:
        uncertainty = bootstrap_exponent(
            counts, fit.exponent, method.window, method.bootstrap, window
        )
        uncertainty = allowing_for_runs(uncertainty, counts, fit)
    return Estimate(counts, energy, fit, uncertainty)


def estimate_alone(kinematics: Trajectories, method: Method) -> Estimate:
    """Return one scene's estimate, in wider bins than the method's if it has few samples."""
    scenes = [Frames.of(kinematics)]
    method = widened_for(scenes, method)
    return estimate(count_scenes(scenes, method), method)
