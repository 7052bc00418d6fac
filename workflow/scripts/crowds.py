"""Set the single recordings side by side."""

from typing import TYPE_CHECKING

import pandas as pd

from pedlaw.files import read_json, write_csv, write_json
from pedlaw.robustness.crowds import across_scenes
from pedlaw.study.job import logged
from pedlaw.study.numbers import Numbers, prefixed

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    numbers: Numbers = {}
    rows = []
    for (scene, in_paper), path in zip(
        snakemake.params.in_paper.items(), snakemake.input, strict=True
    ):
        rows.append({"scene": scene, "in_paper": in_paper} | read_json(path))
        numbers |= prefixed(f"scene.{scene}", read_json(path))
    table = pd.DataFrame(rows)
    write_csv(table, snakemake.output.table)
    write_json(numbers | prefixed("robust", across_scenes(table)), snakemake.output.numbers)
