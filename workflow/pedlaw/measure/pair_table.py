"""The Parquet table of pairs, written and read in batches so that memory stays flat."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from pedlaw.measure.frames import PAIRS_PER_BATCH, Frames, PairBatch
from pedlaw.measure.pairs import Geometry, geometry
from pedlaw.measure.storage import count_overlaps, read_taus  # noqa: F401 - released here
from pedlaw.support.files import PathLike, atomic

SCHEMA = pa.schema(
    [
        *((name, pa.int64()) for name in ("frame", "id_a", "id_b")),
        *((name, pa.float32()) for name in ("r", "v", "theta_a", "theta_b")),
        ("tau", pa.float64()),
    ]
)


def write_pairs(frames: Frames, radius: float, path: PathLike) -> None:
    """Write a row per unordered pair and frame: r (m), v (m/s), each one's θ (rad) and τ (s)."""
    frame, person = (frames.kinematics.data[name].to_numpy() for name in ("frame", "id"))
    repetitive = ["frame", "id_a", "id_b"]
    with (
        atomic(path) as scratch,
        pq.ParquetWriter(scratch, SCHEMA, use_dictionary=repetitive) as writer,
    ):
        for batch in frames.batches():
            first, second = (batch.rows[slots] for slots in _members(batch))
            pairs = geometry(batch, radius)
            angles = [np.arccos(cos.clip(-1, 1)) for cos in (pairs.cos_first, pairs.cos_second)]
            columns = [frame[first], person[first], person[second]]
            columns += [pairs.r, pairs.v, *angles, pairs.tau]
            writer.write_table(pa.table(columns, schema=SCHEMA))


def read_pairs(path: PathLike) -> Iterator[Geometry]:
    names = ["r", "v", "theta_a", "theta_b", "tau"]
    with pq.ParquetFile(path) as table:
        for batch in table.iter_batches(PAIRS_PER_BATCH, columns=names):
            r, v, theta_a, theta_b, tau = (np.array(batch[name]) for name in names)
            yield Geometry(r, v, np.cos(theta_a), np.cos(theta_b), tau)


def _members(batch: PairBatch) -> tuple[np.ndarray, np.ndarray]:
    """Return the two slots of each pair, in the order that `geometry` uses."""
    slots = np.arange(len(batch.ends))
    others = batch.ends - slots - 1
    return np.repeat(slots, others), np.arange(batch.pairs) + np.repeat(
        batch.ends - np.cumsum(others), others
    )
