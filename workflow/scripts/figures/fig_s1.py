"""Draw Figure S1."""

from typing import TYPE_CHECKING

from prelude import running

from pedlaw.measure.density import paths_with_density
from pedlaw.plots.maps import figure_s1
from pedlaw.plots.style import save_figure
from pedlaw.trajectories.table import load

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    paths = {
        scene: paths_with_density(load(path), cell=snakemake.params.cell)
        for scene, path in zip(snakemake.params.scenes, snakemake.input, strict=True)
    }
    save_figure(*figure_s1(paths), snakemake.output)
