"""HDF5 of the Jülich data archive and of JuPedSim: a compound dataset called `trajectory`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import BATCH_ROWS, Table, rows_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.wording import reporting_damage

DATASET = "trajectory"


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    import h5py  # slow to load

    with reporting_damage("HDF5"), h5py.File(source.path, "r", locking=False) as file:
        # Links and external storage would lead to other files than the one that was named.
        is_here = isinstance(file.get(DATASET, getlink=True), h5py.HardLink)
        dataset = file[DATASET] if is_here else None
        if not isinstance(dataset, h5py.Dataset) or dataset.external or dataset.is_virtual:
            raise LoadTrajectoryError(
                f"is HDF5, but holds no dataset '{DATASET}' as the Jülich files do"
            )
        if dataset.ndim != 1 or not dataset.dtype.names:
            raise LoadTrajectoryError(
                f"its dataset '{DATASET}' has no named columns id, frame, x and y"
            )
        limits.check_rows(len(dataset))
        chunk_bytes = dataset.chunks[0] * dataset.dtype.itemsize if dataset.chunks else 0
        limits.check_expansion(max(dataset.nbytes, chunk_bytes), packed=source.size)
        return read_table(_table(dataset, _rate(dataset) or _rate(file)), options)


def _rate(holder: Any) -> float | None:
    return float(np.ravel(holder.attrs["fps"])[0]) if "fps" in holder.attrs else None


def _table(dataset: Any, fps: float | None) -> Table:
    names = list(dataset.dtype.names)

    def batches(indices: list[int]) -> Iterator[list[pa.Array]]:
        wanted = [names[index] for index in indices]
        if any(dataset.dtype[name].kind not in "iufS" for name in wanted):
            raise LoadTrajectoryError(f"the columns {', '.join(wanted)} must hold plain numbers")
        for start in range(0, len(dataset), BATCH_ROWS):
            rows = dataset.fields(wanted)[start : start + BATCH_ROWS]
            yield [_to_arrow(rows[name]) for name in wanted]

    return rows_table(names, batches, fps=fps, unit="m")


def _to_arrow(column: np.ndarray) -> pa.Array:
    native = pa.array(column.astype(column.dtype.newbyteorder("=")))
    return native.cast(pa.string()) if column.dtype.kind == "S" else native


FORMAT = Format(
    title="Jülich HDF5",
    recognises=lambda source: source.head.startswith(b"\x89HDF\r\n\x1a\n"),
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("h5",),
)
