"""inD, rounD and uniD: `NN_tracks.csv`, whose classes and rate are in two files beside it."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import Format, RawRecording
from pedlaw.trajectories.options import ReadOptions, as_number
from pedlaw.trajectories.parsing.batches import with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.source import SourceFile, open_source, side_file

HEADER = ["recordingId", "trackId", "frame", "trackLifetime", "xCenter", "yCenter"]
NO_CLASSES = "Its tracksMeta.csv is not beside it, so vehicles could not be left out."


def _beside(source: SourceFile, ending: str, names: list[str]) -> list[pa.Array] | None:
    """Return these columns of the recording's file with that ending, or None if it is missing."""
    path = side_file(source.path, ending)
    if not path.is_file():
        return None
    try:
        with open_source(path) as meta:
            table = text_table(meta, ReadOptions())
            if not set(names) <= set(table.names):
                raise LoadTrajectoryError(f"needs the columns {', '.join(names)}")
            batches = [columns for columns, _ in table.batches(list(map(table.names.index, names)))]
    except LoadTrajectoryError as error:
        raise LoadTrajectoryError(f"{path.name} beside it {error}") from None
    return [pa.concat_arrays(parts) for parts in zip(*batches, strict=True)] or None


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = text_table(source, options)
    if rates := _beside(source, "recordingMeta.csv", ["frameRate"]):
        table = replace(table, fps=as_number(rates[0][0].as_py() or ""))
    if tracks := _beside(source, "tracksMeta.csv", ["trackId", "class"]):
        ids, classes = tracks

        def class_of(cells: ColumnCells) -> pa.Array:
            return classes.take(pc.index_in(cells.values, ids))

        table = with_columns(table, {"class": ([HEADER.index("trackId")], class_of)})
    elif "class" not in table.names:
        table.notes.append(NO_CLASSES)
    recording = read_table(table, options, ("id=trackId", "frame=frame", "x=xCenter", "y=yCenter"))
    recording.usually_metres, recording.usual_fps = True, 25
    return recording


FORMAT = Format(
    title="inD tracks",
    recognises=lambda source: header_of(source)[: len(HEADER)] == HEADER,
    read=_read,
    aliases=("round", "unid"),
)
