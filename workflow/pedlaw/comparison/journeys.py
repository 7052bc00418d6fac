"""Scenes with repeats: each run is a block of the statistics, and each person's journey counts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from pedlaw.comparison.measures import JOURNEY_MEASURES, MEASURES
from pedlaw.comparison.plan import EXIT, LAST_STRETCH, ReplayPlan, is_open
from pedlaw.comparison.statistics import BlockStatistics, RatioSums
from pedlaw.comparison.validity import BRISK, NEAR
from pedlaw.support.errors import InsufficientDataError
from pedlaw.trajectories.table import Trajectories


def from_setting_out(recording: Trajectories) -> Trajectories:
    """Return the recording without the wait for the signal to start, which no model is told."""
    data = recording.data
    place = data[["x", "y"]]
    moved = np.hypot(*(place - place.groupby(data["id"]).transform("first")).to_numpy().T)
    has_left = pd.Series(moved > LAST_STRETCH, index=data.index).groupby(data["id"])
    kept = has_left.cummax() | ~has_left.transform("any")
    return replace(recording, data=data[kept].reset_index(drop=True))


def journeys(crowd: Trajectories, plan: ReplayPlan, rate: float) -> pd.DataFrame:
    """Return, by id, each walker's time of `arrival`, their `travel_time` and their `detour`.

    A journey ends where a valid run may first remove somebody, counted back from the end of the
    recorded track. So neither an early removal nor people's slowing down at their goal shows.
    Whoever does not get there takes until the time limit.
    """
    tracks, time_limit, rows = crowd.data.groupby("id").indices, plan.time_limit, {}
    spots, times = (
        shapely.points(crowd.data[["x", "y"]]),
        crowd.data["frame"].to_numpy() / crowd.fps,
    )
    ends = plan.recording.data.groupby("id")[["x", "y"]].last().add_prefix("end_")
    for entry in plan.entries.dropna(subset=EXIT).join(ends, on="id").to_dict("records"):
        start, end = shapely.points([[entry["x"], entry["y"]], [entry["end_x"], entry["end_y"]]])
        goal = shapely.LineString(np.reshape([entry[key] for key in EXIT], (2, 2)))
        reach = goal.distance(end) + NEAR + BRISK / rate
        if goal.distance(start) <= reach:
            continue
        arrival, detour = time_limit, 0.0
        if (track := tracks.get(entry["id"])) is not None:
            to_go = shapely.distance(spots[track], goal)
            last = np.flatnonzero(to_go > reach).max(initial=0)
            if last + 1 < len(track):
                arrival = np.interp(reach, to_go[[last + 1, last]], times[track[[last + 1, last]]])
            straight = shapely.LineString([start, end])
            detour = shapely.distance(spots[track[: last + 1]], straight).max()
        rows[entry["id"]] = arrival, arrival - entry["time"], detour
    columns = ["arrival", *JOURNEY_MEASURES]
    return pd.DataFrame([*rows.values()], index=[*rows], columns=columns, dtype=float)


def repeat_statistics(
    crowds: Sequence[Trajectories],
    plans: Sequence[ReplayPlan],
    rate: float,
    line: ArrayLike | None,
    seed: int,
) -> BlockStatistics:
    """Return the sums of one crowd for each plan, with a block for each."""
    walked = [journeys(crowd, plan, rate) for crowd, plan in zip(crowds, plans, strict=True)]
    if not all(map(len, walked)):
        raise InsufficientDataError("has a repeat in which nobody walks to a goal")
    if (geometry := plans[0].geometry) and is_open(geometry):
        crowds = [*map(_until_arrival, crowds, walked)]
    statistics = BlockStatistics.of(crowds, rate=rate, line=line, seed=seed, by_scene=True)
    sums = dict(statistics.sums)
    for name in JOURNEY_MEASURES:
        bins = [MEASURES[name].bin_of(table[name].to_numpy()) for table in walked]
        counts = [np.bincount(some, minlength=len(MEASURES[name].centres)) for some in bins]
        below = np.cumsum(counts, axis=1, dtype=float)
        sums[name] = RatioSums(*np.broadcast_arrays(below, below[:, -1:]))
    return replace(statistics, sums=sums)


def _until_arrival(crowd: Trajectories, walked: pd.DataFrame) -> Trajectories:
    """Return the crowd without those who have arrived: people then stand, and agents vanish."""
    has_arrived = crowd.data["frame"] / crowd.fps > crowd.data["id"].map(walked["arrival"])
    return replace(crowd, data=crowd.data[~has_arrived].reset_index(drop=True))
