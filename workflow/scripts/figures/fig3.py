"""Draw Figure 3."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.crowd.storage import load_simulation
from pedlaw.plots.stills import figure3
from pedlaw.plots.style import save_figure
from pedlaw.study.cases import PAPER_SCENARIOS, stored_runs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    runs = {
        scenario: load_simulation(stored_runs(folder, scenario)[0])
        for scenario, folder in zip(PAPER_SCENARIOS, snakemake.input, strict=True)
    }
    save_figure(*figure3(runs), snakemake.output)
