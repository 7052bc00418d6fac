"""What the workflow's chain stores of a scene, and which of it serves another method too."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from pedlaw.measure.histograms import TauHistogram
from pedlaw.measure.pairs import Collisions
from pedlaw.measure.settings import Method
from pedlaw.measure.storage import load_baseline, read_collisions
from pedlaw.support.files import PathLike, atomic

COLUMNS = ("row_a", "row_b", "tau")


class StoredScene(NamedTuple):
    method: Method
    scrambles: Sequence[Collisions]  # the pairs of the first few
    baseline: TauHistogram
    observed: tuple[np.ndarray, np.ndarray]  # each pair's frame number and τ

    def scrambles_for(self, method: Method) -> Sequence[Collisions]:
        """Return the pairs of those of the method's first scrambles that are stored."""
        own = self.method.with_scramble(count=method.scramble.count)
        same = (own.radius, own.scramble) == (method.radius, method.scramble)
        return self.scrambles[: method.scramble.count] if same else ()

    def baseline_for(self, method: Method) -> TauHistogram | None:
        """Return the stored baseline if the method would count the same, or else None."""
        own = self.method
        same = (own.radius, own.scramble, own.bins) == (method.radius, method.scramble, method.bins)
        same_blocks = own.bootstrap.block_seconds == method.bootstrap.block_seconds
        return self.baseline if same and same_blocks else None


def save_scrambles(method: Method, scrambles: Sequence[Collisions], path: PathLike) -> None:
    """Write a row per scramble, with its pairs' two rows in the kinematics and their τ."""
    columns = {name: [one[k] for one in scrambles] for k, name in enumerate(COLUMNS)}
    with atomic(path) as scratch:
        pq.write_table(pa.table(columns, metadata={"pedlaw": method.model_dump_json()}), scratch)


def load_scene(baseline: PathLike, scrambles: PathLike, pairs: PathLike) -> StoredScene:
    table = pq.read_table(scrambles)
    method = Method.model_validate_json(table.schema.metadata[b"pedlaw"])
    kept = [*map(Collisions, *(table[name].to_numpy() for name in COLUMNS))]
    return StoredScene(method, kept, load_baseline(baseline), read_collisions(pairs))
