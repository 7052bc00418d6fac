"""A dataset's fit, on its own window and on the paper's."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pedlaw.measure.bootstrap import bootstrap_exponent
from pedlaw.measure.fit import Fit, find_power_law, fit_window, fitted_curve
from pedlaw.measure.histograms import TauCounts
from pedlaw.measure.settings import Bootstrap, WindowRule
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.study.effects import close_calls


def fit_dataset(
    energy: pd.DataFrame,
    rule: WindowRule,
    *,
    paper_window: tuple[float, float] | None,
    lead_with_paper_window: bool,
    counts: Sequence[TauCounts] = (),
    bootstrap: Bootstrap | None = None,
) -> tuple[Numbers, pd.DataFrame]:
    """Return the main fit's numbers, the other window's under a prefix, and the fitted curve.

    With `lead_with_paper_window`, for comparing with the paper's fit, the main fit uses the paper's
    window. With the scenes' `counts`, the fit on the window that is found gets its interval.
    """
    lead = find_power_law(energy, rule)
    uncertainty = bootstrap_exponent(counts, lead.exponent, rule, bootstrap or Bootstrap())
    others = prefixed("bootstrap", uncertainty._asdict()) if counts else {}
    if paper_window is not None:
        other, name = fit_window(energy, paper_window, rule), "paper_window"
        if lead_with_paper_window:
            lead, other, name = other, lead, "own_window"
            others = prefixed(name, others)
        others |= prefixed(name, other.numbers())
    samples = {key: value for key, value in energy.attrs.items() if key.endswith("samples")}
    saturation = {"saturation": _saturation(energy, lead)}
    numbers = samples | lead.numbers() | saturation | close_calls(energy, lead) | others
    return numbers, fitted_curve(energy, lead)


def _saturation(energy: pd.DataFrame, fit: Fit) -> float:
    """Return the highest energy below the window, over the law's at half its lower end."""
    if fit.exponent is None or fit.window is None:
        return np.nan
    highest = energy.loc[energy["tau"] < fit.window[0], "energy"].max()
    return float(highest / (np.exp(fit.log_k) * (fit.window[0] / 2) ** -fit.exponent))


def people_curves(measured: Mapping[str, pd.DataFrame], stored: pd.DataFrame) -> pd.DataFrame:
    """Return each group's fitted points: as `measured`, or else as `stored`, and marked so."""
    return pd.concat(
        measured[str(group)].dropna().query("energy > 0").assign(group=group, stored=False)
        if group in measured
        else rows.assign(stored=True)
        for group, rows in stored.groupby("group", sort=False)
    )[["group", "tau", "energy", "stored"]]
