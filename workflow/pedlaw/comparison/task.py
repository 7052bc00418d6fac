"""What a user's model is told about a scene."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from pedlaw.comparison.guidance import Guidance
from pedlaw.comparison.plan import ReplayPlan

RADIUS = 0.2  # m, of the body for which a way clears the corners, unless another is given


@dataclass(frozen=True, eq=False)
class Task:
    """All that a model is told about a scene, which is what `benchmark --export` writes.

    The methods take `n` of the plan's ids, an array of `n` positions in metres, and the time on the
    plan's clock. One id and one position will do too. They remember nothing between calls.

    Attributes:
        name: The scene's name.
        plan: A row for each waypoint of an itinerary or, with walls, for each walker.
        floor: The walkable area in metres, in which walls are thin holes; None without walls.
        time_limit: When the run ends even if people remain, in seconds on the plan's clock.
    """

    name: str
    plan: pd.DataFrame
    floor: shapely.Polygon | None
    time_limit: float
    _guidance: Guidance = field(repr=False)

    @classmethod
    def of(cls, plan: ReplayPlan) -> Self:
        told = plan.recording.name, plan.table().copy(), plan.floor(), plan.time_limit
        return cls(*told, Guidance(plan))

    def direction(
        self, ids: ArrayLike, positions: ArrayLike, time: float, radius: float = RADIUS
    ) -> np.ndarray:
        """Return the unit vector of each `preferred_velocity`, or zero where that is zero."""
        velocity = self.preferred_velocity(ids, positions, time, radius)
        speed = np.linalg.norm(velocity, axis=-1, keepdims=True)
        return velocity / np.where(speed > 0, speed, 1)

    def preferred_velocity(
        self, ids: ArrayLike, positions: ArrayLike, time: float, radius: float = RADIUS
    ) -> np.ndarray:
        """Return the velocity that pedlaw's own models would prefer, in m/s.

        That is the free speed along the shortest way to the exit, for a body of `radius`.
        Somebody with no exit keeps to their itinerary, or to the place where they stand.
        """
        return self._guidance.velocity(ids, positions, time, radius)

    def has_finished(self, ids: ArrayLike, positions: ArrayLike, time: float) -> np.ndarray:
        """Flag those who are within 0.2 m of their exit, or whose time in the scene is over."""
        return self._guidance.has_finished(ids, positions, time)
