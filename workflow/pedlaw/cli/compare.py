"""`pedlaw compare`."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from pedlaw.cli.options import Json, ScoreVersion, Seed, answer
from pedlaw.cli.reading import with_reading_options
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import check_outputs
from pedlaw.support.terminal import printable, progress_bar, tell


@with_reading_options
def compare(
    reference: Annotated[Path, typer.Argument(help="The trajectories of real people.")],
    others: Annotated[
        list[Path], typer.Argument(help="The crowds to rank, from any simulator or predictor.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="Folder for the results. [default: NAME-comparison]")
    ] = None,
    line: Annotated[
        str | None,
        typer.Option(metavar="X0,Y0,X1,Y1", help="Also compare the flow across this line, in m."),
    ] = None,
    seed: Seed = 0,
    *,
    reading: dict[str, Any],
    as_json: Json = False,
    score_version: ScoreVersion = 2,
    walls: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Warn of crowds that walk through these walls."),
    ] = None,
    per_file: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE:OPTION=VALUE",
            help="A reading option for one file alone, as in mine.csv:unit=m. May be repeated.",
        ),
    ] = None,
) -> None:
    """Rank crowds by how near they are to a reference.

    At a distance of about 1, a crowd differs by no more than sampling noise. Each file is read
    in the unit that it states, or else in the one in which its people move at a walking speed.

    \b
    Example:
      pedlaw compare street.csv powerlaw.csv mine.sqlite --out comparison
    """
    folder, ends = out or Path(f"{reference.stem}-comparison"), _two_points(line)
    with progress_bar("Comparing") as progress:
        from pedlaw.api import compare as comparing
        from pedlaw.trajectories.source import input_files

        check_outputs([folder / name for name in comparing.FILES], input_files(reference, others))
        result = comparing.compare(
            reference,
            others,
            line=ends,
            seed=seed,
            score_version=score_version,
            walls=walls,
            per_file=_options_by_file(per_file or []),
            progress=progress,
            **reading,
        )
        page = result.save(folder)
    lines = [_in_words(entry) for entry in result.ranking]
    lines += [f"No rank for {crowd['name']}. {crowd['reason']}" for crowd in result.unranked]
    tell(*result.notes, f"Wrote {page}, with the tables and the figure beside it.")
    if as_json:
        tell(*lines)
    else:
        print(*map(printable, lines), sep="\n")
    answer(result.verdict, result.summary(), as_json)


def _in_words(entry: dict[str, Any]) -> str:
    low, high = entry["distance_ci"]
    words = f"{entry['rank']}. {entry['name']}: {entry['distance']:.1f} ({low:.1f} to {high:.1f})"
    if entry["tied_with"]:
        words += f", which cannot be told apart from {' or '.join(entry['tied_with'])}"
    return f"{words}. {entry['sentence']}"


def _options_by_file(texts: list[str]) -> dict[str, dict[str, Any]]:
    options: dict[str, dict[str, Any]] = {}
    for text in texts:
        if not (parts := re.fullmatch(r"(.+?):(\w+)=(.*)", text)):
            raise PedlawError(f"--per-file {text}: write FILE:OPTION=VALUE, as in mine.csv:unit=m")
        file, name, value = parts.groups()
        options.setdefault(file, {})[name] = value or None
    return options


def _two_points(text: str | None) -> list[list[float]] | None:
    if text is None:
        return None
    try:
        x0, y0, x1, y1 = map(float, text.split(","))
    except ValueError:
        raise PedlawError(f"--line {text}: write four numbers, as in --line 0,1,2.5,1") from None
    return [[x0, y0], [x1, y1]]
