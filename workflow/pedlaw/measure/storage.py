"""The Parquet tables that pass counts between stages: of pairs, and by block of time."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from pedlaw.measure.energy import tau_centres
from pedlaw.measure.histograms import TauCounts, TauHistogram, TimeBlocks
from pedlaw.measure.settings import TauBins
from pedlaw.support.files import PathLike, atomic, plain

BASELINE = ("bins", "null", "null_samples", "estimated")  # a histogram's fields, as stored


def read_collisions(pairs: PathLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the frame number and τ of each pair on a collision course in a table of pairs."""
    found = pq.read_table(pairs, columns=["frame", "tau"], filters=[("tau", ">", 0)])
    return found["frame"].to_numpy(), found["tau"].to_numpy()


def read_taus(path: PathLike) -> np.ndarray:
    return read_collisions(path)[1]


def count_overlaps(path: PathLike, radius: float) -> tuple[int, int]:
    """Return the number of rows with overlapping discs, and of pairs of people in those rows."""
    touching = pq.read_table(path, columns=["id_a", "id_b"], filters=[("r", "<=", 2 * radius)])
    people = np.sort(touching.to_pandas().to_numpy(), axis=1)
    return len(people), len(np.unique(people, axis=0))


def save_baseline(baseline: TauHistogram, path: PathLike) -> None:
    _save([baseline.blocks._asdict() | dict(zip(BASELINE, baseline[1:], strict=True))], path)


def load_baseline(path: PathLike) -> TauHistogram:
    (fields,) = _load(path)
    blocks = TimeBlocks(*(fields[name] for name in TimeBlocks._fields))
    return TauHistogram(blocks, *(fields[name] for name in BASELINE))


def save_group_counts(scenes: Sequence[TauCounts], path: PathLike) -> None:
    _save([vars(scene) for scene in scenes], path)


def load_group_counts(path: PathLike) -> list[TauCounts]:
    names = TauCounts.__annotations__.keys() - {"without_each_run"}
    return [TauCounts(**{name: fields[name] for name in names}) for fields in _load(path)]


def _save(scenes: Sequence[Mapping[str, Any]], path: PathLike) -> None:
    """Write the scenes' arrays as columns, one scene after another, and the rest as metadata."""
    arrays = [name for name, value in scenes[0].items() if isinstance(value, np.ndarray)]
    columns = {name: [block for scene in scenes for block in scene[name]] for name in arrays}
    headers = [
        {name: value for name, value in scene.items() if name not in arrays}
        | {"bins": scene["bins"].model_dump(), "blocks": len(scene["rows"])}
        for scene in scenes
    ]
    with atomic(path) as scratch:
        pq.write_table(pa.table(columns, metadata={"pedlaw": json.dumps(plain(headers))}), scratch)


def _load(path: PathLike) -> list[dict[str, Any]]:
    table, scenes = pq.read_table(path), []
    for header in json.loads(table.schema.metadata[b"pedlaw"]):
        own, table = table.slice(0, header["blocks"]), table.slice(header["blocks"])
        bins = TauBins(**header["bins"])
        arrays = {name: own[name].to_numpy() for name in own.column_names}
        for name in arrays.keys() & {"observed", "null"}:
            arrays[name] = np.reshape(list(arrays[name]), (len(own), len(tau_centres(bins))))
        scenes.append(header | arrays | {"bins": bins})
    return scenes
