"""What a simulation returns."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import pandas as pd

from pedlaw.crowd.scenario.floor import walkable
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import plain
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    import pedpy
    from matplotlib.figure import Figure

FACTS = (
    *("evacuation_time", "exits", "pedestrians", "duration", "remaining", "timed_out", "waited"),
    *("deepest_overlap", "wall_crossings", "notes", "warnings", "agent_steps", "stepping_seconds"),
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation(Trajectories):
    """Simulated trajectories, with how they were made and how the run went.

    Attributes:
        scenario: The floor and the people, with the time limit that was used.
        model: The model's name.
        parameters: All of its parameters, as used.
        seed: The seed of every random draw.
        agents: A row for each person: `id`, `group`, `radius` (m), `preferred_speed` (m/s), and
            in s `entry_time`, `waiting_time`, `premovement` and `arrival_time`. `exit` counts from
            1, in the order of `exits`, and `exit_x` and `exit_y` are just past it. What never came
            is NaN.
        agent_steps: Time steps, summed over the people who were present.
        stepping_seconds: Wall-clock time, without placing people and finding routes.
        remaining: People with a goal who had not reached it at the end.
        timed_out: Whether any remained.
        deepest_overlap: The deepest overlap of two bodies in any recorded frame, in m.
        wall_crossings: Steps in which somebody's centre passed through a wall.
        waited: People whose place was taken when they were due.
        capped_share: The share of recorded positions at which the acceleration was at the
            model's cap, or None if it has none.

    Example:
        >>> run = pedlaw.simulate("crossing", seed=1)
        >>> run.evacuation_time, run.exits, run.observed["stripe_order"]
        >>> run.agents.groupby("group")["arrival_time"].max()
        >>> run.plot(time=9).savefig("crossing.png")
    """

    scenario: Scenario
    model: str
    parameters: dict[str, float]
    seed: int
    agents: pd.DataFrame
    agent_steps: int
    stepping_seconds: float
    remaining: int
    timed_out: bool
    deepest_overlap: float
    wall_crossings: int
    waited: int = 0
    capped_share: float | None = None

    @property
    def duration(self) -> float:
        """Simulated seconds, up to the last arrival or the time limit."""
        arrivals = self.agents["arrival_time"]
        return float(arrivals.max()) if arrivals.notna().all() else self.scenario.duration

    @property
    def evacuation_time(self) -> float | None:
        """When the last person left, in s. None if anybody with a goal remains, or nobody left."""
        arrivals = self.agents["arrival_time"].dropna()
        return None if self.remaining or arrivals.empty else float(arrivals.max())

    @property
    def exits(self) -> list[int]:
        """How many left by each exit, in the order in which the scenario first names them."""
        if "exit" not in self.agents:
            raise PedlawError(f"{self.name}: was stored without its exits; simulate it again")
        numbers = range(1, len(self.scenario.exits()) + 1)
        return self.agents["exit"].value_counts().reindex(numbers, fill_value=0).tolist()

    @property
    def observed(self) -> dict[str, float]:
        """What the scenario asks for under `observe`, such as `flow`; NaN where undefined."""
        from pedlaw.crowd.observables.phenomena import asked_for  # which reads this class

        return asked_for(self, seed=self.seed)

    def summary(self) -> dict[str, Any]:
        """Return the results as plain values, as `pedlaw simulate --json` prints them."""
        return plain({name: getattr(self, name) for name in FACTS} | self.observed)

    def walkable_area(self) -> "pedpy.WalkableArea":
        """Return the floor for PedPy, to go with `to_pedpy()`. Walls are slits of 2 mm."""
        import pedpy  # slow to load

        return pedpy.WalkableArea(walkable(self.scenario, self.data[["x", "y"]].to_numpy()))

    def plot(self, time: float | None = None) -> "Figure":
        """Return a figure of the floor, the tracks, and the people at `time` in s.

        The default is the scenario's `still.time`.
        """
        from pedlaw.plots.stills import figure_of_run  # an upward import: see support/digests.py

        return figure_of_run(self, time)

    def _repr_html_(self) -> str:
        return (
            f"<p>Simulated with <b>{escape(self.model)}</b> and seed {self.seed}: "
            f"{self.agents['arrival_time'].count():,} of {len(self.agents):,} people arrived in "
            f"{self.duration:,.1f} s.</p>{super()._repr_html_()}"
        )
