"""`pedlaw benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from pedlaw.cli.options import Cores, Json, ParameterFile, Seed, Set, answer
from pedlaw.cli.replay import chosen_model
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell


def benchmark(
    runs: Annotated[
        Path | None,
        typer.Argument(
            help="A folder with your simulator's run of each scene, as SCENE.csv or in any other "
            "format: id, time, x and y on the plan's clock, in metres."
        ),
    ] = None,
    export: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the scenes to this folder, for your simulator."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            help="Run this model through the scenes: any that replay takes, such as powerlaw, or "
            "your own Python file."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results. [default: NAME-benchmark]")
    ] = None,
    scenes: Annotated[
        str | None,
        typer.Option(
            metavar="NAME,...",
            help="Only these scenes, or those of training or test. A score needs all the test "
            "scenes. [default: all]",
        ),
    ] = None,
    cores: Cores = None,
    seed: Seed = 0,
    assignments: Set = None,
    parameters: ParameterFile = None,
    as_json: Json = False,
) -> None:
    """Score a simulator on twenty recorded scenes.

    The recordings are taken from the folder that PEDLAW_DATA names, or else downloaded.

    \b
    Examples:
      pedlaw benchmark --export scenes
      pedlaw benchmark my_runs --out my_score
      pedlaw benchmark --model mine.py --parameters fit/parameters.yaml
    """
    has_model = bool(model or parameters)
    if sum([bool(runs), bool(export), has_model]) != 1:
        raise PedlawError("benchmark: give one of a folder of runs, --model or --export")
    if assignments and not has_model:
        raise PedlawError("--set: needs --model")
    if out and export:
        raise PedlawError("--out: is for a score; --export names its own folder")

    with progress_bar("Exporting" if export else "Scoring") as progress:
        from pedlaw.api import benchmark as benchmarking
        from pedlaw.api.benchmark_result import FILES

        options: dict = {"scenes": scenes, "seed": seed, "cores": cores, "progress": progress}
        if export:
            index = benchmarking.export_benchmark(export, **options)
        else:
            choice = chosen_model(model, assignments, parameters) if has_model else {}
            name = runs.resolve().name if runs else Path(choice["model"]).name.removesuffix(".py")
            folder = out or Path(f"{name}-benchmark")
            check_outputs([folder / file for file in FILES], filter(None, [parameters]))
            result = benchmarking.benchmark(runs, **choice, **options)
            page = result.save(folder)
    if export:
        from pedlaw.comparison.benchmark_scenes import VERSION

        words = f"Wrote {index}, and a folder for each scene beside it."
        answer(words, {"version": VERSION, "scenes_file": str(index)}, as_json)
    else:
        tell(*result.notes, f"Wrote {page}, with the tables beside it.")
        answer(result.verdict, result.summary(), as_json)
