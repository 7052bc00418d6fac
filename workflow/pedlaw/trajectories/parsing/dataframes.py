"""Tables that are already in memory, to a recording."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
import pyarrow as pa

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.support.notes import Note, ReadingWarning, code_of
from pedlaw.trajectories import limits
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.batches import BATCH_ROWS, Table, rows_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.recording import RawRecording
from pedlaw.trajectories.table import COLUMNS, Trajectories


def read_dataframe(data: pd.DataFrame, options: ReadOptions) -> RawRecording:
    return read_table(dataframe_table(data), options)


def dataframe_table(data: pd.DataFrame) -> Table:
    limits.check_rows(len(data))
    levels = [name for name in data.index.names if name is not None and name not in data.columns]
    if levels:
        data = data.reset_index(level=levels, allow_duplicates=True)

    def batches(indices: list[int]) -> Iterator[list[pa.Array]]:
        for start in range(0, len(data) if indices else 0, BATCH_ROWS):
            yield [_to_arrow(data.iloc[start : start + BATCH_ROWS, index]) for index in indices]

    has_header = not all(pd.api.types.is_integer(name) for name in data.columns)
    table = rows_table([str(name) for name in data.columns], batches)
    return table if has_header else replace(table, names=[])


def read_pedlaw_table(trajectories: Trajectories, options: ReadOptions) -> RawRecording:
    """Read a `Trajectories` back into a recording, with its notes and further columns."""
    data = trajectories.data
    if not set(COLUMNS) <= set(data.columns):
        raise LoadTrajectoryError(f"must have the columns {', '.join(COLUMNS)}")
    own = replace(options, columns=tuple(f"{name}={name}" for name in COLUMNS))
    wanted = [name for name in data.columns if name not in ("fps", "unit")]
    recording = read_table(dataframe_table(data[wanted].reset_index(drop=True)), own)
    recording.fps, recording.unit, recording.consecutive = float(trajectories.fps), "m", True
    recording.extras = data.drop(columns=COLUMNS)
    # As in a stored table, a warning on a simulator's run is only a note to what reads it.
    recording.notes[:0] = [
        note if isinstance(note, ReadingWarning) else Note(note, code_of(note))
        for note in trajectories.notes
    ]
    return recording


def plain_array(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    """Return one array of the values themselves, not of codes or chunks."""
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    return values.dictionary_decode() if pa.types.is_dictionary(values.type) else values


def _to_arrow(column: pd.Series) -> pa.Array:
    if column.dtype != object:
        try:
            return plain_array(pa.array(column, from_pandas=True))
        except (pa.ArrowException, OverflowError, TypeError):
            pass
    # Python objects may be of mixed kinds, all of which can be read as text.
    cells = column.astype(object).map(str)
    return plain_array(pa.array(cells, pa.large_string(), from_pandas=True))
