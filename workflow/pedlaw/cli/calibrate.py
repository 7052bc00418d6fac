"""`pedlaw calibrate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pedlaw.cli.benchmark import Suite
from pedlaw.cli.options import Cores, Json, ParameterFile, ScoreVersion, Seed, Set, answer
from pedlaw.cli.reading import with_reading_options
from pedlaw.cli.replay import Model, Walls, chosen_model
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell


@with_reading_options
def calibrate(
    recordings: Annotated[
        list[Path] | None, typer.Argument(help="The trajectories of real people.")
    ] = None,
    fit: Annotated[
        list[str],
        typer.Option(
            metavar="NAME,...",
            help="The parameters to fit. Each is looked for within a factor of 8 of its default, "
            "or as in k=0.1:3. An unknown name lists the known ones.",
        ),
    ] = ...,  # type: ignore[assignment]
    model: Model = None,
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results. [default: NAME-calibration]")
    ] = None,
    walls: Walls = None,
    hold_out: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N",
            help="Keep the N-th scene from the fit, to test the fit on it. May be repeated. "
            "[default: the last third of the scenes, or of a single scene's time]",
        ),
    ] = None,
    evaluations: Annotated[
        int | None, typer.Option(help="About how many values to try. [default: 48 a parameter]")
    ] = None,
    cores: Cores = None,
    seed: Seed = 0,
    assignments: Set = None,
    parameters: ParameterFile = None,
    *,
    reading: dict[str, Any],
    as_json: Json = False,
    score_version: ScoreVersion = 2,
    benchmark: Annotated[
        bool,
        typer.Option(
            "--benchmark",
            help="In place of recordings, fit on the benchmark's training scenes, and hold out "
            "its test scenes.",
        ),
    ] = False,
    suite: Suite = None,
) -> None:
    """Fit a model's parameters to recordings, and test the fit.

    Writes parameters.yaml, which simulate and replay take with --parameters. A --homography that
    is not in the current folder is looked for beside each recording.

    \b
    Examples:
      pedlaw calibrate monday.csv friday.csv --model powerlaw --fit k,radius --out fit
      pedlaw calibrate --benchmark --model mine.py --fit radius --out fit
    """
    folder = out or Path(f"{recordings[0].stem if recordings else 'benchmark'}-calibration")
    with progress_bar("Calibrating") as progress:
        from pedlaw.api import calibrate as calibrating
        from pedlaw.api.replay import replay_inputs
        from pedlaw.comparison.ranges import CONSTRAINT_WORDS

        inputs = replay_inputs([recordings, parameters], walls, reading)
        check_outputs([folder / name for name in calibrating.FILES], inputs)
        result = calibrating.calibrate(
            recordings or None,
            **chosen_model(model, assignments, parameters),
            fit=",".join(fit),
            benchmark=benchmark,
            suite=suite,
            walls=walls,
            hold_out=hold_out,
            evaluations=evaluations,
            seed=seed,
            score_version=score_version,
            cores=cores,
            progress=progress,
            **reading,
        )
        file = result.save(folder)
    intervals = [
        f"{name} is {CONSTRAINT_WORDS[result.pinned[name]]}: {low:g} to {high:g}."
        for name, (low, high) in result.intervals.items()
    ]
    distances = ", ".join(
        f"{name} invalid" if distance is None else f"{name} {distance:.1f}"
        for name, distance in result.held_out.items()
    )
    tell(*result.notes, f"Wrote {file}, with report.html and the tables beside it.")
    held_out = f"Distances on {', '.join(result.scenes['held_out'])}: {distances}."
    answer(" ".join([result.verdict, held_out, *intervals]), result.summary(), as_json)
