"""One run to a folder, and no job of a killed run beside it.

Snakemake's own lock outlives a killed run, and knows nothing of the jobs that such a run leaves.
The system drops these locks when their process ends, however it ends.
"""

import fcntl
import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from pedlaw.support.errors import PedlawError

ERROR_PREFIX = "pedlaw: error: "
LOCK = Path(".snakemake/pedlaw.lock")
RUN_VARIABLE = "PEDLAW_RUN"  # tells a job its run's name, and the file that names the latest run
_held: list[IO[str]] = []  # until the process ends


def claim_folder(lock: Path = LOCK) -> None:
    """Lock the folder against a second run, and wait for any jobs that a killed run has left."""
    _held.append(lock.open("a"))
    if not _try_to_lock(_held[-1], fcntl.LOCK_EX | fcntl.LOCK_NB):
        sys.exit(f"{ERROR_PREFIX}{Path.cwd()}: another run is at work in this folder")
    latest, name = lock.with_suffix(".run").absolute(), uuid.uuid4().hex
    latest.write_text(name, encoding="utf-8")  # from now on no other run's job begins its work
    os.environ[RUN_VARIABLE] = f"{name} {latest}"
    with latest.open("r+") as jobs:
        if not _try_to_lock(jobs, fcntl.LOCK_EX | fcntl.LOCK_NB):
            print("Waiting for the jobs of a killed run to end…", file=sys.stderr, flush=True)
            _try_to_lock(jobs, fcntl.LOCK_EX)


@contextmanager
def working_for_this_run() -> Iterator[None]:
    """Make a later run wait for the block, or raise if one has already begun."""
    name, _, latest = os.environ.get(RUN_VARIABLE, "").partition(" ")
    if not name:  # as in a workflow that imports this one, and has its own lock
        yield
        return
    with Path(latest).open(encoding="utf-8") as jobs:
        _try_to_lock(jobs, fcntl.LOCK_SH)
        if jobs.read() != name:
            raise PedlawError("this job's run was killed and another has begun; it writes nothing")
        yield


def _try_to_lock(file: IO[str], how: int) -> bool:
    """Return False if another process holds the lock."""
    try:
        fcntl.flock(file, how)
    except BlockingIOError:
        return False
    except OSError:  # some cluster file systems have no locks
        pass
    return True
