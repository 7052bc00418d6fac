"""Stills of crowds whose every position is set here."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from pedlaw.crowd.scenario.schema import load_scenario
from pedlaw.plots.stills import PANELS, SHADE_ALPHA, draw_still, figure3, group_colour
from pedlaw.plots.style import save_figure
from pedlaw.support.errors import PedlawError
from tests.crowd.scenes import scenario, staged, upright_gate


def walking(scene, starts, velocities, seconds):
    times = np.arange(10 * seconds + 1)[:, None] / 10
    return staged(scene, np.array(starts)[:, None] + np.array(velocities)[:, None] * times)


def drifting(name, seconds):
    """A built-in scenario's people, who drift near the origin, where each has its view."""
    scene = load_scenario(name)
    starts = np.random.default_rng(0).uniform(-2, 2, (sum(g.size for g in scene.groups), 2))
    return walking(scene, starts, [(0.05, 0)], seconds)


def test_figure_3_draws_the_simulated_positions(tmp_path):
    runs = {name: drifting(name, 10 if name == "crossing" else 1) for name in PANELS.values()}
    figure, plotted = figure3(runs)
    save_figure(figure, plotted, [tmp_path / "fig3.pdf"])
    assert b"/CIDFontType2" in (tmp_path / "fig3.pdf").read_bytes()  # TrueType, as journals ask
    assert [axes.get_title("left")[:3] for axes in figure.axes] == [f"({k})" for k in "abcde"]
    assert plotted.groupby("panel")["time"].first().tolist() == [1, 1, 1, 9, 1]
    drawn = plotted[plotted["panel"] == "d"].set_index("id")[["x", "y"]]
    simulated = runs["crossing"].data.query("frame == 90").set_index("id")
    assert drawn.equals(simulated[["x", "y"]])
    assert (plotted["panel"] == "e").sum() == 750


def test_figure_3_names_what_is_missing():
    with pytest.raises(PedlawError, match="evacuation, hallway"):
        figure3({})


def test_a_scenario_with_no_still_is_shown_whole_and_half_way():
    group = {"positions": [(0, 0)], "route": [upright_gate(30)]}
    run = walking(scenario(group, obstacles=[[(1, 5), (2, 6)]]), [(0, 0)], [(1, 0)], seconds=4)
    axes = Figure().subplots()
    assert draw_still(axes, run).time == 2
    assert axes.get_ylim()[0] < 0 < 6 < axes.get_ylim()[1]


def test_a_run_draws_its_gates_and_the_holes_of_its_floor():
    plan = "POLYGON ((0 0, 9 0, 9 6, 0 6, 0 0), (4 2, 5 2, 5 4, 4 4, 4 2))"
    group = {"positions": [(1, 3)], "exits": [[(8, 0), (8, 6)]]}
    run = walking(scenario(group, floor=plan), [(1, 3)], [(1, 0)], seconds=2)
    run.data["frame"] += 10  # so that nobody has entered yet
    (axes,) = run.plot(time=0).axes
    drawn = [path.vertices.tolist() for part in axes.collections for path in part.get_paths()]
    assert [[8, 0], [8, 6]] in drawn
    assert [[4, 2], [5, 2], [5, 4], [4, 4], [4, 2]] in drawn


def tint_between_streams(eastbound_y, westbound_y):
    """The tint along x = 0 as a function of y, where two files of people pass each other."""
    x = np.arange(-10, 10.0)
    starts = [[(at, y) for at in x] for y in (eastbound_y, westbound_y)]
    groups = [{"count": len(x), "start": [[-10, -2], [10, 2]]}] * 2
    area = [[-4, -2], [4, 2]]
    scene = scenario(*groups, observe={"lanes": {"area": area}}, still={"view": area})
    axes = Figure().subplots()
    draw_still(axes, walking(scene, np.vstack(starts), np.repeat([(1, 0), (-1, 0)], len(x), 0), 4))
    (image,) = axes.images
    pixels, (_, _, south, north) = image.get_array(), image.get_extent()
    return lambda y: pixels[int((y - south) / (north - south) * len(pixels)), pixels.shape[1] // 2]


def test_each_lane_tints_the_floor_in_its_groups_colour():
    tint = tint_between_streams(1, -1)
    for group, y in enumerate([1, -1]):
        assert tuple(tint(y)[:3]) == to_rgb(group_colour(group))
        assert tint(y)[3] > 0.9 * SHADE_ALPHA
    assert tint(0)[3] < 0.05 * SHADE_ALPHA  # nobody walks there


def test_a_line_that_both_groups_share_stays_pale():
    assert tint_between_streams(1, 1)(1)[3] < 0.05 * SHADE_ALPHA
