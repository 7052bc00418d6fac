"""Draw the figures on how far the result holds."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.plots.across_crowds import crowds_figure, models_figure
from pedlaw.plots.robustness import estimators_figure, matched_figure, sensitivity_figure
from pedlaw.plots.style import save_figure
from pedlaw.study.cases import body_cases, neck_label

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    files, params, settings = snakemake.input, snakemake.params, snakemake.params.robustness
    numbers = read_numbers(files.numbers)
    truths = settings["estimators"]["synthetic_exponents"]
    bodies = body_cases(params.body_radius, settings["sensitivity"]["body_radii"])
    necks = {width: neck_label(width) for width in sorted(params.neck_widths)}
    plots = {
        "matched": lambda: matched_figure(numbers, sorted(settings["matched"]["block_seconds"])),
        "estimators": lambda: estimators_figure(numbers, truths, settings["calibration"]["crowds"]),
        "sensitivity": lambda: sensitivity_figure(
            pd.concat(map(pd.read_parquet, files.variants)),
            numbers,
            bodies,
            settings["sway"]["crowds"],
        ),
        "crowds": lambda: crowds_figure(pd.read_csv(files.crowds, converters={"scene": str})),
        "models": lambda: models_figure(numbers, necks, settings["necks"]["widths"], params.models),
    }
    for name, paths in snakemake.output.items():
        save_figure(*plots[name](), paths)
