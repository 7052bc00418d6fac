"""Importing this imports all that the study's scripts use, for `warm_start` to copy."""

import gc
from contextlib import suppress
from importlib import import_module

from pedlaw.support.locations import PACKAGE

PARTS = ("trajectories", "measure", "crowd", "comparison", "study", "robustness", "plots")
# Those that the library imports only when it needs them.
LIBRARIES = (
    *("matplotlib.backends.backend_agg", "matplotlib.backends.backend_pdf", "pyarrow.dataset"),
    *("scipy.signal", "seaborn", "statsmodels.robust.robust_linear_model"),
    *("pedlaw.pipeline.download", "snakemake.iocontainers", "snakemake.logging"),
)

gc.disable()
files = sorted(file for part in PARTS for file in (PACKAGE / part).rglob("[a-z]*.py"))
own = (".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts) for file in files)
for name in (*own, *LIBRARIES):
    with suppress(Exception):  # the fault shows again in the jobs that need this module
        import_module(name)
gc.freeze()
gc.enable()
