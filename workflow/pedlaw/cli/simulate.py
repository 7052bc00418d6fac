"""`pedlaw simulate`."""

from pathlib import Path
from typing import Annotated

import typer

from pedlaw.cli.options import Json, ParameterFile, Seed, Set, answer
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell

FACTS = (
    *("pedestrians", "duration", "remaining", "timed_out", "waited"),
    *("deepest_overlap", "wall_crossings", "notes", "agent_steps", "stepping_seconds"),
)


def simulate(
    scenario: Annotated[
        str,
        typer.Argument(
            help="A YAML file of your floor and people, or a built-in scenario: evacuation, "
            "hallway, bottleneck, crossing, collective or corridor."
        ),
    ],
    out: Annotated[
        Path, typer.Option(help="Where to write the trajectories: .parquet, .csv or PeTrack .txt.")
    ],
    model: Annotated[
        str | None,
        typer.Option(
            help="How people avoid each other: powerlaw (the paper's anticipatory force), helbing "
            "(social force), moussaid (heuristic model) or least_effort (Guy's least effort). "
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
) -> None:
    """Simulate a crowd and write its trajectories.

    \b
    Example:
      pedlaw simulate bottleneck --set neck_width=1.5 --out run.csv --gif run.gif
    """
    with progress_bar("Simulating") as progress:
        from pedlaw.crowd import simulation
        from pedlaw.crowd.overrides import choose
        from pedlaw.crowd.scenario.schema import declared_variables, scenario_inputs
        from pedlaw.trajectories.writing import check_ending, write_trajectories

        check_ending(out)
        if gif and gif.suffix.lower() != ".gif":
            raise PedlawError(f"{gif}: an animation's name must end in .gif")
        outputs = [out, gif] if gif else [out]
        check_outputs(outputs, filter(None, [scenario, parameters]))
        check_outputs(outputs, scenario_inputs(scenario))  # reads it, to find its floor plan
        choice = choose(model, assignments, parameters, variables=declared_variables(scenario))
        run = simulation.simulate(
            scenario,
            **choice._asdict(),
            seed=seed,
            duration=duration,
            threads=threads,
            progress=progress,
        )
        write_trajectories(run, out)
        if gif:
            from pedlaw.plots.animation import write_gif

            write_gif(run, gif)
    tell(*run.notes)
    words = f"Wrote {out}: {run.pedestrians:,} people, {run.remaining:,} still on their way."
    answer(words, {name: getattr(run, name) for name in FACTS}, as_json)
