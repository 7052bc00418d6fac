"""Counts of τ as Parquet tables, so that later stages need not count again."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from pedlaw.measure.counts import Samples, TauCounts
from pedlaw.measure.energy import tau_centres
from pedlaw.measure.pair_table import read_collisions
from pedlaw.measure.settings import Scramble, TauBins
from pedlaw.support.files import PathLike, atomic, plain

PER_BLOCK = ("rows", "pairs", "pool", "first_frames")
HISTOGRAMS = ("observed", "null")
PER_SCENE = ("fps", "samples", "null_samples", "radius", "estimated")


def save_counts(counts: TauCounts, blocks: PathLike, samples: PathLike) -> None:
    """Write a row per block of time to `blocks`, and the kept samples of τ to `samples`."""
    kept = {name: [getattr(one, name) for one in counts.kept] for name in Samples._fields}
    with atomic(blocks) as first, atomic(samples) as second:
        pq.write_table(_table([counts], _header(counts)), first)
        pq.write_table(pa.table(kept), second)


def load_counts(
    blocks: PathLike, samples: PathLike | None = None, pairs: PathLike | None = None
) -> TauCounts:
    """Read what `save_counts` wrote, with the kept samples if their file is given.

    With a table of `pairs`, the observed side is counted from that table.
    """
    table = pq.read_table(blocks)
    kept = [] if samples is None else pq.read_table(samples).to_pandas().to_numpy()
    counts = _counts(table, json.loads(table.schema.metadata[b"pedlaw"]), kept)
    return counts if pairs is None else counts.with_observed(*read_collisions(pairs))


def save_group_counts(scenes: Sequence[TauCounts], path: PathLike) -> None:
    """Write the blocks of time of several scenes, one scene after another."""
    headers = [_header(scene) | {"blocks": len(scene.rows)} for scene in scenes]
    with atomic(path) as scratch:
        pq.write_table(_table(scenes, headers), scratch)


def load_group_counts(path: PathLike) -> list[TauCounts]:
    """Read what `save_group_counts` wrote."""
    table, scenes, start = pq.read_table(path), [], 0
    for header in json.loads(table.schema.metadata[b"pedlaw"]):
        scenes.append(_counts(table.slice(start, header["blocks"]), header, ()))
        start += header["blocks"]
    return scenes


def _header(counts: TauCounts) -> dict[str, Any]:
    return {name: getattr(counts, name) for name in PER_SCENE} | {
        "bins": counts.bins.model_dump(),
        "scramble": counts.scramble and counts.scramble.model_dump(),
    }


def _table(scenes: Sequence[TauCounts], header: Any) -> pa.Table:
    columns = {
        name: [block for scene in scenes for block in getattr(scene, name)]
        for name in (*PER_BLOCK, *HISTOGRAMS)
        if all(getattr(scene, name) is not None for scene in scenes)
    }
    return pa.table(columns, metadata={"pedlaw": json.dumps(plain(header))})


def _counts(table: pa.Table, header: dict[str, Any], kept: Any) -> TauCounts:
    bins = TauBins(**header["bins"])
    shape = (len(table), len(tau_centres(bins)))
    fields = {name: header[name] for name in PER_SCENE}
    fields |= {name: table[name].to_numpy() for name in PER_BLOCK if name in table.column_names}
    fields |= {name: np.reshape(list(table[name].to_numpy()), shape) for name in HISTOGRAMS}
    scramble = header["scramble"] and Scramble(**header["scramble"])
    return TauCounts(bins=bins, scramble=scramble, kept=[Samples(*row) for row in kept], **fields)
