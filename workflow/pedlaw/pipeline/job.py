"""The housekeeping of a run: logs, one message for bad input, and one run to a folder."""

import fcntl
import gc
import os
import shlex
import sys
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from functools import cache
from pathlib import Path

from pedlaw.support.errors import PedlawError

ERROR_PREFIX = "pedlaw: error: "


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send output to the log. Errors go both there and to the terminal."""
    gc.freeze()  # spares each short job from searching the libraries' objects for garbage
    with Path(path).open("w", encoding="utf-8") as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                yield
        except PedlawError as error:
            log.write(f"{ERROR_PREFIX}{error}\n")
            sys.exit(f"{ERROR_PREFIX}{error}")
        except Exception:
            traceback.print_exc(file=log)
            raise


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


@cache  # a second claim would meet this process's own lock
def claim_folder(lock: Path) -> None:
    """Lock the folder against a second run. The system drops the lock when a run is killed."""
    descriptor = os.open(lock, os.O_CREAT | os.O_RDWR, 0o666)
    with suppress(OSError):  # some cluster file systems have no locks
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"{ERROR_PREFIX}{Path.cwd()}: another run is at work in this folder")
