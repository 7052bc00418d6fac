"""The plan of a replay: who enters where and when, and where they are going."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import shapely

from pedlaw.comparison.geometry import SceneGeometry
from pedlaw.crowd.scenario.floor import Floor, walkable
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories

ENTRY_SECONDS = 0.8  # over which the first velocity is taken, so that sway hardly shows in it
FASTEST_ENTRY = 10.0  # m/s; more is a tracker's jump
OWN_EXIT_REACH = 2.5  # m to either side of a track's end; a crowd pushes people past a narrow exit
GOAL_REACH = 0.5  # m, the same on open ground, where people make for a spot
LAST_STRETCH = 0.5  # m of the track that such an exit lies across
TIME_LIMIT_FACTOR = 2.0  # a run towards goals ends after this many times the recording's length
SPARE_SECONDS = 1.0  # so that the last to leave do so before the time limit
FLOOR_MARGIN = 10.0  # m around the walls and entries of a scene that states no floor
EXIT = ["exit_x0", "exit_y0", "exit_x1", "exit_y1"]
TOLERANCE = 2.0  # m between itinerary and track; less would copy much of the real avoidance
CATCH_UP = 3.0  # s in which a walker aims to make up their offset from the itinerary


@dataclass(frozen=True, eq=False)
class ReplayPlan:
    """All that a model is told about a recording, with times on the recording's clock.

    `entries` has a row for each walker: `id`, `time`, `x`, `y`, `vx`, `vy` and `until`. With a
    `geometry` they have a free `speed` and an exit, and no `until` unless they stand. Without one
    they have `itineraries` of waypoints (t, x, y).
    """

    recording: Trajectories
    entries: pd.DataFrame
    itineraries: list[np.ndarray]
    geometry: SceneGeometry | None

    @classmethod
    def of(
        cls, recording: Trajectories, geometry: SceneGeometry | None = None, seed: int = 0
    ) -> Self:
        data = recording.data
        time, place = data["frame"].to_numpy() / recording.fps, data[["x", "y"]].to_numpy()
        # An itinerary ends at a gap in the track. A goal holds across it.
        starts = recording.track_starts() if geometry is None else ~data["id"].duplicated()
        first = np.flatnonzero(starts)
        last = np.append(first[1:], len(data)) - 1
        soon = np.minimum(first + max(1, round(ENTRY_SECONDS * recording.fps)), last)
        seconds = np.maximum(time[soon] - time[first], 1 / recording.fps)[:, None]
        velocity = ((place[soon] - place[first]) / seconds).clip(-FASTEST_ENTRY, FASTEST_ENTRY)
        entries = pd.DataFrame({"id": data["id"].to_numpy()[first], "time": time[first]})
        entries[["x", "y", "vx", "vy"]] = np.hstack([place[first], velocity])
        entries["until"] = time[last]
        tracks = np.split(np.column_stack([time, place]), first[1:])
        if geometry is None:
            waypoints = [track[waypoint_rows(track[:, 0], track[:, 1:])] for track in tracks]
            return cls(recording, entries, waypoints, None)

        walls = geometry.outlines()
        entries[EXIT] = [_exit_of(track[:, 1:], geometry, walls) for track in tracks]
        stands = entries["exit_x0"].isna()
        speed = geometry.speed
        drawn = np.random.default_rng(seed).normal(speed.mean, speed.sd, len(entries))
        entries["speed"] = np.where(stands, 0, drawn.clip(speed.min, speed.max))
        entries["until"] = entries["until"].where(stands)
        plan = cls(recording, entries, [], geometry)
        plan._refuse_entries_in_walls()
        return plan

    def table(self) -> pd.DataFrame:
        """Return the plan as a table: a row for each waypoint, or each walker with an exit."""
        if self.geometry:
            return self.entries
        waypoints = pd.DataFrame(np.vstack(self.itineraries), columns=["time", "x", "y"])
        entry = np.repeat(self.entries.index, [len(itinerary) for itinerary in self.itineraries])
        waypoints.insert(0, "id", self.entries["id"].to_numpy()[entry])
        waypoints.insert(1, "knot", waypoints.groupby(entry).cumcount())
        waypoints[["vx", "vy"]] = self.entries[["vx", "vy"]].to_numpy()[entry]
        waypoints.loc[waypoints["knot"] > 0, ["vx", "vy"]] = np.nan
        return waypoints

    @property
    def time_limit(self) -> float:
        """When a run ends even if people remain, on the recording's clock."""
        start = float(self.entries["time"].min())
        return start + self._duration(start)

    def floor(self) -> shapely.Polygon | None:
        """Return the walkable area, in which walls are thin holes; None if there are no walls."""
        if not self.geometry:
            return None
        scenario = self.scenario(self.entries["time"].min())[0]
        entries = self.entries[["x", "y"]].to_numpy()
        if not scenario.floor:
            spots = shapely.multipoints(
                np.vstack([entries, *scenario.outlines(), *scenario.gates()])
            )
            around = spots.envelope.buffer(FLOOR_MARGIN).envelope
            scenario = scenario.model_copy(update={"floor": around.wkt})
        return walkable(scenario, entries)

    def scenario(self, start: float) -> tuple[Scenario, np.ndarray]:
        """Return the plan as a scenario whose clock begins at `start`, and its people's ids."""
        goals = self.entries.reindex(columns=EXIT).fillna(np.inf)
        groups, ids, everybody = [], [], list(self.entries.itertuples())
        for number, (goal, rows) in enumerate(sorted(goals.groupby(EXIT).indices.items())):
            people = [self._person(everybody[row], start) for row in rows]
            walls = self.geometry if np.isfinite(goal[0]) else None
            exits = [walls.whole_exit((goal[:2], goal[2:]))] if walls else []
            # Everybody enters as recorded, even into a place that a larger body has taken.
            rules = {"exits": exits, "wait": False, "catch_up": CATCH_UP}
            groups.append({"name": f"replayed {number}", "people": people, **rules})
            ids.append(self.entries["id"].to_numpy()[rows])
        duration = self._duration(start)
        document = {"name": self.recording.name, "duration": duration, "groups": groups}
        # A recording loses sight of people at its exits, and nobody drew them by hand.
        document |= {"beyond_exits": 0, "check_drawing": False}
        if self.geometry:
            document |= self.geometry.model_dump(include={"floor", "walls", "obstacles"})
        return Scenario.check(document, source=self.recording.name), np.concatenate(ids)

    def _duration(self, start: float) -> float:
        length = self.recording.data["frame"].max() / self.recording.fps - start + SPARE_SECONDS
        return float(TIME_LIMIT_FACTOR * length if self.geometry else length)

    def _person(self, row: Any, start: float) -> dict[str, Any]:
        time = max(row.time - start, 0.0)
        person = {"position": (row.x, row.y), "time": time, "velocity": (row.vx, row.vy)}
        if np.isfinite(row.until):
            person["until"] = max(row.until - start, time)
        if self.geometry:
            return person | {"speed": row.speed}
        return person | {"itinerary": (self.itineraries[row.Index] - [start, 0, 0]).tolist()}

    def _refuse_entries_in_walls(self) -> None:
        floor = Floor(self.scenario(self.entries["time"].min())[0])
        solid = self.entries[floor.is_solid(floor.local(self.entries[["x", "y"]]), 0.0)]
        for row in solid.itertuples():
            raise PedlawError(
                f"{self.recording.name}: {len(solid)} of {len(self.entries)} people enter in a "
                f"wall or off the floor, the first at ({row.x:.2f}, {row.y:.2f}); the walls must "
                "be in metres, in the recording's coordinates"
            )


def is_open(geometry: SceneGeometry) -> bool:
    """Return whether there are neither walls nor exits, so that each goal is a track's end."""
    return not (geometry.floor or geometry.walls or geometry.obstacles or geometry.exits)


def _exit_of(place: np.ndarray, geometry: SceneGeometry, walls: shapely.Geometry) -> np.ndarray:
    """Return the exit that a track leads to, or a line across its end; NaN if the person stands."""
    before = np.flatnonzero(np.hypot(*(place - place[-1]).T) > LAST_STRETCH)
    if not len(before):
        return np.full(4, np.nan)
    if geometry.exits:
        return np.ravel(geometry.exit_line(place))
    dx, dy = place[-1] - place[before[0 if is_open(geometry) else -1]]
    sideways = np.array([[dy, -dx], [-dy, dx]]) / np.hypot(dx, dy)
    if is_open(geometry):
        return np.ravel(place[-1] + GOAL_REACH * sideways)
    rays = shapely.linestrings([[place[-1], end] for end in place[-1] + OWN_EXIT_REACH * sideways])
    to_wall = shapely.distance(shapely.Point(place[-1]), shapely.intersection(rays, walls))
    reach = np.fmin(0.99 * to_wall, OWN_EXIT_REACH).clip(min=0.001)
    return np.ravel(place[-1] + reach[:, None] * sideways)


def waypoint_rows(time: np.ndarray, place: np.ndarray) -> np.ndarray:
    """Return the rows between which steady, straight walking stays within TOLERANCE of a track.

    This is Douglas and Peucker's rule, with the distance taken at equal times.
    """
    kept, stretches = {0, len(time) - 1}, [(0, len(time) - 1)]
    while stretches:
        first, last = stretches.pop()
        if last - first < 2:
            continue
        share = (time[first:last] - time[first]) / (time[last] - time[first])
        offset = place[first:last] - place[first] - np.outer(share, place[last] - place[first])
        error = np.hypot(*offset.T)
        if error.max() > TOLERANCE:
            worst = first + int(error.argmax())
            kept.add(worst)
            stretches += [(first, worst), (worst, last)]
    return np.array(sorted(kept))
