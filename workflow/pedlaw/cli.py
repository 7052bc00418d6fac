"""The `pedlaw` command. Heavy imports wait until a command runs, so that --help is quick."""

import gc
import json
import os
import signal
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from pedlaw.errors import PedlawError
from pedlaw.files import plain, refuse_overwriting
from pedlaw.locations import STUDY
from pedlaw.terminal import printable, progress_bar, tell

app = typer.Typer(
    help="Measure and simulate the power law of pedestrian interactions.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Fps = Annotated[float | None, typer.Option(help="Samples of one person per second.")]
Unit = Annotated[str | None, typer.Option(help="Unit of the positions, such as m, cm or mm.")]
Format = Annotated[str | None, typer.Option(help="The format, if it is not detected.")]
Columns = Annotated[
    str | None, typer.Option(help="Such as id,frame,x,y, or id=Person,time=t with a header.")
]
Homography = Annotated[Path | None, typer.Option(help="A 3 × 3 matrix from pixels to metres.")]
Seed = Annotated[int, typer.Option(help="Seed of every random draw.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@app.command()
def inspect(
    file: Path,
    fps: Fps = None,
    unit: Unit = None,
    format: Format = None,
    columns: Columns = None,
    homography: Homography = None,
    as_json: Json = False,
) -> None:
    """Show what was read from a file, and what is odd about it."""
    with progress_bar("Reading"):
        from pedlaw.trajectories.kinematics import overview
        from pedlaw.trajectories.reading import read_trajectories

        trajectories = read_trajectories(
            file, fps=fps, unit=unit, format=format, columns=columns, homography=homography
        )
        facts = overview(trajectories)
    tell(*trajectories.notes)
    speed = "unknown" if facts["mean_speed"] is None else f"{facts['mean_speed']:.2f} m/s"
    words = (
        f"{file}: {facts['pedestrians']:,} people in {facts['rows']:,} rows, {facts['fps']:g} "
        f"samples a second over {facts['duration']:,.1f} s; mean speed {speed}."
    )
    _answer(words, facts | {"notes": trajectories.notes}, as_json)


@app.command()
def analyze(
    files: list[Path],
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results. [default: NAME-pedlaw]")
    ] = None,
    fps: Fps = None,
    unit: Unit = None,
    format: Format = None,
    columns: Columns = None,
    homography: Homography = None,
    radius: Annotated[float, typer.Option(help="Radius of a person's disc, in m.")] = 0.1,
    cutoff_hz: Annotated[
        float | None,
        typer.Option(help="The filter's cutoff; 0 for none. [default: 3, or 0.8 of Nyquist]"),
    ] = None,
    bin_width: Annotated[
        float | None, typer.Option(help="Of τ, in s. [default: 0.01, or wider for few samples]")
    ] = None,
    scrambles: Annotated[
        int | None, typer.Option(help="Behind the null. [default: 100, or fewer for large files]")
    ] = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Measure g, E and the exponent. Several files are pooled."""
    folder = out or Path(f"{files[0].stem}-pedlaw")
    if folder.exists() and not folder.is_dir():
        raise PedlawError(f"{folder}: is a file, but --out takes a folder")
    with progress_bar("Analysing") as progress:
        from pedlaw import analysis

        result = analysis.analyze(
            files,
            fps=fps,
            unit=unit,
            format=format,
            columns=columns,
            homography=homography,
            radius=radius,
            cutoff_hz=cutoff_hz,
            bin_width=bin_width,
            scrambles=scrambles,
            seed=seed,
            progress=progress,
        )
        page = result.save(folder)
    tell(*result.notes, f"Wrote {page}, with the tables and the figure beside it.")
    _answer(result.verdict, result.summary(), as_json)


@app.command()
def simulate(
    scenario: Annotated[
        str,
        typer.Argument(
            help="evacuation, hallway, bottleneck, crossing, collective or a YAML file."
        ),
    ],
    out: Annotated[Path, typer.Option(help="The trajectories: .parquet, .csv or PeTrack .txt.")],
    model: Annotated[
        str, typer.Option(help="powerlaw, helbing, moussaid or least_effort.")
    ] = "powerlaw",
    seed: Seed = 0,
    duration: Annotated[
        float | None, typer.Option(help="Stop after this many seconds. [default: the scenario's]")
    ] = None,
    threads: Annotated[int, typer.Option(help="The result does not depend on them.")] = 1,
    gif: Annotated[Path | None, typer.Option(help="Also write an animation.")] = None,
    as_json: Json = False,
) -> None:
    """Simulate a crowd and write its trajectories."""
    with progress_bar("Simulating") as progress:
        from pedlaw.crowd import simulation
        from pedlaw.trajectories.writing import check_ending, write_trajectories

        check_ending(out)
        if gif and gif.suffix.lower() != ".gif":
            raise PedlawError(f"{gif}: an animation's name must end in .gif")
        refuse_overwriting([scenario], filter(None, [out, gif]))
        run = simulation.simulate(
            scenario, model=model, seed=seed, duration=duration, threads=threads, progress=progress
        )
        write_trajectories(run, out)
        if gif:
            from pedlaw.plots.animation import write_gif

            write_gif(run, gif)
    tell(*run.notes)
    names = ("agent_steps", "stepping_seconds", "remaining", "timed_out", "deepest_overlap")
    words = f"Wrote {out}: {run.pedestrians:,} people, {run.remaining:,} still on their way."
    _answer(words, {name: getattr(run, name) for name in (*names, "pedestrians")}, as_json)


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def study(context: typer.Context) -> None:
    """Reproduce the paper in the current folder.

    Takes Snakemake's options and targets, as in `pedlaw study --cores 8 simulations`.
    A config.yaml in the folder overrides the study's settings.
    """
    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", str(STUDY / "Snakefile")]
    os.execv(sys.executable, [*snakemake, *context.args])


def _answer(words: str, facts: dict[str, Any], as_json: bool) -> None:
    if as_json:
        tell(words)
    print(json.dumps(plain(facts)) if as_json else printable(words))


def main() -> None:
    # Leaving by an exception lets unfinished files be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    # Collecting garbage among the libraries' many objects would add a second to each command.
    gc.set_threshold(200_000, 50, 50)
    try:
        app(prog_name="pedlaw")
    except PedlawError as error:
        tell(f"pedlaw: error: {error}")
        sys.exit(2)
    except MemoryError:
        tell("pedlaw: error: out of memory; try a shorter recording or a smaller crowd")
        sys.exit(1)
    finally:
        gc.freeze()
