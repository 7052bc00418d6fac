"""The range of τ over which the energy is well defined, found by the paper's tests."""

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from pedlaw.measure.settings import WindowRule


class Anova(NamedTuple):
    """One-way tests, one for each run of successive clusters. For two clusters, F = t²."""

    f: np.ndarray
    dof: np.ndarray
    p: np.ndarray


def cluster_tests(tau: np.ndarray, energy: np.ndarray, seconds: float, run: int) -> Anova:
    """Return the test for equal energy of every `run` successive clusters.

    The last axis of `energy` is τ; leading axes are replicates, all tested at once. A run is
    NaN if one of its clusters has fewer than two defined bins.
    """
    cluster = np.floor(tau / seconds + 1e-9)
    member = (cluster[:, None] == np.arange(max(cluster[-1], run))).astype(float)
    defined = np.isfinite(energy)
    values = np.where(defined, energy, 0.0)
    size, total, squares = (
        np.lib.stride_tricks.sliding_window_view(moment @ member, run, axis=-1)
        for moment in (defined, values, values**2)
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        explained = (total**2 / size).sum(axis=-1)
        between = explained - total.sum(axis=-1) ** 2 / size.sum(axis=-1)
        within = squares.sum(axis=-1) - explained
        dof = size.sum(axis=-1) - run
        f = (between.clip(min=0) / (run - 1)) / (within.clip(min=1e-12) / dof)
    f[(size < 2).any(axis=-1)] = np.nan
    return Anova(f, dof, special.fdtrc(run - 1, dof, f))


def find_window(
    tau: np.ndarray, energy: np.ndarray, rule: WindowRule
) -> tuple[np.ndarray, np.ndarray]:
    """Return the window's lower and upper end in seconds, NaN where there is none.

    The lower end is the boundary between the first two successive clusters that differ. The
    upper end closes the first later cluster that does not differ from its next two.
    """
    steps = cluster_tests(tau, energy, rule.cluster_seconds, run=2)
    first = _first(steps.p < rule.alpha) + 1
    plateaus = cluster_tests(tau, energy, rule.cluster_seconds, run=3)
    later = np.arange(plateaus.p.shape[-1]) >= first[..., None]
    last = _first(later & (plateaus.p >= rule.alpha))
    return np.round(first * rule.cluster_seconds, 9), np.round((last + 1) * rule.cluster_seconds, 9)


def is_one_cluster(low: Any, high: Any, rule: WindowRule) -> Any:
    """Return whether the window is a single cluster, in which the energy shows no fall."""
    return high - low < 1.5 * rule.cluster_seconds


def tests_at(
    tau: np.ndarray, energy: np.ndarray, window: tuple[float, float], seconds: float
) -> dict[str, float]:
    """Return the statistics of the t-test at the window's lower end and the ANOVA at its upper."""
    statistics: dict[str, float] = {}
    for end, edge, run in (("lower", window[0], 2), ("upper", window[1], 3)):
        tests, at = cluster_tests(tau, energy, seconds, run), round(edge / seconds) - 1
        f, dof, p = (column[at] if 0 <= at < len(column) else np.nan for column in tests)
        statistics |= {"lower_t": np.sqrt(f)} if run == 2 else {"upper_f": f}
        statistics |= {f"{end}_dof": dof, f"{end}_p": p}
    return statistics


def _first(flags: np.ndarray) -> np.ndarray:
    return np.where(flags.any(axis=-1), flags.argmax(axis=-1), np.nan)
