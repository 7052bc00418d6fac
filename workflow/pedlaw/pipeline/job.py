"""The housekeeping of a job: its log, and one message for bad input."""

import gc
import json
import shlex
import sys
import traceback
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from itertools import takewhile
from pathlib import Path

from pedlaw.pipeline.locks import ERROR_PREFIX, working_for_this_run
from pedlaw.pipeline.locks import claim_folder as claim_folder  # released under this module
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike


@contextmanager
def logged(path: str, inputs: Iterable[PathLike] = ()) -> Iterator[None]:
    """Send a job's output to the log. Errors go both there and to the terminal."""
    gc.freeze()  # spares each short job from searching the libraries' objects for garbage
    # A user's file is never said to be ours to delete, whatever its folders are called.
    results = Path(*takewhile(lambda part: part != "logs", Path(path).parent.parts), "results")
    built = [file for file in inputs if Path(file).is_relative_to(results)]
    with (
        refusing_bad_input(),
        working_for_this_run(),
        Path(path).open("w", encoding="utf-8") as log,
    ):
        try:
            with redirect_stdout(log), redirect_stderr(log), naming_damage(built):
                yield
        except PedlawError as error:
            log.write(f"{ERROR_PREFIX}{error}\n")
            raise
        except Exception:
            traceback.print_exc(file=log)
            raise


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """End the process with one line, and no traceback, if the block meets bad input."""
    try:
        yield
    except PedlawError as error:
        print(f"{ERROR_PREFIX}{error}", file=sys.stderr)
        sys.exit(2)


@contextmanager
def naming_damage(results: Iterable[PathLike]) -> Iterator[None]:
    """If the block fails and one of the `results` is damaged, raise an error that names it."""
    try:
        yield
    except PedlawError:
        raise
    except Exception:
        for result in map(Path, results):
            for file in filter(_is_damaged, sorted(result.rglob("[!.]*")) or [result]):
                what = "it" if file == result else f"the folder {result}"
                advice = f"Delete {what}, and the same command builds it again"
                raise PedlawError(f"{file}: is damaged or cut short. {advice}") from None
        raise


def _is_damaged(file: Path) -> bool:
    if not file.is_file():
        return False
    import pyarrow.parquet as pq

    try:
        if file.suffix == ".parquet":
            for _ in pq.ParquetFile(file).iter_batches():
                pass
        elif file.suffix == ".json":
            json.loads(file.read_bytes())
    except (ValueError, OSError):
        return True
    return file.stat().st_size == 0 or (file.suffix == ".npz" and not zipfile.is_zipfile(file))


def errors_since(start: float, logs: Path) -> list[str]:
    """Return the messages about bad input that jobs have logged since the time `start`."""
    recent = (log for log in sorted(logs.rglob("*.log")) if log.stat().st_mtime >= start)
    parts = (log.read_text(encoding="utf-8").partition(ERROR_PREFIX) for log in recent)
    return [prefix + message.rstrip() for _, prefix, message in parts if prefix]


def shell_safe_python(folder: Path) -> str:
    """Return a path to this Python that needs no quotes, through a link in `folder` if need be."""
    python = Path(sys.executable)
    if shlex.quote(sys.executable) == sys.executable or not python.is_relative_to(sys.prefix):
        return sys.executable
    environment = Path(sys.prefix).resolve()
    link = folder / f"python-{zlib.crc32(bytes(environment)):x}"
    folder.mkdir(exist_ok=True)
    with suppress(FileExistsError):
        link.symlink_to(environment)
    return str(link / python.relative_to(sys.prefix))
