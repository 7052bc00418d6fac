"""The collective phenomena of a simulation as numbers, each beside a shuffled control."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from pedlaw.crowd.observables import order_parameters as order
from pedlaw.crowd.observables.flow import crossing_times, steady_crossings, steady_flow
from pedlaw.crowd.observables.snapshots import Snapshot, end_time, snapshots
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.placement import uniform_in
from pedlaw.crowd.scenario.schema import Arch, Band, Line, Point, Rotation, Stripes, polygon
from pedlaw.trajectories.table import Trajectories

SAMPLE_INTERVAL = 0.5  # s
FEWEST_OF_A_GROUP = 10
SMALLEST_SHARE = 1 / 3
FEWEST_IN_LAYERS = 10

Numbers = dict[str, float]
Generator = np.random.Generator


def observe(run: Simulation, *, seed: int) -> Numbers:
    """Return how the run ended, and what its scenario asks for under `observe`; NaN if undefined.

    `seed` draws the shuffled controls. The functions in `OBSERVERS` define each number.
    """
    names = ("remaining", "deepest_overlap", "wall_crossings", "duration")
    return {name: float(getattr(run, name)) for name in names} | asked_for(run, seed=seed)


def asked_for(run: Simulation, *, seed: int) -> Numbers:
    """Return what the run's scenario asks for under `observe`."""
    numbers: Numbers = {}
    for name, request in run.scenario.observe:
        if request is not None:
            numbers |= OBSERVERS[name](run, request, np.random.default_rng(seed))
    return numbers


def _through_exits(run: Simulation) -> Trajectories:
    """Return the tracks with one more frame for those who left, so that they cross their exits."""
    if "exit_x" not in run.agents:
        return run
    gone = run.data.drop_duplicates("id", keep="last").merge(run.agents.dropna(subset="exit_x"))
    share = (gone["arrival_time"] * run.fps - gone["frame"]).clip(lower=1e-3)  # of a frame
    past = {axis: gone[axis] + (gone[f"exit_{axis}"] - gone[axis]) / share for axis in "xy"}
    rows = pd.concat([run.data, gone[["id"]].assign(frame=gone["frame"] + 1, **past)])
    return Trajectories(data=rows.sort_values("id", kind="stable"), fps=run.fps, name=run.name)


def _flow(run: Simulation, line: Line, rng: Generator) -> Numbers:
    """Measure (N − 1) / (t_last − t_first) and the longest pause, over the N steady crossings."""
    tracks = _through_exits(run)
    flow, pauses = steady_flow(tracks, line), np.diff(steady_crossings(tracks, line))
    return {
        "flow": flow,
        "specific_flow": flow / math.dist(*line),
        "longest_pause": float(pauses.max()) if len(pauses) else math.nan,
    }


def _arch(run: Simulation, arch: Arch, rng: Generator) -> Numbers:
    """Measure the arch while the middle third of the crowd passes the door.

    Its radius is √2 times the median distance of those inside, as it is for a half disc.
    The control scatters as many people over the convex hull of the starting positions.
    """
    (start_x, start_y), (end_x, end_y) = arch.door
    middle = np.mean(arch.door, axis=0)
    direction = math.degrees(math.atan2(end_y - start_y, end_x - start_x))
    initial = run.data.loc[run.track_starts(), ["x", "y"]].to_numpy()
    inward = np.sign(np.median(_turned(initial - middle, direction)[1]))
    room = shapely.MultiPoint(initial).convex_hull.buffer(1e-3)

    times, third = crossing_times(_through_exits(run), arch.door), len(initial) // 3
    first = times[third] if third < len(times) else math.inf
    last = times[2 * third] if 2 * third < len(times) else end_time(run)
    roundness, control, radius = [], [], []
    for moment in _sampled(run, first, last):
        side, left = _turned(moment.position - middle, direction)
        side, depth = side[inward * left > 0], np.abs(left[inward * left > 0])
        if len(side) >= order.ARCH_SECTORS:
            roundness.append(order.arch_roundness(depth, side))
            radius.append(math.sqrt(2) * float(np.median(np.hypot(depth, side))))
            side, left = _turned(uniform_in(room, len(side), rng) - middle, direction)
            control.append(order.arch_roundness(np.abs(left), side))
    return {
        "arch_roundness": _mean(roundness),
        "arch_roundness_shuffled": _mean(control),
        "arch_radius": _mean(radius),
    }


def _lanes(run: Simulation, band: Band, rng: Generator) -> Numbers:
    """Measure the lanes, and a control with the groups assigned at random in each frame."""
    found, control = [], []
    for moment in _mingling(run, band.area):
        lateral, sign = _turned(moment.position, band.direction)[1], _sign(moment)
        found.append(order.lane_order(lateral, sign))
        control.append(order.lane_order(lateral, rng.permutation(sign)))
    return {"lane_order": _mean(found), "lane_order_shuffled": _mean(control)}


def _layers(run: Simulation, band: Band, rng: Generator) -> Numbers:
    """Measure the layers, and a control with each track moved sideways to a random place.

    The lateral positions of everybody in the area are pooled over all frames.
    """
    names = ("layers", "layer_order", "layer_spacing", "layers_shuffled", "layer_order_shuffled")
    position = run.data[["x", "y"]].to_numpy()
    inside = shapely.contains_xy(polygon(band.area), position)
    ids, person = np.unique(run.data["id"].to_numpy()[inside], return_inverse=True)
    if len(ids) < FEWEST_IN_LAYERS:
        return dict.fromkeys(names, math.nan)
    lateral = _turned(position[inside], band.direction)[1]
    usual = np.bincount(person, lateral) / np.bincount(person)
    moved = lateral + (rng.uniform(usual.min(), usual.max(), len(ids)) - usual)[person]
    found = order.layer_count(lateral), *order.layer_order(lateral)
    control = order.layer_count(moved), order.layer_order(moved)[0]
    return dict(zip(names, map(float, (*found, *control)), strict=True))


def _stripes(run: Simulation, stripes: Stripes, rng: Generator) -> Numbers:
    """Measure the stripes, and a control with whole tracks assigned to the groups at random.

    The order is √S at the peak of S, the mean `stripe_power` over the frames.
    """
    names = ("stripe_order", "stripe_angle", "stripe_wavelength", "stripe_order_shuffled")
    rank = rng.permutation(len(run.agents))
    found, control = [], []
    for moment in _mingling(run, stripes.area):
        sign = _sign(moment)
        found.append(order.stripe_power(moment.position, sign))
        dealt = np.sort(sign)[rank[moment.id].argsort().argsort()]
        control.append(order.stripe_power(moment.position, dealt))
    if not found:
        return dict.fromkeys(names, math.nan)
    best, shuffled = (order.strongest_stripes(np.mean(power, axis=0)) for power in (found, control))
    return dict(zip(names, (*best, shuffled[0]), strict=True))


def _rotation(run: Simulation, rotation: Rotation, rng: Generator) -> Numbers:
    """Measure the mean |`rotation_order`|, and a control with the velocities dealt at random."""
    found, control = [], []
    end = end_time(run)
    for moment in _sampled(run, max(end - rotation.last, 0), end):
        position = moment.position - rotation.centre
        found.append(abs(order.rotation_order(position, moment.velocity)))
        control.append(abs(order.rotation_order(position, rng.permutation(moment.velocity))))
    return {"rotation_order": _mean(found), "rotation_order_shuffled": _mean(control)}


OBSERVERS: dict[str, Callable[[Simulation, Any, Generator], Numbers]] = {
    "flow": _flow,
    "arch": _arch,
    "lanes": _lanes,
    "layers": _layers,
    "stripes": _stripes,
    "rotation": _rotation,
}


def _sampled(run: Simulation, first: float, last: float) -> Iterator[Snapshot]:
    return snapshots(run, np.arange(first, last + 1e-9, SAMPLE_INTERVAL) if first <= last else ())


def _mingling(run: Simulation, area: Sequence[Point]) -> Iterator[Snapshot]:
    """Select the people in the area, in those frames in which it holds enough of both groups."""
    for moment in _sampled(run, 0, end_time(run)):
        there = moment.where(shapely.contains_xy(polygon(area), moment.position))
        fewer = np.bincount(there.group, minlength=2).min()
        if fewer >= max(FEWEST_OF_A_GROUP, SMALLEST_SHARE * len(there.id)):
            yield there


def _sign(moment: Snapshot) -> np.ndarray:
    return 1 - 2 * moment.group


def _turned(position: np.ndarray, direction: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the coordinates along `direction`, in degrees, and to its left."""
    cos, sin = math.cos(math.radians(direction)), math.sin(math.radians(direction))
    x, y = position.T
    return x * cos + y * sin, y * cos - x * sin


def _mean(values: Iterable[float]) -> float:
    defined = [value for value in values if not math.isnan(value)]
    return float(np.mean(defined)) if defined else math.nan
