"""One moment of a simulation, and Figure 3, which has one of each of the paper's scenarios."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.ndimage import gaussian_filter

from pedlaw.crowd.observables.snapshots import Snapshot, end_time, snapshots
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.floor import open_outlines
from pedlaw.crowd.scenario.schema import Group, Point, Scenario, floor_shape, polygon
from pedlaw.plots.style import COLOURS, PAGE, literal, new_figure, styled, title
from pedlaw.support.errors import PedlawError

PANELS = {"a": "evacuation", "b": "hallway", "c": "bottleneck", "d": "crossing", "e": "collective"}
LABELS_WIDTH, LABELS_HEIGHT = 0.6, 0.8  # inches around a panel
BORDER = 0.4  # m around the view, so that walls on its edge show
ARROW_LENGTH = 1.2  # m
SHADE_SECONDS, SHADE_BLUR, SHADE_DENSITY = 2.0, 0.2, 0.1  # either side of the moment; m; 1/m²
SHADE_ALPHA, SHADE_PIXELS = 0.6, 500
OBSTACLE, GATE = "#DDDDDD", "#777777"


@styled
def figure3(runs: Mapping[str, Simulation]) -> tuple[Figure, pd.DataFrame]:
    """Draw each scenario at the time that its file names, and return the people drawn."""
    if missing := [name for name in PANELS.values() if name not in runs]:
        raise PedlawError(f"figure 3 needs a run of {', '.join(missing)}")
    shapes = {letter: aspect(runs[name]) for letter, name in PANELS.items()}
    rows = ("ab", "c", "de")
    heights = [
        LABELS_HEIGHT + (PAGE - LABELS_WIDTH * len(row)) / sum(shapes[k] for k in row)
        for row in rows
    ]
    figure, plotted = new_figure(PAGE, sum(heights)), []
    strips = figure.subfigures(len(rows), squeeze=False, height_ratios=heights)
    for row, strip in zip(rows, strips[:, 0], strict=True):
        panels = strip.subplots(1, len(row), squeeze=False, width_ratios=[shapes[k] for k in row])
        for letter, axes in zip(row, panels[0], strict=True):
            run = runs[PANELS[letter]]
            moment = draw_still(axes, run)
            title(axes, letter, f"{PANELS[letter].capitalize()}, t = {moment.time:g} s")
            plotted.append(_as_table(moment, run).assign(panel=letter, scenario=PANELS[letter]))
    return figure, pd.concat(plotted, ignore_index=True)


@styled
def figure_of_run(run: Simulation, time: float | None = None) -> Figure:
    """Return a figure of the floor with every whole track, and the people at one time."""
    figure = new_figure(
        PAGE, min(max(LABELS_HEIGHT + (PAGE - LABELS_WIDTH) / aspect(run), 2), PAGE)
    )
    axes = figure.subplots()
    first_rows = np.flatnonzero(run.track_starts())
    tracks = np.split(run.data[["x", "y"]].to_numpy(), first_rows)[1:]
    axes.add_collection(LineCollection(tracks, colors=GATE, linewidths=0.4, alpha=0.3))
    moment = draw_still(axes, run, time)
    axes.set_title(literal(f"{run.name}, {run.model}, t = {moment.time:g} s"))
    return figure


def view(run: Simulation) -> tuple[float, float, float, float]:
    """Return west, south, east and north of the scenario's view, or else of walls and tracks."""
    if run.scenario.still.view:
        points = np.array(run.scenario.still.view)
    else:
        tracks, size = run.data[["x", "y"]], run.agents["radius"].max()
        spots = tracks.to_numpy() if len(tracks) else np.zeros((1, 2))
        reach = spots.min(axis=0) - size, spots.max(axis=0) + size
        points = np.vstack([*reach, *run.scenario.outlines()])
    (west, south), (east, north) = points.min(axis=0) - BORDER, points.max(axis=0) + BORDER
    return west, south, east, north


def aspect(run: Simulation) -> float:
    west, south, east, north = view(run)
    return (east - west) / (north - south)


def solids(scenario: Scenario) -> list[np.ndarray]:
    """Return the outlines of the obstacles, and of the holes in the floor."""
    rings = [polygon(area).exterior for area in scenario.obstacles]
    for part in shapely.get_parts(floor_shape(scenario.floor)) if scenario.floor else ():
        rings += list(part.interiors)
    return [np.array(ring.coords) for ring in rings]


def group_colour(group: int) -> str:
    return COLOURS[group % len(COLOURS)]


def draw_floor(axes: Axes, run: Simulation) -> None:
    """Draw the walls, obstacles, waypoint lines and exits, and fit the axes to the view."""
    scenario, (west, south, east, north) = run.scenario, view(run)
    axes.add_collection(PolyCollection(solids(scenario), facecolors=OBSTACLE))
    gates = [np.array(gate) for gate in dict.fromkeys(scenario.gates())]
    axes.add_collection(LineCollection(gates, colors=GATE, linewidths=0.8, linestyles="dashed"))
    axes.add_collection(LineCollection(open_outlines(scenario), colors="black", linewidths=1.2))
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def draw_still(axes: Axes, run: Simulation, time: float | None = None) -> Snapshot:
    """Draw bodies with their trails, or arrows for people with no goal. Return those in view."""
    scenario = run.scenario
    if time is None:
        time = end_time(run) / 2 if scenario.still.time is None else scenario.still.time
    moment = next(snapshots(run, [time]))
    if pattern := scenario.observe.lanes or scenario.observe.stripes:
        _shade_by_group(axes, run, moment, pattern.area)
    west, south, east, north = view(run)
    x, y = moment.position.T
    size = moment.radius
    moment = moment.where(
        (x > west - size) & (x < east + size) & (y > south - size) & (y < north + size)
    )

    draw_floor(axes, run)
    for number, group in enumerate(scenario.groups):
        people, colour = moment.where(moment.group == number), group_colour(number)
        if _wanders(group):
            _draw_arrows(axes, people, colour)
        else:
            _draw_bodies(axes, people, colour, trails=not pattern)
    if 1 < len(scenario.groups) <= len(COLOURS):  # more would share colours
        _add_legend(axes, [group.name for group in scenario.groups])
    return moment


def _shade_by_group(axes: Axes, run: Simulation, moment: Snapshot, area: Sequence[Point]) -> None:
    """Tint the floor by the group that holds it around this moment. Mixed places stay pale.

    Positions are taken relative to the mean motion of the two groups in `area`, in which lanes
    and stripes alike stand still.
    """
    inside = moment.where(shapely.contains_xy(polygon(area), moment.position))
    if len(set(inside.group)) < 2:
        return
    west, south, east, north = view(run)
    pixel = max(east - west, north - south) / SHADE_PIXELS
    edges = np.arange(south, north, pixel), np.arange(west, east, pixel)
    frame = round(moment.time * run.fps)
    rows = run.data[(run.data["frame"] - frame).abs() <= SHADE_SECONDS * run.fps]
    group = (rows["id"] >= run.scenario.groups[0].size).astype(int)
    steps = rows[rows["id"].isin(inside.id)].groupby("id")[["x", "y"]].diff()
    drift = steps.groupby([rows["frame"], group]).mean().groupby("frame").mean().fillna(0).cumsum()
    spots = rows[["x", "y"]] - (drift - drift.loc[frame]).reindex(rows["frame"]).to_numpy()
    counts = (np.histogramdd(spots[group == k][["y", "x"]].to_numpy(), edges)[0] for k in range(2))
    first, second = (gaussian_filter(count, SHADE_BLUR / pixel) for count in counts)
    # A lone passer-by tints the floor less than a file of people does.
    lone = rows["frame"].nunique() * pixel**2 * SHADE_DENSITY
    lead = (first - second) / (first + second + lone)
    tints = to_rgba_array([group_colour(0), group_colour(1)])[(lead < 0).astype(int)]
    tints[..., 3] = SHADE_ALPHA * np.abs(lead)
    axes.imshow(tints, extent=(west, edges[1][-1], south, edges[0][-1]), origin="lower")


def _wanders(group: Group) -> bool:
    return not (group.gates or group.people or group.speed.mean == 0)


def _draw_bodies(axes: Axes, people: Snapshot, colour: str, *, trails: bool) -> None:
    if trails:
        lines = LineCollection(list(people.trail), colors=colour, alpha=0.3, linewidths=0.9)
        axes.add_collection(lines)
    width = 2 * people.radius
    discs = EllipseCollection(
        width, width, 0, units="xy", offsets=people.position, offset_transform=axes.transData
    )
    discs.set(facecolor=colour, edgecolor="white", linewidth=0.3, zorder=3)
    axes.add_collection(discs)


def _draw_arrows(axes: Axes, people: Snapshot, colour: str) -> None:
    angle = np.arctan2(people.velocity[:, 1], people.velocity[:, 0])
    axes.quiver(
        *people.position.T,
        np.cos(angle),
        np.sin(angle),
        color=colour,
        pivot="middle",
        units="xy",
        scale=1 / ARROW_LENGTH,
        width=0.13,
        headwidth=4,
        headlength=4,
        headaxislength=3.5,
    )


def _add_legend(axes: Axes, names: list[str]) -> None:
    dots = [
        Line2D([], [], ls="", marker="o", ms=4, color=group_colour(k)) for k in range(len(names))
    ]
    axes.legend(
        dots,
        map(literal, names),
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=(len(names) + 1) // 2,
        labelspacing=0.1,
        borderpad=0,
        borderaxespad=0.2,
        handletextpad=0,
    )


def _as_table(moment: Snapshot, run: Simulation) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "time": moment.time,
            "id": moment.id,
            "group": run.agents["group"].to_numpy()[moment.id],
            "radius": moment.radius,
            **dict(zip(("x", "y"), moment.position.T, strict=True)),
            **dict(zip(("vx", "vy"), moment.velocity.T, strict=True)),
        }
    )
