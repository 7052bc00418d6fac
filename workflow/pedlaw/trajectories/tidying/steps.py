"""The steps from a recording of one scene to the checked table, in order."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pedlaw.support.errors import EmptySelectionError, InsufficientDataError
from pedlaw.support.notes import Note, code_of
from pedlaw.trajectories import limits
from pedlaw.trajectories.labels import labels_by_person
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.table import CONDITION, LABEL, SCENE, Trajectories
from pedlaw.trajectories.tidying import (
    clocks,
    continuity,
    heights,
    oddities,
    padding,
    plausibility,
    rows,
    scale,
    timing,
)
from pedlaw.trajectories.wording import counted, fit_to_keep

ORIGIN = "origin"  # the code of the note that names the format
ROUNDING = 1e-6  # of a frame


def tidy(
    recording: RawRecording, options: ReadOptions, *, name: str, origin: str | None
) -> Trajectories:
    """Return the checked table of a recording, which is used up. `origin` is its format."""
    options = scale.needed_options(recording, options)
    if options.prefer_stated and timing.states_rate(recording):
        options = replace(options, fps=None)
    scale.refuse_unscalable(recording, options)

    clocks.count_past_midnight(recording)
    labels = labels_by_person(recording, options)
    timing.choose_clock(recording, options.fps)
    rows.drop_untimed(recording)
    rows.sort(recording)
    rows.drop_unmatched(recording)
    rows.drop_repeats(recording)
    padding.blank_padding(recording)
    heights.choose_plane(recording, options)
    rows.note_unplaced(recording)

    frame, fps = timing.number_frames(recording, options.fps)
    frame = _placed_frames(recording, frame, fps)
    scale.to_metres(recording, options, _joined(recording, frame), fps)
    clocks.warn_of_own_clocks(recording, frame, fps)  # --end would hide that tracks thin out
    frame = crop_time(recording, frame, fps, options)
    frame = continuity.mend(recording, frame, fps, options.area)
    oddities.note_all(recording, _joined(recording, frame), fps)
    frame = crop_area(recording, frame, options)

    data = _table(recording, frame, options)
    plausibility.check_scene(recording, data, fps, options)
    if labels is not None:
        cut = pd.Series(recording.cut_from, dtype=np.int64).map(labels).dropna()  # keeps its label
        data[LABEL] = data["id"].map(pd.concat([labels, cut]).astype("category"))
    if recording.condition is not None:
        data[CONDITION] = pd.Series(recording.condition, data.index, dtype="category")
    return Trajectories(data=data, fps=fps, name=name, notes=_notes(recording.notes, origin))


def _placed_frames(recording: RawRecording, frame: np.ndarray, fps: float) -> np.ndarray:
    """Drop the rows with no position, and check what is left against the limits."""
    limits.check_fps(fps)
    if not (placed := rows.placed(recording)).all():
        recording.keep(placed)
        frame = frame[placed]
    if len(frame) == 0:
        raise InsufficientDataError(
            f"no track is long enough to hold a frame at {fps:g} fps; raise --fps"
        )
    if np.count_nonzero(~recording.same_person()) >= limits.MAX_PEOPLE_IN_FRAME:
        limits.check_people_in_frame(int(np.unique(frame, return_counts=True)[1].max()))
    return frame


def _joined(recording: RawRecording, frame: np.ndarray) -> np.ndarray:
    """Flag each row that the next one continues."""
    return recording.same_person() & (np.diff(frame) == 1)


def _table(recording: RawRecording, frame: np.ndarray, options: ReadOptions) -> pd.DataFrame:
    columns = {"id": recording.person, "frame": frame, "x": recording.x, "y": recording.y}
    if recording.extras is not None and not recording.extras.empty:
        columns |= dict(recording.extras.iloc[recording.line - 1].reset_index(drop=True).items())
    # This column would have the table split again, against --scene.
    if options.scene is not None:
        columns.pop(SCENE, None)
    return pd.DataFrame(columns, copy=False)


def _notes(notes: list[str], origin: str | None) -> tuple[str, ...]:
    if origin is not None:
        notes = [Note(f"Read as {origin}.", ORIGIN), *(n for n in notes if code_of(n) != ORIGIN)]
    return tuple(fit_to_keep(notes))


def crop_time(
    recording: RawRecording, frame: np.ndarray, fps: float, options: ReadOptions
) -> np.ndarray:
    """Keep the rows from `--start` to `--end`, both included, and return their frames."""
    if options.start is None and options.end is None:
        return frame
    elapsed = frame - frame.min()
    start, last = options.start or 0, elapsed.max() / fps
    end = max(start, last) if options.end is None else options.end
    kept = (elapsed >= start * fps - ROUNDING) & (elapsed <= end * fps + ROUNDING)
    if not kept.any():
        raise EmptySelectionError(f"has no row between --start and --end; it lasts {last:g} s")
    return _keep(recording, frame, kept, f"outside the time from {start:g} s to {end:g} s")


def crop_area(recording: RawRecording, frame: np.ndarray, options: ReadOptions) -> np.ndarray:
    """Keep the rows within `--area`, edges included, and return their frames."""
    if options.area is None:
        return frame
    x, y = recording.x, recording.y
    if not (kept := recording.within(options.area)).any():
        raise EmptySelectionError(
            f"has no row inside --area; its people are within "
            f"{x.min():.2f},{y.min():.2f},{x.max():.2f},{y.max():.2f}, in metres"
        )
    return _keep(recording, frame, kept, "outside --area")


def _keep(recording: RawRecording, frame: np.ndarray, kept: np.ndarray, why: str) -> np.ndarray:
    if kept.all():
        return frame
    recording.notes.append(f"Left out {counted(int((~kept).sum()), 'row')} {why}.")
    recording.keep(kept)
    return frame[kept]
