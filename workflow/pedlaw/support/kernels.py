"""Numba compilation with a cache that cannot go stale."""

import hashlib
import inspect
import os
import pickle
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import IO, Any, NoReturn

import numba
import numba.cpython.hashing  # defines symbols that cached code may need
import platformdirs
from llvmlite import binding
from numba.core.caching import FunctionCache, UserProvidedCacheLocator
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from pedlaw.support.digests import code_digest
from pedlaw.support.errors import PedlawError

CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)
LONGEST_WAIT = 180  # s, for another process to compile a kernel


class Locator(UserProvidedCacheLocator):
    """Lets all copies of the same source share their compiled code, wherever they are."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return ""

    def get_source_stamp(self) -> str:
        return "the folder's name says it"


class _OptionalCache(FunctionCache):
    """A cache whose faults, such as a full disk or a cut-off entry, only cost a compilation."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first import all that it can compile, which takes half a second.
        rtsys.initialize(target_context)
        with suppress(*CACHE_FAULTS):
            return self._load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(*CACHE_FAULTS):
            super().save_overload(sig, data)


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Return a decorator like `numba.njit` that caches outside the install folder.

    Numba's own cache misses an edit to a kernel that is called from another file, so each
    module's cache folder is named after all the source it uses. Of jobs that start together,
    one compiles a kernel and the others wait for it.
    """

    def compile_lazily(function: Callable[..., Any]) -> Any:
        config: Any = numba.config
        if config.DISABLE_JIT:
            return _refuse_to_run
        defaults: Any = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
        compiled: Any = numba.njit(**(defaults | options | {"cache": False}))(function)
        folder = _cache_folder(Path(inspect.getfile(function)))
        if folder is None or not options.get("cache", True) or not _is_writable(folder):
            return compiled
        users_settings = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(folder), f"{__name__}.Locator"
        try:
            compiled._cache = _OptionalCache(function)
        finally:
            config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = users_settings
        compiled.compile = _in_turn(compiled.compile, folder / f"{function.__name__}.lock")
        return compiled

    return compile_lazily


def _refuse_to_run(*_: Any) -> NoReturn:
    # Kernels rely on numba's records, vectors and arithmetic, so plain Python would not do.
    raise PedlawError("NUMBA_DISABLE_JIT is set, but pedlaw's kernels run only compiled; unset it")


def _in_turn(compile_or_load: Callable[[Any], Any], lock: Path) -> Callable[[Any], Any]:
    """Return the same function, which first waits for any process that is compiling this kernel."""

    def compile_in_turn(signature: Any) -> Any:
        # Numba's own lock comes first, or two threads could each hold one of the two.
        with global_compiler_lock, ExitStack() as held:
            with suppress(OSError, ImportError):  # with no locks, each process compiles for itself
                _wait_for_lock(held.enter_context(lock.open("a")))
            return compile_or_load(signature)

    return compile_in_turn


def _wait_for_lock(file: IO[str]) -> None:
    """Lock `file`. The system frees the lock of a killed process; a suspended one is given up."""
    import fcntl  # which Windows lacks

    deadline = time.monotonic() + LONGEST_WAIT
    while time.monotonic() < deadline:
        with suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        time.sleep(0.05)


@cache
def _cache_folder(module: Path) -> Path | None:
    root = _cache_root()
    if root is None or not module.is_file():
        return None
    # Cluster nodes of different makes may share a home folder.
    target = binding.get_host_cpu_features().flatten() + numba.__version__
    return root / f"{code_digest(module)}-{hashlib.sha256(target.encode()).hexdigest()[:8]}"


@cache
def _cache_root() -> Path | None:
    preferred = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("pedlaw"))
    if _is_writable(preferred):
        return preferred
    user = os.getuid() if hasattr(os, "getuid") else 0
    shared = Path(tempfile.gettempdir()) / f"pedlaw-cache-{user}"
    # The cache holds machine code, so another user's folder must not be trusted.
    return shared if _is_writable(shared) and shared.lstat().st_uid == user else None


@cache
def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
