"""The `pedlaw` command. Heavy imports wait until a command runs, so that --help is quick."""

import gc
import signal
import sys
from typing import Annotated

import typer

from pedlaw import __version__
from pedlaw.cli.analyze import analyze
from pedlaw.cli.benchmark import benchmark
from pedlaw.cli.calibrate import calibrate
from pedlaw.cli.compare import compare
from pedlaw.cli.inspect import inspect
from pedlaw.cli.options import RecordedCommand
from pedlaw.cli.replay import replay
from pedlaw.cli.simulate import simulate
from pedlaw.cli.study import study
from pedlaw.support.errors import PedlawError
from pedlaw.support.memory import keep_freed_memory
from pedlaw.support.terminal import tell

app = typer.Typer(
    help="Measure and simulate the power law of pedestrian interactions.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (inspect, analyze, simulate, replay, compare, calibrate, benchmark):
    app.command(cls=RecordedCommand)(command)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(study)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"pedlaw {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    pass


def main() -> None:
    # Leaving by an exception lets unfinished files be removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    # Collecting garbage among the libraries' many objects would add a second to each command.
    # The threshold is above the number that they bring.
    gc.set_threshold(1_000_000, 50, 50)
    keep_freed_memory()
    try:
        app(prog_name="pedlaw")
    except PedlawError as error:
        tell(f"pedlaw: error: {error}")
        sys.exit(2)
    except MemoryError:
        tell("pedlaw: error: out of memory; try a shorter recording or a smaller crowd")
        sys.exit(1)
    except SystemError as error:
        # Numba wraps an interrupt that arrives while a kernel hands back its result.
        cause: BaseException | None = error
        while isinstance(cause, SystemError):
            cause = cause.__cause__
        if isinstance(cause, KeyboardInterrupt):
            sys.exit(128 + signal.SIGINT)
        if isinstance(cause, SystemExit):
            sys.exit(cause.code)
        raise
    finally:
        gc.freeze()
