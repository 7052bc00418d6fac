"""`pedlaw replay`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from pedlaw.cli.options import Json, ParameterFile, Seed, Set, answer
from pedlaw.cli.reading import with_reading_options
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import progress_bar, tell

Model = Annotated[
    str | None,
    typer.Option(
        help="How people avoid each other: powerlaw, helbing, moussaid, least_effort, headway, or "
        "none for not at all. With pedlaw[jupedsim] also JuPedSim's, such as jupedsim.warp_driver; "
        "an unknown name lists them. Or your own, as a Python file: mine.py. "
        "[default: that of --parameters, or powerlaw]"
    ),
]
Walls = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Walls and exits in YAML, or a floor in WKT, for a lab run. People then head for an "
        "exit at their own pace, and do not keep to an itinerary.",
    ),
]
FACTS = ("model", "parameters", "pedestrians", "remaining", "agent_steps", "stepping_seconds")


def chosen_model(
    model: str | None, assignments: list[str] | None, file: Path | None
) -> dict[str, Any]:
    """Return the `model` and `parameters` that the options ask for."""
    from pedlaw.comparison.models import resolve_model
    from pedlaw.crowd.overrides import choose

    def names(chosen: str) -> Iterable[str]:
        resolved = resolve_model(own_file or chosen)
        if resolved.files and not own_file:
            raise PedlawError(f"{file}: is for {chosen}, which is code: name it with --model too")
        if own_file and Path(chosen).name != Path(own_file).name:
            raise PedlawError(f"{file}: holds parameters of {chosen}, not of {own_file}")
        return resolved.parameters.model_fields

    # A file of parameters never names code to run, and may have been written in another folder.
    own_file = model if model and resolve_model(model).files else None
    choice = choose(None if own_file and file else model, assignments, file, parameter_names=names)
    return {"model": own_file or choice.model, "parameters": choice.parameters}


@with_reading_options
def replay(
    recording: Annotated[Path, typer.Argument(help="The trajectories of real people.")],
    out: Annotated[
        Path | None,
        typer.Option(help="Where to write the model's trajectories: .parquet, .csv or .txt."),
    ] = None,
    model: Model = None,
    seed: Seed = 0,
    walls: Walls = None,
    export: Annotated[
        Path | None,
        typer.Option(help="Write the entries and itineraries to this .csv, for your simulator."),
    ] = None,
    gif: Annotated[
        Path | None, typer.Option(help="Animate people and model side by side in this .gif.")
    ] = None,
    assignments: Set = None,
    parameters: ParameterFile = None,
    *,
    reading: dict[str, Any],
    as_json: Json = False,
) -> None:
    """Let a model walk a recorded scene.

    The same people enter at the same places and times, and follow a rough itinerary of their own
    track. How they avoid each other is up to the model.

    \b
    Example:
      pedlaw replay street.csv --model powerlaw --out powerlaw.csv --gif both.gif
    """
    outputs = [path for path in (out, export, gif) if path]
    if not outputs:
        raise PedlawError("replay: nothing to write; give --out, --export or --gif")
    for path, option, ending in ((gif, "--gif", ".gif"), (export, "--export", ".csv")):
        if path and path.suffix.lower() != ending:
            raise PedlawError(f"{path}: the name for {option} must end in {ending}")
    with progress_bar("Replaying") as progress:
        from pedlaw.api import replay as replaying
        from pedlaw.trajectories.writing import check_ending

        if out:
            check_ending(out)
        check_outputs(outputs, replaying.replay_inputs([recording, parameters], walls, reading))
        choice = chosen_model(model, assignments, parameters)
        run = replaying.replay(
            recording, **choice, seed=seed, walls=walls, progress=progress, **reading
        )
        for path, write in ((out, run.save), (export, run.export), (gif, run.save_gif)):
            if path:
                write(path)
    tell(*run.notes)
    words = f"Wrote {', '.join(map(str, outputs))}: {run.pedestrians:,} people."
    answer(words, {name: getattr(run, name) for name in (*FACTS, "notes")}, as_json)
