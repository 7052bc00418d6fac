"""`pedlaw analyze`."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from pedlaw.cli.options import Json, Seed, answer
from pedlaw.cli.reading import with_reading_options
from pedlaw.support.files import check_outputs
from pedlaw.support.notes import WarningNote
from pedlaw.support.terminal import progress_bar, tell

RUNS_SHOWN = 12


@with_reading_options
def analyze(
    files: Annotated[
        list[Path],
        typer.Argument(
            help="Trajectory files or folders. Their scenes are pooled, or compared with --by."
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(help="Folder for the results. [default: NAME-pedlaw, or NAME-conditions]"),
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
    by: Annotated[
        str | None,
        typer.Option(
            metavar="folder|file|COLUMN",
            help="Compare conditions: each folder, each file, or each value of a column. They "
            "share bins and one window.",
        ),
    ] = None,
    window: Annotated[
        str | None,
        typer.Option(
            metavar="LOW,HIGH",
            help="The times to collision that are fitted, in seconds. [default: chosen from the "
            "data by the paper's tests]",
        ),
    ] = None,
    approach_classes: Annotated[
        str | None,
        typer.Option(
            metavar="V,V",
            help="Edges between the classes of the rate of approach, in m/s, for the curves of g. "
            "[default: 1,2, or thirds of the data if a class would be nearly empty]",
        ),
    ] = None,
) -> None:
    """Tell whether walkers anticipate collisions, and whether they obey the power law.

    The law says that a collision τ seconds away repels people with an energy of 1/τ². Besides
    the two answers, a page, tables and a figure are written, and each panel on its own.

    \b
    Example:
      pedlaw analyze corridor.txt --fps 25 --unit cm --out corridor-results
      pedlaw analyze narrow wide --by folder --out widths
    """
    folder = out or Path(f"{files[0].stem}-{'pedlaw' if by is None else 'conditions'}")
    with progress_bar("Analysing") as progress:
        from pedlaw.api import analysis_result, conditions_result
        from pedlaw.api import analyze as analysis
        from pedlaw.api.control_words import aligned

        outputs = analysis_result.FILES if by is None else conditions_result.FILES
        check_outputs([folder / name for name in outputs], files)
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
            pairs=pairs,
            by=cast(Any, by),  # which decides the type of the result
            window=window,
            approach_classes=approach_classes,
        )
        page = result.save(folder)
    others = {*analysis_result.FILES, *conditions_result.FILES} - {*outputs}
    stale = ", ".join(sorted(name for name in others if (folder / name).exists()))
    warning = WarningNote(f"These files in {folder} are left from another result: {stale}.")
    tell(
        *[warning] * bool(stale),
        *result.notes,
        f"Wrote {page}, with the tables and the figures beside it.",
    )
    lines, (headings, *runs) = result.verdict.splitlines(), result.run_rows()
    if len(runs) > 1:
        lines += ["", *aligned([headings, *runs[:RUNS_SHOWN]])]
        lines += [f"  All {len(runs):,} runs are in runs.csv."] * (len(runs) > RUNS_SHOWN)
    answer(lines, result.summary(), as_json)
