"""One function called with many arguments, on several cores."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from pedlaw.support.errors import PedlawError

Work = Callable[[Any], Any]
_work: Work | bytes


@contextmanager
def parallel_map(work: Work, cores: int) -> Iterator[Callable[[Iterable], Iterator]]:
    """Yield a function that gives `work`'s results in the order of the arguments.

    On Linux the workers are forked, and inherit the compiled kernels and the scenes. Elsewhere, or
    as `multiprocessing.set_start_method` says, they start afresh and are sent `work` by value.
    """
    if cores == 1 or multiprocessing.current_process().daemon:
        yield lambda arguments: map(work, arguments)
        return
    method = _start_method()
    given = work if method == "fork" else _pickled(work)
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context(method), _begin, (given,))

    def map_on_workers(arguments: Iterable) -> Iterator:
        if method == "fork":
            return pool.map(_call, arguments)
        with script_hidden():  # the workers start here
            return pool.map(_call, arguments)

    try:
        with warnings.catch_warnings():
            # The other threads are a progress bar's or a notebook's, which no worker waits for.
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            yield map_on_workers
    except BrokenProcessPool:
        raise PedlawError(
            "a worker was killed, perhaps for lack of memory; try --cores 1"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_method() -> str:
    can_fork = sys.platform == "linux" and "fork" in multiprocessing.get_all_start_methods()
    return multiprocessing.get_start_method(allow_none=True) or ("fork" if can_fork else "spawn")


def _pickled(work: Work) -> bytes:
    import cloudpickle  # unlike pickle, it takes closures and what a notebook defines

    try:
        return cloudpickle.dumps(work)
    except (TypeError, pickle.PicklingError) as error:
        raise PedlawError(f"the work cannot be sent to a worker ({error}); try --cores 1") from None


@contextmanager
def script_hidden() -> Iterator[None]:
    """Keep new workers from running the user's script again, so that it needs no main guard."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _begin(work: Work | bytes) -> None:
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
    global _work
    if isinstance(_work, bytes):  # here and not in `_begin`, so that a fault reaches the parent
        _work = pickle.loads(_work)
    return _work(argument)
