"""What a simulation returns."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

import pandas as pd

from pedlaw.crowd.scenario.floor import walkable
from pedlaw.crowd.scenario.schema import Scenario
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    import pedpy
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation(Trajectories):
    """Simulated trajectories, with how they were made and how the run went.

    Attributes:
        scenario: The floor and the people, with the time limit that was used.
        model: The model's name.
        parameters: All of its parameters, as used.
        seed: The seed of every random draw.
        agents: A row for each person: `id`, `group`, `radius` (m), `preferred_speed` (m/s), and
            in s `entry_time`, `waiting_time` and `arrival_time`. A time that never came is NaN.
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
