"""One function called with many arguments, on several cores."""

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from pedlaw.support.errors import PedlawError

_work: Callable[[Any], Any]


@contextmanager
def parallel_map(
    work: Callable[[Any], Any], cores: int
) -> Iterator[Callable[[Iterable], Iterator]]:
    """Yield a function that gives `work`'s results in the order of the arguments.

    The workers are forked: they inherit the compiled kernels and the scenes, and a user's script
    needs no `if __name__ == "__main__"`.
    """
    if cores == 1 or multiprocessing.current_process().daemon:
        yield lambda arguments: map(work, arguments)
        return
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("fork"), _begin, (work,))
    try:
        with warnings.catch_warnings():
            # The other threads are a progress bar's or a notebook's, which no worker waits for.
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            yield lambda arguments: pool.map(_call, arguments)
    except BrokenProcessPool:
        raise PedlawError(
            "a worker was killed, perhaps for lack of memory; try --cores 1"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _begin(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(argument: Any) -> Any:
    return _work(argument)
