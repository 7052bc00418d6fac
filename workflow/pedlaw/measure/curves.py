"""The pair distribution g of distance and of τ, split into classes of pairs."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from pedlaw.measure.energy import well_sampled  # noqa: F401 - released here
from pedlaw.measure.frames import Frames
from pedlaw.measure.pairs import Geometry, geometry
from pedlaw.measure.settings import CurveBins, Scramble
from pedlaw.support.kernels import kernel

CURVES = ("r", "r_no_tau", "r_by_v", "r_ahead_by_v", "tau_by_v", "tau_by_theta")
R, R_NO_TAU, R_BY_V, R_AHEAD_BY_V, TAU_BY_V, TAU_BY_THETA = range(len(CURVES))
KEYS = ["curve", "class", "centre"]


def count_curves(batches: Iterable[Geometry], bins: CurveBins) -> pd.DataFrame:
    """Return the pairs' `count` for each `curve`, `class` and bin `centre`.

    Each class ends with a bin at infinity, for all pairs beyond the limit.
    """
    r_bins, tau_bins = round(bins.r_limit / bins.r_width), round(bins.tau_limit / bins.tau_width)
    by_v = [f"{low:g} < v ≤ {high:g}" for low, high in pairwise([0, *bins.approach_edges])]
    by_v.append(f"v > {bins.approach_edges[-1]:g}")
    by_theta = [f"{low:g}–{high:g}°" for low, high in pairwise([0, *bins.angle_edges, 180])]
    shape = (len(CURVES), max(len(by_v), len(by_theta)), max(r_bins, tau_bins) + 1)
    counts = np.zeros(shape, dtype=np.int64)
    axes = (bins.r_width, r_bins, bins.tau_width, tau_bins)
    angle_cosines = np.cos(np.radians(bins.angle_edges))
    ahead_cosine = np.cos(np.radians(bins.ahead_degrees))
    for pairs in batches:
        _tally(pairs, axes, np.array(bins.approach_edges), angle_cosines, ahead_cosine, counts)

    r_centres = np.append((np.arange(r_bins) + 0.5) * bins.r_width, np.inf)
    tau_centres = np.append((np.arange(tau_bins) + 0.5) * bins.tau_width, np.inf)
    layout = [(["all"], r_centres)] * 2 + [(by_v, r_centres)] * 2
    layout += [(by_v, tau_centres), (by_theta, tau_centres)]
    return pd.concat(
        [
            pd.DataFrame(
                {"curve": curve, "class": label, "centre": centres, "count": row[: len(centres)]}
            )
            for curve, (labels, centres), rows in zip(CURVES, layout, counts, strict=True)
            for label, row in zip(labels, rows, strict=False)
        ],
        ignore_index=True,
    )


def observed_curves(frames: Frames, radius: float, bins: CurveBins) -> pd.DataFrame:
    return count_curves((geometry(batch, radius) for batch in frames.batches()), bins)


def null_curves(frames: Frames, radius: float, bins: CurveBins, scramble: Scramble) -> pd.DataFrame:
    """Return the mean counts over the first scrambles. No fit rests on these wide bins."""
    count = min(scramble.count, bins.most_scrambles)
    scrambles = (frames.scrambled(scramble, index) for index in range(count))
    batches = (geometry(batch, radius) for mixed in scrambles for batch in mixed.batches())
    counts = count_curves(batches, bins)
    return counts.assign(count=counts["count"] / count)


def pair_distribution(
    observed: Iterable[pd.DataFrame], null: Iterable[pd.DataFrame]
) -> pd.DataFrame:
    """Return the pooled counts with g = P / P_null, each a density within its class.

    g is NaN in a bin where either count is zero.
    """
    pooled = {
        name: pd.concat(scenes).groupby(KEYS, sort=False)["count"].sum()
        for name, scenes in (("observed", observed), ("null", null))
    }
    table = pd.DataFrame(pooled).reset_index()
    counts = table[["observed", "null"]]
    density = counts / counts.groupby([table["curve"], table["class"]]).transform("sum")
    table["g"] = (density["observed"] / density["null"]).where((counts > 0).all(axis=1))
    return table[np.isfinite(table["centre"])].reset_index(drop=True)


def as_fitted(curves: pd.DataFrame, energy: pd.DataFrame, width: float) -> pd.DataFrame:
    """Return the curves with each g(τ) as a ratio of counts, as the fit takes it.

    A further curve, `tau`, is the g of the `energy` table itself in bins of about `width`.
    """
    joined = max(1, round(width / np.diff(energy["tau"])[0]))
    sums = energy.groupby(np.arange(len(energy)) // joined).agg(
        centre=("tau", "mean"), observed=("observed", "sum"), null=("null", "sum")
    )
    table = pd.concat([curves, sums.assign(curve="tau", **{"class": "all"})], ignore_index=True)
    ratio = (table["observed"] / table["null"]).where((table[["observed", "null"]] > 0).all(axis=1))
    return table.assign(g=ratio.where(table["curve"].str.startswith("tau"), table["g"]))


@kernel()
def _tally(
    pairs: Geometry,
    axes: tuple[float, int, float, int],
    approach_edges: np.ndarray,
    angle_cosines: np.ndarray,
    ahead_cosine: float,
    counts: np.ndarray,
) -> None:
    r_width, r_bins, tau_width, tau_bins = axes
    for k in range(len(pairs.r)):
        r, v, tau = pairs.r[k], pairs.v[k], pairs.tau[k]
        if np.isnan(r):
            continue
        v_class = 0
        for edge in approach_edges:
            v_class += v > edge
        bearings = (pairs.cos_first[k], pairs.cos_second[k])
        at = int(min(r / r_width, r_bins))
        counts[R, 0, at] += 1
        # Adding 0 or 1 is faster than a branch that is taken half the time.
        counts[R_NO_TAU, 0, at] += np.isnan(tau)
        counts[R_BY_V, v_class, at] += v > 0
        ahead = (bearings[0] >= ahead_cosine) + (bearings[1] >= ahead_cosine)
        counts[R_AHEAD_BY_V, v_class, at] += ahead * (v > 0)
        if not np.isnan(tau):
            at = int(min(tau / tau_width, tau_bins))
            counts[TAU_BY_V, v_class, at] += 1
            for cosine in bearings:
                theta_class = 0
                for edge in angle_cosines:
                    theta_class += cosine <= edge
                counts[TAU_BY_THETA, theta_class, at] += not np.isnan(cosine)
