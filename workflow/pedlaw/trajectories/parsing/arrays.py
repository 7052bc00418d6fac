"""The named arrays of a NumPy or MATLAB file, to a recording."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.columns import CLEAR_RATIO
from pedlaw.trajectories.parsing.dataframes import dataframe_table
from pedlaw.trajectories.parsing.headers import read_heading, roles_named
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.wording import listed, quoted

Arrays = dict[str, np.ndarray]
LAYOUTS = "a table of id, frame, x and y, a vector for each of those, or frames × people × 2"


def read_arrays(arrays: Arrays, options: ReadOptions) -> RawRecording:
    """Read named arrays into a recording.

    `--where array=NAME` chooses among several, and a number called `fps` is the frame rate.
    """
    asked = [condition for condition in options.where if condition.column == "array"]
    options = replace(options, where=tuple(c for c in options.where if c not in asked))
    numbers = {name: a for name, a in arrays.items() if a.dtype.kind in "iuf"}
    rates = [a for name, a in numbers.items() if a.size == 1 and read_heading(name).role == "fps"]
    chosen = {name: a for name, a in arrays.items() if all(c.holds(name) for c in asked)}
    notes: list[str] = []
    data = _as_rows(chosen, _vectors(arrays), options, notes)
    limits.check_rows(len(data))
    table = replace(dataframe_table(data), fps=float(rates[0].item()) if rates else None)
    table.notes.extend(notes)
    return read_table(table, options)


def _vectors(arrays: Arrays) -> Arrays:
    """Return the vectors, including MATLAB's matrices of one row or one column."""
    plain = {name: array for name, array in arrays.items() if not array.dtype.names}
    return {name: a.ravel() for name, a in plain.items() if a.size == max(a.shape, default=0) > 1}


def _as_rows(
    arrays: Arrays, vectors: Arrays, options: ReadOptions, notes: list[str]
) -> pd.DataFrame:
    axes = {read_heading(name).role: name for name in arrays}
    if {"x", "y"} <= axes.keys() and (x := arrays[axes["x"]]).shape == (
        y := arrays[axes["y"]]
    ).shape:
        if axes["x"] in vectors:
            return _to_dataframe({name: v for name, v in vectors.items() if len(v) == x.size})
        if x.ndim == 2:
            return _grid_to_rows(np.stack([x, y], axis=-1), vectors, notes, (axes["x"], axes["y"]))
    found = {
        name: array
        for name, array in arrays.items()
        if name not in vectors and _could_hold_positions(array)
    }
    if not found and options.columns and len(set(map(len, vectors.values()))) == 1:
        return _to_dataframe(vectors)
    if not found:
        shapes = listed(f"{name} {array.shape}".strip() for name, array in arrays.items())
        raise LoadTrajectoryError(
            f"holds {shapes or 'no such array of numbers'}, but needs {LAYOUTS}"
        )
    if len(found) > 1:
        raise LoadTrajectoryError(
            f"holds the arrays {listed(found)}; choose one with --where array=NAME"
        )
    [(name, array)] = found.items()
    if len(arrays) > 1:
        notes.append(f"Took the array {quoted(name)}.")
    if array.ndim == 3:
        return _grid_to_rows(array, vectors, notes)
    if array.dtype.names:
        return _to_dataframe({field: array[field] for field in array.dtype.names})
    # A table may lie on its side, with a row for each of id, frame, x and y.
    columns = array if len(array) in (4, 5) and array.shape[1] > 10 else array.T
    limits.check_columns(len(columns))
    return _to_dataframe(dict(enumerate(columns)))


def _could_hold_positions(array: np.ndarray) -> bool:
    if array.dtype.names:
        return array.ndim == 1
    if array.dtype.kind not in "iuf" or array.size == 0:
        return False
    is_table = array.ndim == 2 and min(array.shape) >= 3 and array.shape != (3, 3)
    return is_table or (array.ndim == 3 and bool({2, 3} & set(array.shape)))


def _to_dataframe(columns: dict) -> pd.DataFrame:
    plain = {name: column for name, column in columns.items() if column.ndim == 1}
    kinds = {"S": str, "f": float}
    return pd.DataFrame(
        {
            name: column.astype(kinds.get(column.dtype.kind, column.dtype.newbyteorder("=")))
            for name, column in plain.items()
            if column.dtype.kind in "biufSUMm"
        }
    )


def _grid_to_rows(
    grid: np.ndarray, vectors: Arrays, notes: list[str], axes: tuple[str, str] = ("x", "y")
) -> pd.DataFrame:
    """Return a row for each position in an array of frames × people × coordinates.

    The axes may be in any order. NaN marks a person who is absent.
    """
    coordinates = next(axis for axis in (2, 1, 0) if grid.shape[axis] in (2, 3))
    grid = np.moveaxis(grid, coordinates, 2)[..., :2].astype(float)
    smoother = _median_step(grid.swapaxes(0, 1)) * CLEAR_RATIO < _median_step(grid)
    if swapped := smoother or len(grid) == 1:
        grid = grid.swapaxes(0, 1)
    notes.append(
        f"Took the array as {len(grid):,} frames of {grid.shape[1]:,} people"
        + ", with people first, which gives continuous tracks" * swapped
        + "."
    )
    present = np.isfinite(grid).any(axis=2)
    limits.check_rows(int(present.sum()))
    person, frame = np.nonzero(present.T)
    beside = {}
    for name, vector in vectors.items():
        role = read_heading(name).role
        if role in ("frame", "time") and len(vector) == len(grid):
            beside[name] = vector[frame]
        elif role == "id" and len(vector) == grid.shape[1]:
            beside[name] = vector[person]
    given = roles_named(list(beside))
    counted = {"id": person + 1} if "id" not in given else {}
    counted |= {} if {"frame", "time"} & given else {"frame": frame}
    return _to_dataframe(counted | beside | dict(zip(axes, grid[frame, person].T, strict=True)))


def _median_step(grid: np.ndarray) -> float:
    """Return the median step along the first axis, or infinity if there is none."""
    steps = np.hypot(*np.diff(grid, axis=0).reshape(-1, 2).T)
    steps = steps[steps > 0]
    return float(np.median(steps)) if len(steps) else np.inf
