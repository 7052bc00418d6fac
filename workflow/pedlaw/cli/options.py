"""What several commands share: options, and how they answer."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from pedlaw.support.files import plain
from pedlaw.support.notes import warnings_in
from pedlaw.support.provenance import typed_command
from pedlaw.support.terminal import printable, tell

Seed = Annotated[
    int, typer.Option(help="Seed of the random numbers. The same seed gives the same result.")
]
ScoreVersion = Annotated[
    int,
    typer.Option(
        help="Which measures make up the distance. Version 1 counts acceleration, and neither "
        "contact nor swerve, so that noise can earn a good score."
    ),
]
Cores = Annotated[
    int | None, typer.Option(help="How many to use. The result is the same. [default: all]")
]
Json = Annotated[
    bool, typer.Option("--json", help="Print the result as one JSON object, for scripts.")
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change a parameter of the model, such as radius=0.2, or a variable of the scenario. "
        "May be repeated. An unknown name lists the known ones.",
    ),
]
ParameterFile = Annotated[
    Path | None,
    typer.Option(
        "--parameters",
        metavar="FILE",
        help="A YAML file with a model and its parameters, as `pedlaw calibrate` writes it.",
    ),
]


class RecordedCommand(TyperCommand):
    """A command that tells its results how it was typed, with the value of every option."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["typed"] = ["pedlaw", self.name, *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        flags = {p.name: p.opts[0].lstrip("-").replace("-", "_") for p in self.params}
        options = {flags[name]: None if v == () else v for name, v in ctx.params.items()}
        with typed_command(ctx.meta["typed"], dict(sorted(options.items()))):
            return super().invoke(ctx)


def answer(words: str | list[str], facts: dict[str, Any], as_json: bool) -> None:
    """Print the result as `words`, or as JSON of `facts` with the words on standard error.

    The JSON always has the key `warnings`, which repeats those among the `notes`.
    """
    facts = {"warnings": warnings_in(facts.get("notes", ()))} | facts
    lines = [words] if isinstance(words, str) else words
    if as_json:
        tell(*lines)
    print(json.dumps(plain(facts)) if as_json else "\n".join(map(printable, lines)))
