"""What a user's model is told about a scene."""

from dataclasses import dataclass
from typing import Self

import pandas as pd
import shapely

from pedlaw.comparison.plan import ReplayPlan


@dataclass(frozen=True, eq=False)
class Task:
    """All that a model is told about a scene, which is what `benchmark --export` writes.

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

    @classmethod
    def of(cls, plan: ReplayPlan) -> Self:
        return cls(plan.recording.name, plan.table().copy(), plan.floor(), plan.time_limit)
