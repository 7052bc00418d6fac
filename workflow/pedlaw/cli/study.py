"""`pedlaw study`."""

import os
import re
import sys
from itertools import pairwise
from pathlib import Path

import typer

from pedlaw.support.cores import available_cores
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import write_text
from pedlaw.support.locations import STUDY
from pedlaw.support.terminal import tell

SLURM_PROFILE = Path("profiles/slurm")
# With any of these, Snakemake is told elsewhere how much to run at once.
SETS_THE_CORES = re.compile(r"-[a-zA-Z]*[cje]|--(cores|jobs|executor|(workflow-)?profile)")


def study(context: typer.Context) -> None:
    """Reproduce the paper into results/ in the current folder.

    Takes Snakemake's options and targets, and uses all cores unless told otherwise. With no target
    it builds everything; the targets are measurements, simulations (needs no recordings),
    robustness and replays, and outside the default conditions (your own groups, compared), floors,
    verification, fitted_models, benchmark, other_crowds, verdict_errors, camera_errors, block_bias
    and all_ratios. A config.yaml in the folder overrides the settings. For a cluster, add --profile
    profiles/slurm, which is copied into the folder if it is not there.

    \b
    Example:
      pedlaw study --cores 8 simulations
    """
    if sys.platform == "win32":
        raise PedlawError("the workflow needs Linux or macOS; on Windows, run it in WSL")
    if SLURM_PROFILE in _profiles_named(context.args) and not SLURM_PROFILE.exists():
        copy = SLURM_PROFILE / "config.yaml"
        write_text((STUDY / copy).read_text("utf-8"), copy)
        tell(f"Wrote {copy}. Put your partition and account in it.")
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", str(STUDY / "Snakefile")]
    if not (os.environ.get("SNAKEMAKE_PROFILE") or any(map(SETS_THE_CORES.match, context.args))):
        snakemake += ["--cores", str(available_cores())]
    os.execv(sys.executable, [*snakemake, *context.args])


def _profiles_named(arguments: list[str]) -> list[Path]:
    words = [word for argument in arguments for word in argument.split("=", 1)]
    return [Path(value) for option, value in pairwise(words) if option == "--profile"]
