"""Write the study's page."""

from pathlib import Path
from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.config_files import study_config
from pedlaw.pipeline.numbers import read_numbers
from pedlaw.pipeline.provenance import checksums, versions
from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.summary import reading_warnings
from pedlaw.plots.report import report_page
from pedlaw.study.paper import paper_values
from pedlaw.support.files import write_text
from pedlaw.support.locations import STUDY

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files = snakemake.input
    scenes = pd.DataFrame()
    if files.scenes:
        scenes = pd.read_csv(files.scenes[0], converters={"scene": str, "group": str})
    defaults = load_settings(study_config(STUDY / "config.yaml", [], {}))
    page = report_page(
        numbers=read_numbers(files.numbers),
        scorecard=pd.read_csv(files.scorecard, dtype=str, keep_default_na=False),
        scenes=scenes,
        pictures=[Path(picture) for picture in (*files.pictures, *files.animations)],
        settings=snakemake.params.settings,
        left_out=snakemake.params.left_out,
        warnings=reading_warnings(files.recordings),
        energies={Path(file).stem: pd.read_parquet(file) for file in files.energies},
        defaults=defaults.model_dump(exclude={"data"}),
        paper=paper_values(),
        versions=versions(),
        checksums=checksums(files.data),
    )
    write_text(page, snakemake.output[0])
