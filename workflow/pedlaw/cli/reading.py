"""The options of every command that reads trajectories."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer


def _option(kind: Any, metavar: str, help: str) -> Any:
    return Annotated[kind | None, typer.Option(metavar=metavar, help=help)]


Fps = _option(
    float, "RATE", "Frame rate: samples of one person per second, even if frame numbers step by 10."
)
Unit = _option(str, "UNIT", "Unit of the positions, such as m, cm or mm.")
Format = _option(str, "NAME", "The format, if it is not detected, such as mot or stanford_drone.")
Columns = _option(
    str, "LIST", "Which column is which: id,frame,x,y in order, or id=Person,time=t by name."
)
Homography = _option(Path, "FILE", "A 3 × 3 matrix that takes pixels to metres on the ground.")
Scale = _option(float, "METRES", "Metres a pixel, for a camera that looks straight down.")
Where = _option(
    list[str],
    "COLUMN=VALUE,...",
    "Read only these rows, as in label=Pedestrian,Skater or run=2 or 'confidence>0.5'. "
    "[default: pedestrians who are not lost]",
)
Scene = _option(
    str,
    "COLUMN",
    "The column that tells separate recordings apart, or 'none'. "
    "[default: one called scene, run, recording, video or the like]",
)
Join = Annotated[
    bool, typer.Option("--join", help="The files are successive parts of one recording.")
]
Start = _option(float, "SECONDS", "Leave out what is earlier, counted from the first row.")
End = _option(float, "SECONDS", "Leave out what is later, counted from the first row.")
Area = _option(str, "X0,Y0,X1,Y1", "Leave out what is outside this rectangle, in metres.")

OPTIONS = {"fps": Fps, "unit": Unit, "format": Format, "columns": Columns, "homography": Homography}
# These follow a command's own parameters, so that calls by position keep their meaning.
LAST_OPTIONS = {
    "scale": Scale,
    "where": Where,
    "scene": Scene,
    "join": Join,
    "start": Start,
    "end": End,
    "area": Area,
}
KIND = inspect.Parameter.POSITIONAL_OR_KEYWORD


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with the reading options as flags; `reading` gets those given."""
    own = [item.replace(kind=KIND) for item in inspect.signature(command).parameters.values()]
    at = [item.name for item in own].index("reading")
    signature = inspect.Signature(
        [*own[:at], *_parameters(OPTIONS), *own[at + 1 :], *_parameters(LAST_OPTIONS)]
    )

    @functools.wraps(command)
    def run(*arguments: Any, **keywords: Any) -> None:
        given = signature.bind(*arguments, **keywords).arguments
        reading = {name: given.pop(name) for name in OPTIONS | LAST_OPTIONS if name in given}
        chosen = {name: v for name, v in reading.items() if v is not None and v is not False}
        command(**given, reading=chosen)

    run.__signature__ = signature  # type: ignore[attr-defined]
    run.__annotations__ = {name: item.annotation for name, item in signature.parameters.items()}
    return run


def _parameters(options: dict[str, Any]) -> list[inspect.Parameter]:
    return [
        inspect.Parameter(name, KIND, default=False if option is Join else None, annotation=option)
        for name, option in options.items()
    ]
