"""`pedlaw simulate`."""

from pathlib import Path
from typing import Annotated

import typer

from pedlaw.cli.options import Json, ParameterFile, Seed, Set, answer
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell


def simulate(
    scenario: Annotated[
        str,
        typer.Argument(
            help="A YAML file of your floor and people, or a built-in scenario: evacuation, "
            "hallway, bottleneck, crossing, collective or corridor."
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(help="Write the trajectories here: .parquet, .csv or PeTrack .txt."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            help="How people avoid each other: powerlaw (the paper's anticipatory force), helbing "
            "(social force), moussaid (heuristic model), least_effort (Guy's least effort) or "
            "headway (ours: a time gap, with the paper's force). "
            "[default: that of --parameters, or powerlaw]"
        ),
    ] = None,
    seed: Seed = 0,
    duration: Annotated[
        float | None, typer.Option(help="Stop after this many seconds. [default: the scenario's]")
    ] = None,
    threads: Annotated[
        int, typer.Option(help="Cores to use for 1,000 people or more. The result is the same.")
    ] = 1,
    gif: Annotated[Path | None, typer.Option(help="Also write an animation to this .gif.")] = None,
    as_json: Json = False,
    assignments: Set = None,
    parameters: ParameterFile = None,
    seeds: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Run N seeds, from --seed on, and give means with their spread. --out and --gif "
            "hold the first.",
        ),
    ] = None,
    cores: Annotated[
        int | None,
        typer.Option(
            help="How many seeds run at once. The result is the same. [default: all cores]"
        ),
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Write report.html and summary.json into this folder: tracks, density, and "
            "people remaining against time.",
        ),
    ] = None,
) -> None:
    """Simulate a crowd, and say how long it takes to leave, and by which exits.

    \b
    Example:
      pedlaw simulate bottleneck --set neck_width=1.5 --out run.csv --gif run.gif
      pedlaw simulate evacuation --seeds 10 --report evacuation
    """
    with progress_bar("Simulating") as progress:
        from pedlaw.api.ensemble import FILES
        from pedlaw.api.simulate import simulate_seeds
        from pedlaw.crowd.first_use import announcing_compilation
        from pedlaw.crowd.overrides import choose
        from pedlaw.crowd.scenario.schema import declared_variables, scenario_inputs
        from pedlaw.trajectories.writing import check_ending, write_trajectories

        if out:
            check_ending(out)
        if gif and gif.suffix.lower() != ".gif":
            raise PedlawError(f"{gif}: an animation's name must end in .gif")
        outputs = [*filter(None, [out, gif]), *(report / name for name in FILES if report)]
        check_outputs(outputs, filter(None, [scenario, parameters]))
        check_outputs(outputs, scenario_inputs(scenario))  # reads it, to find its floor plan
        choice = choose(model, assignments, parameters, variables=declared_variables(scenario))
        with announcing_compilation():
            result = simulate_seeds(
                scenario,
                **choice._asdict(),
                seeds=1 if seeds is None else seeds,
                seed=seed,
                cores=cores,
                duration=duration,
                threads=threads,
                progress=progress,
            )
        run = result.first
        if out:
            write_trajectories(run, out)
        if gif:
            from pedlaw.plots.animation import write_gif

            write_gif(run, gif)
        page = result.save(report) if report else None
    which = f" (seed {seed})" if len(result.runs) > 1 else ""
    written = [f"{path}{which}" for path in (out, gif) if path] + ([str(page)] if page else [])
    lines = [*result.answer, *([f"Wrote {', '.join(written)}."] if written else [])]
    tell(*result.notes)
    facts = run.summary() if seeds is None else result.summary()
    facts.pop("provenance", None)
    answer(lines, facts | ({"provenance": result.provenance} if page else {}), as_json)
