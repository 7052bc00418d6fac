"""`pedlaw.replay`: a model walks a recorded scene."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pedlaw.comparison.geometry import SceneGeometry, geometry_files, load_geometry
from pedlaw.comparison.models import Model, resolve_model
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.replay import ReplayRun
from pedlaw.comparison.validity import shortfall_notes, wall_reason
from pedlaw.measure.settings import Seed
from pedlaw.support.files import PathLike, check_outputs, write_csv
from pedlaw.support.notes import WarningNote
from pedlaw.support.validation import Checked
from pedlaw.trajectories.reading import read_trajectories
from pedlaw.trajectories.source import input_files
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.writing import write_trajectories

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _ReplayOptions(Checked):
    seed: Seed


@dataclass(frozen=True, eq=False, kw_only=True)
class Replay(ReplayRun):
    """A model's trajectories, with the ids, frames and rate of the recording that it walked.

    It serves wherever trajectories do, as in `compare` and `analyze`.

    Attributes:
        model: The model's name.
        parameters: All of its parameters, in SI units.
        agent_steps: Time steps taken, summed over the people.
        stepping_seconds: What they took on the clock, without reading or compiling.
        remaining: People who had not reached their exit at the time limit.

    Example:
        >>> run = pedlaw.replay("street.csv")
        >>> run.save("powerlaw.csv")
        >>> run.save_gif("side_by_side.gif")
    """

    task: ReplayPlan = field(repr=False)
    inputs: tuple[Path, ...] = ()

    @property
    def plan(self) -> pd.DataFrame:
        """All that the model was told: the entries, with their itineraries or their exits."""
        return self.task.table()

    def save(self, path: PathLike) -> None:
        """Write the trajectories to `path`: .parquet, .csv or PeTrack .txt."""
        check_outputs([Path(path)], self.inputs)
        write_trajectories(self, path)

    def export(self, path: PathLike) -> None:
        """Write `plan` to `path` as CSV, for another simulator to run."""
        check_outputs([Path(path)], self.inputs)
        write_csv(self.plan, path)

    def save_gif(self, path: PathLike) -> None:
        """Animate the busiest half minute to `path`, with the people beside the model."""
        from pedlaw.plots.animation import write_side_by_side

        check_outputs([Path(path)], self.inputs)
        write_side_by_side({"People": self.task.recording, self.model: self}, path, self._walls())

    def plot(self) -> "Figure":
        """Draw the people's tracks beside the model's."""
        from pedlaw.plots.replays import tracks_figure

        return tracks_figure({"People": self.task.recording, self.model: self}, self._walls())

    def _walls(self) -> list[Any]:
        geometry = self.task.geometry
        return [list(line.coords) for line in geometry.outlines().geoms] if geometry else []


def replay_inputs(
    recordings: Any, walls: PathLike | None, reading: Mapping[str, Any]
) -> list[Path]:
    return input_files(recordings, walls and geometry_files(walls), reading.get("homography"))


def wall_warnings(recording: Trajectories, geometry: SceneGeometry | None) -> list[str]:
    """Return a warning if the recorded people walk through the walls, which then are wrong."""
    reason = wall_reason(recording, geometry)
    return [WarningNote(f"{recording.name} {reason}; check --walls.")] if reason else []


def replay(
    recording: Any,
    *,
    model: Model = "powerlaw",
    seed: int = 0,
    walls: PathLike | None = None,
    parameters: Mapping[str, Any] | None = None,
    progress: Callable[[float], object] | None = None,
    **reading: Any,
) -> Replay:
    """Let a model walk a recorded scene: the same people enter at the same places and times.

    Args:
        recording: A file, a DataFrame or anything else that `read_trajectories` takes.
        model: `powerlaw`, `helbing`, `moussaid`, `least_effort` or `headway`; `none`, in which
            nobody reacts; one of JuPedSim's, such as `jupedsim.warp_driver`, with the extra
            `pedlaw[jupedsim]`; or your own, as a .py file or a function
            `run(task, parameters, seed)`, whose run keeps its own frame rate.
        seed: Of the bodies' sizes and the free speeds.
        walls: A YAML file of walls and exits, or a floor in WKT. With it, people head for an exit
            at a free speed. Without it, each follows an itinerary that stays within 2 m of
            their track, and leaves when they were last seen.
        parameters: Values in place of the model's defaults, in SI units.
        progress: Called now and then with the fraction done.
        **reading: The options of `read_trajectories`, such as `fps` and `unit`.

    Returns:
        The model's trajectories in metres, on the recording's clock.

    Raises:
        PedlawError: If an input is bad, or the model's run breaks down.

    Example:
        >>> run = pedlaw.replay("street.csv", model="powerlaw", parameters={"k": 0.5})
        >>> pedlaw.compare("street.csv", run).verdict
    """
    resolved = resolve_model(model)
    inputs = [*replay_inputs(recording, walls, reading), *resolved.files]
    values = resolved.checked(parameters)
    _ReplayOptions.check({"seed": seed}, source="replay")
    geometry = None if walls is None else load_geometry(walls)
    task = ReplayPlan.of(read_trajectories(recording, **reading), geometry, seed)
    run = resolved.replay(task, values, fps=task.recording.fps, seed=seed, progress=progress)
    notes = [*task.recording.notes, *wall_warnings(task.recording, geometry), *run.notes]
    run = replace(run, notes=(*notes, *shortfall_notes(run, task)))
    return Replay(**vars(run), task=task, inputs=tuple(inputs))
