"""One function called with many arguments, in processes that can be stopped at any moment.

The standard library's pools can neither end a running call nor tell which call crashed.
"""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any, TypeVar

from pedlaw.support.errors import PedlawError

Work = Callable[[Any], Any]
T = TypeVar("T")
RESULT, ERROR, SUSPECT = range(3)  # what a worker sends
GRACE = 0.5  # s in which a worker that is stopped may remove its unfinished files
POLL = 0.2  # s; a worker's pipes outlive it if it has children, so its end may not wake us
STOPS = (signal.SIGINT, signal.SIGTERM)
_to_parent: Connection | None = None


@contextmanager
def parallel_map(
    work: Work, cores: int, *, apart: bool = False
) -> Iterator[Callable[[Iterable], Iterator]]:
    """Yield a function that gives `work`'s results in the order of the arguments.

    One core means this process, unless the work must run `apart`. The first error is raised at
    once, and leaving the block ends all workers, whatever they are doing.

    On Linux the workers are forked, and inherit the compiled kernels and the scenes. Elsewhere, or
    as `multiprocessing.set_start_method` says, they start afresh and are sent `work` by value.
    """
    if (cores == 1 and not apart) or _to_parent or multiprocessing.current_process().daemon:
        yield lambda arguments: map(work, arguments)
        return
    pool = _Pool(work, cores)
    try:
        yield pool.map
    finally:
        pool.stop()


def call_apart(function: Callable[[], T]) -> T:
    """Return what `function` gives in a worker: this process if it is one, or else a new one."""
    with parallel_map(lambda _: function(), 1, apart=True) as call:
        return next(call([None]))


@contextmanager
def foreign_code(name: str, context: str = "") -> Iterator[None]:
    """Have the parent blame `name` if this worker dies within the block.

    From here on, the worker's standard output is standard error, and its children end with it.
    """
    if _to_parent is None:
        yield
        return
    os.dup2(2, 1)
    with suppress(AttributeError, OSError):  # on Windows, or the second time
        os.setsid()
    _to_parent.send((SUSPECT, (name, context)))
    try:
        yield
    finally:
        _to_parent.send((SUSPECT, None))


class _Worker:
    def __init__(self, work: Work | bytes, method: str) -> None:
        context: Any = multiprocessing.get_context(method)
        self.pipe, self.far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(work, self.far_end))
        self.suspect: tuple[str, str] | None = None

    def results(self) -> list[Any]:
        """Return the result in a list, if it has come. Raises the worker's error, or its end."""
        has_ended = self.process.exitcode is not None
        while self.pipe.poll():
            try:
                kind, content = self.pipe.recv()
            except (EOFError, OSError):
                self.process.join(GRACE)
                raise self._death() from None
            if kind == RESULT:
                return [content]
            if kind == ERROR:
                raise content
            self.suspect = content
        if has_ended:
            raise self._death()
        return []

    def _death(self) -> PedlawError:
        name, context = self.suspect or ("a worker", "")
        if (code := self.process.exitcode or 0) >= 0:
            return PedlawError(f"{name}: exited with code {code} before it had finished{context}")
        if code == -signal.SIGKILL:
            return PedlawError(f"{name}: was killed, perhaps for lack of memory{context}")
        return PedlawError(
            f"{name}: crashed with signal {-code}, {signal.strsignal(-code)}{context}"
        )

    def kill(self) -> None:
        with suppress(AttributeError, OSError):  # only foreign code has a group of its own
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.join()
        self.pipe.close()


class _Pool:
    def __init__(self, work: Work, cores: int) -> None:
        self.method, self.cores = _start_method(), cores
        self.work = work if self.method == "fork" else _pickled(work)
        self.workers: list[_Worker] = []

    def map(self, arguments: Iterable) -> Iterator:
        waiting = list(enumerate(arguments))[::-1]
        while len(self.workers) < min(self.cores, len(waiting)):
            self._start_worker()
        busy: dict[_Worker, int] = {}
        done: dict[int, Any] = {}
        for wanted in range(len(waiting)):
            while True:
                for worker in self.workers:
                    if waiting and worker not in busy:
                        busy[worker], argument = waiting.pop()
                        with suppress(OSError):  # its end is reported below
                            worker.pipe.send(argument)
                if wanted in done:
                    break
                wait([worker.pipe for worker in busy], POLL)
                for worker in list(busy):
                    for result in worker.results():
                        done[busy.pop(worker)] = result
            yield done.pop(wanted)

    def _start_worker(self) -> None:
        self.workers.append(worker := _Worker(self.work, self.method))
        with ExitStack() as stack:
            stack.enter_context(warnings.catch_warnings())
            # The other threads are a progress bar's or a notebook's, which no worker waits for.
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            if self.method != "fork":
                stack.enter_context(script_hidden())
            if hasattr(signal, "pthread_sigmask"):  # until the worker has its own handlers
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)
                stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            worker.process.start()
        worker.far_end.close()

    def stop(self) -> None:
        started = [worker for worker in self.workers if worker.process.pid]
        try:
            for worker in started:
                worker.process.terminate()
            deadline = time.monotonic() + GRACE
            for worker in started:
                worker.process.join(max(0, deadline - time.monotonic()))
        finally:
            for worker in started:
                worker.kill()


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


class _Stopped(BaseException):
    """Unwinds a worker, so that its unfinished files are removed."""


def _serve(work: Work | bytes, pipe: Connection) -> None:
    global _to_parent
    _to_parent, own = pipe, os.getpid()

    def stop(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        sys.unraisablehook = lambda _: None  # the stop may land in a callback, and be lost
        if os.getpid() == own:  # and not one that foreign code has forked
            raise _Stopped
        signal.raise_signal(signal.SIGTERM)

    with suppress(_Stopped, EOFError, OSError):
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
        signal.signal(signal.SIGTERM, stop)
        if hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOPS)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        while True:
            argument = pipe.recv()
            try:
                work = pickle.loads(work) if isinstance(work, bytes) else work
                result = work(argument)
                sys.stderr.flush()
                pipe.send((RESULT, result))
            except Exception as error:
                pipe.send((ERROR, _fit_to_send(error)))
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)


def _fit_to_send(error: Exception) -> Exception:
    """Return the error with its traceback as a note, or a stand-in if it cannot be pickled."""
    text = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(text)
    if not isinstance(error, PedlawError):
        error.add_note(f"In a worker:\n{text}")
    return error


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        with suppress(AttributeError, OSError):
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)
