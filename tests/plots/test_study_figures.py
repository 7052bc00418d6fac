"""What the study's figures show, read back from their axes."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from pedlaw.measure.fit import fit_window, fitted_curve
from pedlaw.measure.settings import WindowRule
from pedlaw.plots.distributions import figure1
from pedlaw.plots.energies import Fitted, groups_figure
from pedlaw.plots.forest import draw_rows
from pedlaw.plots.robustness import sensitivity_figure
from pedlaw.plots.simulated import figure4


@pytest.fixture(scope="module")
def first_figure():
    time = np.linspace(0, 4, 9)
    examples = pd.concat(
        pd.DataFrame({"example": name, "id": person, "time": time, "x": speed * time, "y": person})
        for name, speed in (("head_on", 3), ("side_by_side", 1))
        for person in (0, 1)
    ).assign(ax=0.1, ay=0.0)
    counts = {"centre": [1, 2, 3, 4], "observed": [100, 100, 25, 20], "g": [0.5, 1, 1, 9]}
    curves = pd.concat(
        pd.DataFrame({"curve": curve, "class": name, **counts, "null": [99, 99, 25, last]})
        for curve in ("r_by_v", "tau_by_v")
        for name, last in (("slow", 99), ("fast", 2))
    )
    return figure1(examples, curves)


def test_both_pairs_have_one_scale(first_figure):
    figure, _ = first_figure
    figure.draw_without_rendering()
    a, b = (np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0) for axes in figure.axes[:2])
    assert a == pytest.approx(b, rel=0.01)


def test_the_axes_end_where_a_class_runs_short_but_all_numbers_are_kept(first_figure):
    figure, plotted = first_figure
    d = figure.axes[3]
    assert (*d.get_xlim(), *d.get_ylim()) == pytest.approx((0, 3, 0, 1.05 * 1.4))
    band = d.collections[0].get_paths()[0].vertices
    assert sorted(set(band[band[:, 0] == 2, 1])) == pytest.approx([0.8, 1.2])
    assert plotted.query("panel == 'd'")["y"].max() == 9


def test_figure_4_shows_people_the_law_and_the_crowds_on_one_scale():
    tau = np.array([1.0, 2])
    energy = pd.DataFrame(
        {"model": "powerlaw", "case": "hallway", "tau": tau, "energy": 3 / tau**2}
    )
    numbers = {
        f"sim.{model}.{case}.exponent": None
        for model in ("powerlaw", "helbing")
        for case in ("hallway", "bottleneck", "evacuation")
    }
    fit = {"exponent": 2, "window_low": 1, "window_high": 2, "log_k": np.log(3)}
    numbers |= {f"sim.powerlaw.hallway.{name}": value for name, value in fit.items()}
    people = pd.DataFrame({"group": "outdoor", "tau": tau, "energy": [1.1, 0.2]})
    for sd in (0.1, np.nan):  # a single seed has none
        figure, _ = figure4(energy.assign(sd=sd), numbers, people)
        lines = {line.get_label(): list(line.get_ydata()) for line in figure.axes[1].lines}
        assert lines["people, Outdoor"] == [1.1, 0.2]
        assert lines["hallway: p = 2.00"] == pytest.approx([1, 0.25])
        assert "∝ 1/τ²" in lines


def test_each_estimate_has_its_row_and_its_bar():
    axes = Figure().subplots()
    draw_rows(axes, np.array([2.0, np.nan, 3]), np.array([0.5, 1, np.nan]), "black", shift=0.1)
    points, bar, *_ = (line.get_xydata() for line in axes.lines)
    assert points[np.isfinite(points[:, 0])] == pytest.approx(np.array([[2, 0.1], [3, 2.1]]))
    assert bar == pytest.approx(np.array([[1.5, 0.1], [2.5, 0.1]]))


@pytest.mark.parametrize("exponent", [2.5, None])
def test_the_sensitivity_figure_shows_sway_and_keeps_its_legends_off_the_data(exponent):
    variants = pd.DataFrame(
        {"group": group, "choice": choice, "value": value, "exponent": exponent}
        for group in ("outdoor", "bottleneck")
        for choice, value in (("as written", ""), ("filter cutoff", "0.3 Hz"))
    ).astype({"exponent": float})
    numbers = {"sim.powerlaw.hallway.sway.exponent": exponent}
    bodies = {"hallway": {0.25: "hallway"}}
    figure, plotted = sensitivity_figure(variants, numbers, bodies, ["powerlaw/hallway"])
    assert "filter cutoff: 0.3 Hz" in set(plotted["variant"])
    swayed = plotted.query("series == 'with sway'")["y"].to_numpy()
    assert swayed == pytest.approx(np.array([exponent], dtype=float), nan_ok=True)
    figure.draw_without_rendering()
    legends = [legend.get_window_extent() for legend in figure.subfigs[1].legends]
    assert len(legends) == 2
    assert not any(axes.bbox.count_overlaps(legends) for axes in figure.axes)


@pytest.fixture(scope="module")
def six_groups():
    tau = np.arange(20, 141) / 100
    energy = pd.DataFrame({"tau": tau, "energy": np.where(tau > 1.37, -0.1, tau**-2), "g": 1.0})
    fit = fit_window(energy, (0.2, 1.4), WindowRule())
    names = [f"the group number {number}" for number in range(6)]
    fits = dict.fromkeys(names, Fitted(fitted_curve(energy, fit), fit.numbers()))
    return groups_figure(dict.fromkeys(names, energy), fits)


def test_every_bin_of_the_window_is_drawn_or_counted(six_groups):
    figure, plotted = six_groups
    assert len(plotted.query("panel == 'b' and series == 'the group number 0'")) == 121 - 3
    assert figure.axes[1].get_legend().get_texts()[-1].get_text().endswith("not fitted: 18")


def test_legends_lie_under_the_axes_and_inside_the_figure(six_groups):
    figure, _ = six_groups
    figure.draw_without_rendering()
    for axes in figure.axes:
        legend = axes.get_legend().get_window_extent()
        assert 0 <= legend.y0 < legend.y1 < axes.xaxis.label.get_window_extent().y0
        assert axes.bbox.height > 2 * figure.dpi
