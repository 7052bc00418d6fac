"""`pedlaw analyze`."""

import json
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from pedlaw.cli.options import Json, Seed
from pedlaw.cli.reading import with_reading_options
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell


@with_reading_options
def analyze(
    files: Annotated[
        list[Path], typer.Argument(help="Trajectory files or folders. Their scenes are pooled.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results. [default: NAME-pedlaw]")
    ] = None,
    *,
    reading: dict[str, Any],
    radius: Annotated[
        float,
        typer.Option(
            metavar="METRES",
            help="People count as discs of this radius when their time to collision is worked "
            "out for the energy. Keep it to compare with the paper.",
        ),
    ] = 0.1,
    cutoff_hz: Annotated[
        float | None,
        typer.Option(
            metavar="HZ",
            help="Cutoff of the low-pass filter that smooths the tracks; 0 for none. "
            "[default: 3, or 0.4 of the frame rate if that is lower]",
        ),
    ] = None,
    bin_width: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="Bin width of the time to collision. [default: 0.01, or wider for few data]",
        ),
    ] = None,
    scrambles: Annotated[
        int | None,
        typer.Option(
            metavar="COUNT",
            help="How many permutations of time the time-scrambled baseline averages. "
            "[default: 100, or fewer for large files]",
        ),
    ] = None,
    seed: Seed = 0,
    as_json: Json = False,
    repeats: Annotated[
        bool,
        typer.Option(
            "--repeats",
            help="Scenes that share a folder or a file are runs of one experiment. The baseline "
            "mixes them, in place of scrambling time.",
        ),
    ] = False,
    labels: Annotated[
        str | None,
        typer.Option(
            metavar="FILE|COLUMN",
            help="A label for each person: a file with a line of ids for each party, or a column.",
        ),
    ] = None,
    pairs: Annotated[
        str | None,
        typer.Option(
            metavar="same|different", help="Count only pairs of people with such --labels."
        ),
    ] = None,
) -> None:
    """Tell whether walkers anticipate collisions, and whether they obey the power law.

    The law says that a collision τ seconds away repels people with an energy of 1/τ². Besides
    the two answers, a page, a figure and tables are written.

    \b
    Example:
      pedlaw analyze corridor.txt --fps 25 --unit cm --out corridor-results
    """
    folder = out or Path(f"{files[0].stem}-pedlaw")
    with progress_bar("Analysing") as progress:
        from pedlaw.api import analyze as analysis
        from pedlaw.api.analysis_result import FILES

        check_outputs([folder / name for name in FILES], files)
        result = analysis.analyze(
            files,
            **reading,
            radius=radius,
            cutoff_hz=cutoff_hz,
            bin_width=bin_width,
            scrambles=scrambles,
            seed=seed,
            progress=progress,
            repeats=repeats,
            labels=labels,
            pairs=cast(Any, pairs),  # which the call checks
        )
        page = result.save(folder)
    tell(*result.notes, f"Wrote {page}, with the tables and the figure beside it.")
    if as_json:
        tell(*result.verdict.splitlines())
    # The verdict holds no text of the user's, so its lines are printed as they are.
    print(json.dumps(result.summary()) if as_json else result.verdict)
