"""Measure each run of one batch."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.measure.settings import AnticipationMethod, Bootstrap, Method, Scramble, TauBins
from pedlaw.study.mixed_runs import mixed_counts
from pedlaw.study.simulated import anticipation_by_run, labelled_runs, measure_runs
from pedlaw.support.files import write_json, write_parquet

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    params = snakemake.params
    folder, labels = snakemake.input[0], params.labels
    observables, energy = measure_runs(
        labelled_runs(folder, labels),
        radius=params.radius,
        bins=TauBins(**params.bins),
        scramble=Scramble(**params.scramble),
    )
    write_parquet(observables, snakemake.output.observables)
    write_parquet(energy, snakemake.output.energy)
    method = AnticipationMethod(**params.anticipation)
    courses = anticipation_by_run(
        labelled_runs(folder, set(labels) & set(scenario_names())), method
    )
    write_parquet(courses, snakemake.output.courses)
    blocks = Bootstrap(block_seconds=params.block_seconds)
    mixing = Method(radius=params.radius, bins=TauBins(**params.bins), bootstrap=blocks)
    mixed = {
        f"{model}.{label}": mixed_counts((run for _, run in labelled_runs(folder, [label])), mixing)
        for model, label in energy[["model", "case"]].drop_duplicates().to_numpy()
    }
    write_json(mixed, snakemake.output.mixed)
