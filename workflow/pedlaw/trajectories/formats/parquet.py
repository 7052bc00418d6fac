"""Parquet: pedlaw's own, which states its rate, and any other with named columns."""

import json
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.formats.sumo_csv import is_sumo, read_sumo
from pedlaw.trajectories.parsing.batches import BATCH_ROWS, Table, rows_table
from pedlaw.trajectories.parsing.dataframes import plain_array
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.table import COLUMNS, FORMAT_VERSION, METADATA_KEY, stored_notes
from pedlaw.trajectories.wording import reporting_damage


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    with reporting_damage("Parquet"), source.path.open("rb") as stream:
        file = pq.ParquetFile(stream)
        groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
        limits.check_rows(max(file.metadata.num_rows, sum(group.num_rows for group in groups)))
        limits.check_expansion(sum(group.total_byte_size for group in groups), packed=source.size)
        # Text stays coded until its size is known: one long value may be repeated in every row.
        text = [column.path for column in file.schema if column.physical_type == "BYTE_ARRAY"]
        file = pq.ParquetFile(stream, read_dictionary=text, pre_buffer=False)
        header = (file.schema_arrow.metadata or {}).get(METADATA_KEY)
        if header is None:
            table = _table(file)
            return (read_sumo if is_sumo(table.names) else read_table)(table, options)
        return _read_own(file, json.loads(header), options)


def _table(file: pq.ParquetFile) -> Table:
    names = file.schema_arrow.names

    def batches(indices: list[int]) -> Iterator[list[pa.Array]]:
        wanted = [names[index] for index in indices]
        for batch in file.iter_batches(BATCH_ROWS, columns=wanted, use_threads=False):
            batch.validate(full=True)
            yield [_decoded(batch[name]) for name in wanted]

    table = rows_table(names, batches)
    return replace(table, names=[]) if all(map(str.isdigit, names)) else table


def _decoded(values: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(values.type):
        lengths = pc.binary_length(values.dictionary).take(values.indices)
        limits.check_expansion(pc.sum(lengths).as_py() or 0, packed=values.nbytes)
    return plain_array(values)


def _read_own(file: pq.ParquetFile, header: dict, options: ReadOptions) -> RawRecording:
    if header["format_version"] > FORMAT_VERSION:
        raise LoadTrajectoryError("was written by a newer pedlaw; upgrade to read it")
    table = replace(
        _table(file), fps=float(header["fps"]), unit="m", notes=list(stored_notes(header))
    )
    recording = read_table(table, options, [f"{name}={name}" for name in COLUMNS])
    recording.consecutive = True
    if further := [name for name in file.schema_arrow.names if name not in COLUMNS]:
        extras = file.read(columns=further, use_threads=False)
        extras.validate(full=True)
        if len(extras) < recording.line.max():
            raise LoadTrajectoryError("is damaged: its columns differ in length")
        recording.extras = extras.to_pandas(ignore_metadata=True)
    return recording


FORMAT = Format(
    title="Parquet",
    recognises=lambda source: source.head.startswith(b"PAR1"),
    read=_read,
    certainty=BY_SIGNATURE,
)
