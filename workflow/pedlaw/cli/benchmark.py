"""`pedlaw benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from pedlaw.cli.options import Cores, Json, ParameterFile, Seed, Set, answer
from pedlaw.cli.replay import chosen_model
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs, refuse_overwriting
from pedlaw.support.terminal import progress_bar, tell

Suite = Annotated[
    str | None,
    typer.Option(
        metavar="unseen|FILE",
        help="The benchmark's scenes: unseen, which has other laboratories' crowds, or a YAML "
        "file that lists your own recordings. [default: version1, of twenty scenes]",
    ),
]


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
        Path | None,
        typer.Option(help="Folder for the results. [default: NAME-benchmark, or NAME-SUITE]"),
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
    suite: Suite = None,
    against: Annotated[
        str | None,
        typer.Option(
            metavar="MODEL",
            help="Also run this model at its defaults, or read this folder of runs, and give the "
            "difference with its interval.",
        ),
    ] = None,
) -> None:
    """Score a simulator on a suite of recorded scenes.

    A built-in suite's recordings are taken from the folder that PEDLAW_DATA names, or else
    downloaded. A model's runs are saved in the folder `runs`, beside the page and the `people`.

    \b
    Examples:
      pedlaw benchmark --export scenes
      pedlaw benchmark my_runs --out my_score
      pedlaw benchmark --model mine.py --parameters fit/parameters.yaml
      pedlaw benchmark --model mine.py --suite unseen --against headway
    """
    has_model = bool(model or parameters)
    if sum([bool(runs), bool(export), has_model]) != 1:
        raise PedlawError("benchmark: give one of a folder of runs, --model or --export")
    if assignments and not has_model:
        raise PedlawError("--set: needs --model")
    if out and export:
        raise PedlawError("--out: is for a score; --export names its own folder")
    if against and export:
        raise PedlawError("--against: is for a score, and not for --export")

    with progress_bar("Exporting" if export else "Scoring") as progress:
        from pedlaw.api import benchmark as benchmarking
        from pedlaw.api.benchmark_result import FILES, RUNS
        from pedlaw.comparison.benchmark_scenes import DEFAULT_SUITE, VERSION, load_suite

        options: dict = {"scenes": scenes, "seed": seed, "cores": cores, "progress": progress}
        if export:
            index = benchmarking.export_benchmark(export, suite=suite, **options)
            doubts = benchmarking.suite_doubts(load_suite(suite), scenes, seed, cores)
        else:
            choice = chosen_model(model, assignments, parameters) if has_model else {}
            name = runs.resolve().name if runs else Path(choice["model"]).name.removesuffix(".py")
            folder = out or Path(f"{name}-{Path(suite).stem if suite else 'benchmark'}")
            check_outputs([folder / file for file in FILES], filter(None, [parameters]))
            if against and has_model:
                refuse_overwriting([against], [folder / RUNS])
            result = benchmarking.benchmark(runs, suite=suite, against=against, **choice, **options)
            page = result.save(folder)
    if export:
        tell(*doubts)
        words = f"Wrote {index}, and a folder for each scene beside it."
        about = {"version": VERSION, "suite": Path(suite or DEFAULT_SUITE).stem}
        answer(words, about | {"scenes_file": str(index)}, as_json)
    else:
        tell(*result.notes, f"Wrote {page}, with the tables beside it.")
        answer(result.verdict, result.summary(), as_json)
