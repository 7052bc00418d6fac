"""The named arrays of a NumPy or MATLAB file, to a recording."""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, islice, pairwise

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
from pedlaw.trajectories.tidying.rows import gives_tracks
from pedlaw.trajectories.wording import listed, quoted

Arrays = dict[str, np.ndarray]
LAYOUTS = "a table of id, frame, x and y, a vector for each of those, or frames × people × 2"
CHOOSE_ONE = "; choose one with --where array=NAME"
MOST_TRIALS = 10


class UnknownLayoutError(LoadTrajectoryError):
    """It is unclear which of the arrays, or which part of one, holds x and y."""


def read_arrays(arrays: Arrays, options: ReadOptions) -> RawRecording:
    """Read named arrays into a recording.

    `--where array=NAME` chooses among several, and a number called `fps` is the frame rate.
    `--columns` names x and y as two matrices, or numbers them along an array's last axis.
    """
    try:
        return _read(arrays, options)
    except UnknownLayoutError as error:
        kept = tuple(entry for entry in options.columns if "=" in entry and not _axis_of(entry))
        for x, y in islice(_likely_axes(arrays), MOST_TRIALS):
            columns = (f"x={x}", f"y={y}", *kept)
            if gives_tracks(partial(_read, arrays, replace(options, columns=columns))):
                advice = f"--columns {shlex.quote(','.join(columns))}"
                cause = str(error).removesuffix(CHOOSE_ONE)
                raise LoadTrajectoryError(f"{cause}; name x and y, as in {advice}") from None
        raise


def _likely_axes(arrays: Arrays) -> Iterator[tuple[str, str]]:
    """Yield values for x and y in `--columns`: matrices so named, then neighbours that move."""
    plain = {name: a for name, a in arrays.items() if a.dtype.kind in "iuf" and a.size > 1}
    for one, other in combinations(sorted(plain, key=str.lower)[: limits.MAX_COLUMNS], 2):
        if one.lower().replace("x", "y") == other.lower().replace("x", "y"):
            yield one, other
    for array in (array for array in plain.values() if array.ndim == 3):
        moving = [
            index
            for index, values in enumerate(np.moveaxis(array, 2, 0)[: limits.MAX_COLUMNS], 1)
            if (values % 1 > 0).any() and np.isfinite(_median_step(np.dstack([values, values])))
        ]
        yield from ((str(x), str(y)) for x, y in pairwise(moving) if y == x + 1)


def _axis_of(entry: str) -> str | None:
    role = read_heading(entry.partition("=")[0]).role
    return role if role in ("x", "y") else None


def _named_axes(options: ReadOptions) -> dict[str, str]:
    """Return what `--columns` gives for x and y: a name, or a number counted from 1."""
    return {
        axis: entry.partition("=")[2].strip() or str(number)
        for number, entry in enumerate(options.columns, start=1)
        if (axis := _axis_of(entry))
    }


def _read(arrays: Arrays, options: ReadOptions) -> RawRecording:
    asked = [condition for condition in options.where if condition.column == "array"]
    options = replace(options, where=tuple(c for c in options.where if c not in asked))
    numbers = {name: a for name, a in arrays.items() if a.dtype.kind in "iuf"}
    rates = [a for name, a in numbers.items() if a.size == 1 and read_heading(name).role == "fps"]
    chosen = {name: a for name, a in arrays.items() if all(c.holds(name) for c in asked)}
    notes: list[str] = []
    if grid := _numbered_grid(chosen, options):
        chosen = grid
        kept = (entry for entry in options.columns if "=" in entry and not _axis_of(entry))
        options = replace(options, columns=(*kept, "x=x", "y=y"))
    data = _as_rows(chosen, _vectors(arrays), options, notes)
    limits.check_rows(len(data))
    table = replace(dataframe_table(data), fps=float(rates[0].item()) if rates else None)
    table.notes.extend(notes)
    return read_table(table, options)


def _numbered_grid(arrays: Arrays, options: ReadOptions) -> Arrays:
    """Return the matrices x and y that `--columns` numbers in the only array of three axes."""
    grids = [array for array in arrays.values() if array.ndim == 3 and array.dtype.kind in "iuf"]
    axes = _named_axes(options)
    # An order with an id is that of the table which the array becomes.
    if len(grids) != 1 or len(axes) < 2 or "id" in options.columns:
        return {}
    if not all(number.isdecimal() and len(number) < 10 for number in axes.values()):
        return {}
    numbers, [grid] = {axis: int(number) for axis, number in axes.items()}, grids
    short = [axis for axis in (2, 1, 0) if max(numbers.values()) <= grid.shape[axis] <= 3]
    grid = np.moveaxis(grid, short[0] if short else 2, 0)
    if not all(1 <= number <= len(grid) for number in numbers.values()):
        raise UnknownLayoutError(f"--columns: the array's last axis has entries 1 to {len(grid)}")
    return {axis: grid[number - 1] for axis, number in numbers.items()}


def _vectors(arrays: Arrays) -> Arrays:
    """Return the vectors, including MATLAB's matrices of one row or one column."""
    plain = {name: array for name, array in arrays.items() if not array.dtype.names}
    return {name: a.ravel() for name, a in plain.items() if a.size == max(a.shape, default=0) > 1}


def _as_rows(
    arrays: Arrays, vectors: Arrays, options: ReadOptions, notes: list[str]
) -> pd.DataFrame:
    axes = {read_heading(name).role: name for name in arrays}
    spelt = {name.casefold(): name for name in arrays} | {name: name for name in arrays}
    for axis, name in _named_axes(options).items():
        if (found_name := spelt.get(name, spelt.get(name.casefold()))) is not None:
            axes[axis] = found_name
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
        raise UnknownLayoutError(
            f"holds {shapes or 'no such array of numbers'}, but needs {LAYOUTS}"
        )
    if len(found) > 1:
        raise UnknownLayoutError(f"holds the arrays {listed(found)}{CHOOSE_ONE}")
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
    grid: np.ndarray, vectors: Arrays, notes: list[str], axes: tuple[str, ...] = ("x", "y", "z")
) -> pd.DataFrame:
    """Return a row for each position in an array of frames × people × coordinates.

    The axes may be in any order. NaN marks a person who is absent.
    """
    coordinates = next(axis for axis in (2, 1, 0) if grid.shape[axis] in (2, 3))
    grid = np.moveaxis(grid, coordinates, 2).astype(float)
    smoother = _median_step(grid.swapaxes(0, 1)) * CLEAR_RATIO < _median_step(grid)
    if swapped := smoother or len(grid) == 1:
        grid = grid.swapaxes(0, 1)
    notes.append(
        f"Took the array as {len(grid):,} frames of {grid.shape[1]:,} people"
        + ", with people first, which gives continuous tracks" * swapped
        + "."
    )
    present = np.isfinite(grid[..., :2]).any(axis=2)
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
    return _to_dataframe(counted | beside | dict(zip(axes, grid[frame, person].T, strict=False)))


def _median_step(grid: np.ndarray) -> float:
    """Return the median step along the first axis, or infinity if there is none."""
    steps = np.hypot(*np.diff(grid[..., :2], axis=0).reshape(-1, 2).T)
    steps = steps[steps > 0]
    return float(np.median(steps)) if len(steps) else np.inf
