"""Where a plan's people want to go, from any place and at any time, as in pedlaw's own engine."""

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from pedlaw.comparison.plan import CATCH_UP, EXIT, ReplayPlan
from pedlaw.crowd.engine.routing import Router
from pedlaw.crowd.engine.state import gate_table, populate
from pedlaw.crowd.models import model_parameters
from pedlaw.crowd.scenario.floor import Floor
from pedlaw.support.errors import PedlawError

AT_THE_EXIT = 0.2  # m from it; people who stop at their target would never cross it
ROUNDING = 1e-6  # s


class Guidance:
    """Holds a plan's waypoints and exits, and nothing of the recorded tracks."""

    def __init__(self, plan: ReplayPlan) -> None:
        table = plan.table()
        rows = table.reindex(columns=["id", "knot", "time", "x", "y", "until", "speed"])
        self._person, self._ids = pd.factorize(rows["id"])
        self._time, self._place = rows["time"].to_numpy(), rows[["x", "y"]].to_numpy()
        self._speed = rows["speed"].to_numpy()
        self._exit = table.reindex(columns=EXIT).to_numpy().reshape(-1, 2, 2)
        legs = np.flatnonzero(rows["knot"] > 0) - 1
        self._pace = np.zeros_like(self._place)
        self._pace[legs] = np.diff(self._place, axis=0)[legs] / np.diff(self._time)[legs, None]
        self._until = rows["until"].fillna(rows["time"]).to_numpy(copy=True)
        self._until[legs] = np.inf
        self._scenario = plan.scenario(self._time.min()) if plan.geometry else None
        self._routers: dict[float, tuple[Router, Floor, np.ndarray]] = {}

    def velocity(self, ids: ArrayLike, spots: ArrayLike, time: float, radius: float) -> np.ndarray:
        rows, here, has_exit = self._look_up(ids, spots, time)
        elapsed = time - self._time[rows, None]
        pace = self._pace[rows] * (elapsed >= -ROUNDING)
        velocity = pace + (self._place[rows] + pace * elapsed - here) / CATCH_UP
        if has_exit.any():
            router, floor, people = self._routing(radius)
            walkers = people[rows[has_exit]]
            walkers["x"], walkers["y"] = floor.local(here[has_exit]).T
            velocity[has_exit] = self._speed[rows[has_exit], None] * router.headings(walkers)
        return velocity.reshape(*np.shape(ids), 2)

    def has_finished(self, ids: ArrayLike, spots: ArrayLike, time: float) -> np.ndarray:
        rows, here, has_exit = self._look_up(ids, spots, time)
        done = time >= self._until[rows] - ROUNDING
        exits = shapely.linestrings(self._exit[rows[has_exit]])
        done[has_exit] = shapely.dwithin(exits, shapely.points(here[has_exit]), AT_THE_EXIT)
        return done.reshape(np.shape(ids))

    def _look_up(
        self, ids: ArrayLike, spots: ArrayLike, time: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return each person's present row of the plan, their place, and if they have an exit."""
        person, here = self._ids.get_indexer(pd.Index(np.ravel(ids))), np.asarray(spots, float)
        if (person < 0).any():
            raise PedlawError(f"the plan has nobody with the id {np.ravel(ids)[person < 0][0]}")
        if here.size != 2 * len(person) or (here.size and here.shape[-1] != 2):
            raise PedlawError(f"{len(person)} ids need as many rows of x and y, not {here.shape}")
        # Complex numbers are ordered by the real part, and then by the imaginary one.
        after = np.searchsorted(self._person + 1j * self._time, person + 1j * (time + ROUNDING))
        rows = np.maximum(after - 1, np.searchsorted(self._person, person))
        return rows, here.reshape(-1, 2), np.isfinite(self._exit[rows, 0, 0])

    def _routing(self, radius: float) -> tuple[Router, Floor, np.ndarray]:
        """Return the engine's router, its floor, and its people in the order of the plan."""
        if radius not in self._routers and self._scenario:
            scenario, ids = self._scenario
            body = model_parameters("none").check({"radius": radius}, source=scenario.name)
            floor = Floor(scenario)
            people = populate(scenario, body, 0, scenario.name, floor)
            people["x"], people["y"] = floor.local(np.column_stack([people["x"], people["y"]])).T
            router = Router(scenario, floor, people, gate_table(scenario, floor), scenario.name)
            self._routers[radius] = router, floor, people[pd.Index(ids).get_indexer(self._ids)]
        return self._routers[radius]
