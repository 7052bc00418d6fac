"""The table of positions that readers and the simulator produce, its summary and Parquet form."""

import json
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.support.files import PathLike, atomic
from pedlaw.support.notes import (
    HasNotes,
    Note,
    ReadingWarning,
    as_html,
    code_of,
    reading_warnings_in,
)
from pedlaw.trajectories.noise import mean_speed

if TYPE_CHECKING:
    import pedpy
    from matplotlib.figure import Figure

COLUMNS = ["id", "frame", "x", "y"]
SCENE, CONDITION = "scene", "pedlaw_condition"
LABEL, PAIR_KEY = "pair_label", "pair_key"  # as read, and as the measurement chooses pairs
FORMAT_VERSION = 1
METADATA_KEY = b"pedlaw"
ROWS_SHOWN = 6
USUAL_PACKING = {"use_dictionary": ["id", "frame"]}  # which every reader of Parquet knows


@dataclass(frozen=True, eq=False, kw_only=True)
class Trajectories(HasNotes):
    """Where each person was, at a constant rate.

    Attributes:
        data: `id` and `frame` (int64) and finite `x` and `y` (float64, m), sorted by id and frame
            with no pair twice. A person's frames step by one; a larger step is a gap, which
            splits the track. A table of several scenes numbers them in a column `scene`.
        fps: Samples of one person per second. Time is `frame / fps` seconds.
        name: What figures and messages call the table.
        notes: What was inferred, left out or found odd in the source. `warnings` has those that put
            the reading in doubt.

    Example:
        >>> walk = pedlaw.read_trajectories("run.txt", fps=25, unit="cm")
        >>> walk.data.groupby("id")["frame"].size() / walk.fps  # each person's seconds in view
        >>> walk.plot().savefig("run.png")
    """

    data: pd.DataFrame
    fps: float
    name: str = "trajectories"
    notes: tuple[str, ...] = ()

    @property
    def pedestrians(self) -> int:
        """The number of people."""
        return int(self.data["id"].nunique())

    def to_pedpy(self) -> "pedpy.TrajectoryData":
        """Return the same positions as PedPy's table, for its analyses."""
        import pedpy  # slow to load

        return pedpy.TrajectoryData(data=self.data[COLUMNS], frame_rate=self.fps)

    def plot(self) -> "Figure":
        """Draw the tracks from above, beside the number of people in view over time."""
        from pedlaw.plots.tracks import figure_of_tracks

        return figure_of_tracks(self)

    def _repr_html_(self) -> str:
        words = describe(overview(self)) if len(self.data) else "nobody."
        rows = self.data.to_html(max_rows=ROWS_SHOWN, index=False, border=0)
        return f"<p><b>{escape(self.name)}</b>: {words}</p>{as_html(self.notes)}{rows}"

    def track_starts(self) -> np.ndarray:
        """Flag each row that begins an unbroken track."""
        person, frame = self.data["id"].to_numpy(), self.data["frame"].to_numpy()
        starts = np.ones(len(person), dtype=bool)
        starts[1:] = (person[1:] != person[:-1]) | (frame[1:] != frame[:-1] + 1)
        return starts


def save(
    trajectories: Trajectories,
    path: PathLike,
    more: dict[bytes, str] | None = None,
    *,
    packing: dict[str, Any] = USUAL_PACKING,
) -> None:
    """Write Parquet that carries the rate, name, notes and format version, and `more` metadata."""
    table = pa.Table.from_pandas(trajectories.data, preserve_index=False)
    header = {
        "format_version": FORMAT_VERSION,
        "fps": trajectories.fps,
        "name": trajectories.name,
        "notes": list(trajectories.notes),
        "warnings": reading_warnings_in(trajectories.notes),
        "note_codes": {note: code for note in trajectories.notes if (code := code_of(note))},
    }
    table = table.replace_schema_metadata({METADATA_KEY: json.dumps(header), **(more or {})})
    with atomic(path) as scratch:
        pq.write_table(table, scratch, **packing)


def load(path: PathLike) -> Trajectories:
    """Read what `save` wrote, unchecked. Other people's files go through `read_trajectories`."""
    table = pq.read_table(path)
    header = json.loads(table.schema.metadata[METADATA_KEY])
    if header["format_version"] > FORMAT_VERSION:
        raise LoadTrajectoryError(f"{path}: written by a newer pedlaw; upgrade to read it")
    return Trajectories(
        data=table.to_pandas(), fps=header["fps"], name=header["name"], notes=stored_notes(header)
    )


def stored_notes(header: dict[str, Any]) -> tuple[str, ...]:
    """Return the notes in a file's header, with their warnings and codes, if it has any."""
    warnings = set(map(str, header.get("warnings", ())))
    codes = {note: str(code) for note, code in header.get("note_codes", {}).items()}
    return tuple(
        (ReadingWarning if note in warnings else Note)(note, codes.get(note))
        for note in map(str, header["notes"])
    )


def stored_warnings(path: PathLike) -> list[str]:
    """Return the warnings in a file that `save` wrote, without loading its rows."""
    return reading_warnings_in(
        stored_notes(json.loads(pq.read_schema(path).metadata[METADATA_KEY]))
    )


def overview(trajectories: Trajectories) -> dict[str, Any]:
    """Return the size, frame rate, duration (s) and mean speed (m/s), which allows for noise."""
    data, fps = trajectories.data, trajectories.fps
    x, y = (data[axis].to_numpy() for axis in "xy")
    return {
        "pedestrians": trajectories.pedestrians,
        "rows": len(data),
        "fps": fps,
        "duration": (data["frame"].max() - data["frame"].min()) / fps,
        "mean_speed": mean_speed(x, y, trajectories.track_starts(), fps),
    }


def combined_overview(scenes: list[Trajectories], each: list[dict[str, Any]]) -> dict[str, Any]:
    """Return one overview from `each` scene's. The frame rate is None if scenes differ in it."""
    if len(each) == 1:
        return {key: value for key, value in each[0].items() if key != "name"}
    steps = [int((~scene.track_starts()).sum()) for scene in scenes]
    distance = sum(n * (facts["mean_speed"] or 0) for n, facts in zip(steps, each, strict=True))
    return {
        **{key: sum(facts[key] for facts in each) for key in ("pedestrians", "rows", "duration")},
        "fps": scenes[0].fps if len({scene.fps for scene in scenes}) == 1 else None,
        "mean_speed": distance / sum(steps) if any(steps) else None,
    }


def describe(facts: dict[str, Any]) -> str:
    """Return the facts of `overview` as a sentence."""
    people = f"{facts['pedestrians']:,} {'person' if facts['pedestrians'] == 1 else 'people'}"
    rate = "differing rates" if facts["fps"] is None else f"{facts['fps']:g} samples a second"
    speed = "unknown" if facts["mean_speed"] is None else f"{facts['mean_speed']:.2f} m/s"
    return (
        f"{people} in {facts['rows']:,} rows, {rate} over {facts['duration']:,.1f} s; "
        f"mean speed {speed}."
    )
