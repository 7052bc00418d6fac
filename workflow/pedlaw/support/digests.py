"""Fingerprints of files and code, which tell when a result or compiled code has gone stale."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from pedlaw.support.files import PathLike
from pedlaw.support.locations import PACKAGE

IMPORT = re.compile(r"^\s*(?:from|import) pedlaw([\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
# Their `plot()` imports a figure when it is called. No stage calls it, so the digests leave that
# import out, and editing a figure reruns no measurement or simulation.
WITH_PLOT_METHOD = (PACKAGE / "trajectories/table.py", PACKAGE / "crowd/result.py")


def sha256_of(file: PathLike) -> str | None:
    """Return a file's checksum, or None if it is no regular file or cannot be read."""
    path = Path(file).absolute()
    if not path.is_file():
        return None
    facts = path.stat()
    return _sha256_once(path, facts.st_ino, facts.st_size, facts.st_ctime_ns)


@cache  # Snakemake asks for the params of a waiting job again and again
def _sha256_once(file: Path, *version: int) -> str | None:
    try:
        with file.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError:  # whoever reads it gives the cause
        return None


def code_digest(path: Path) -> str:
    """Return a hash of a Python file and of every library module that it imports, at any depth."""
    return digest_of(modules_used(path))


def digest_of(files: Iterable[Path]) -> str:
    contents = sorted(file.read_bytes() for file in files)
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]


def modules_used(path: Path) -> set[Path]:
    found: set[Path] = set()
    waiting = [path]
    while waiting:
        module = waiting.pop()
        if module not in found:
            found.add(module)
            waiting.extend(_direct_imports(module))
    return found


@cache
def _direct_imports(path: Path) -> tuple[Path, ...]:
    source = path.read_text(encoding="utf-8")
    modules = [file for match in IMPORT.findall(source) for file in _files_of(*match)]
    if path in WITH_PLOT_METHOD:
        modules = [file for file in modules if not file.is_relative_to(PACKAGE / "plots")]
    # A package that discovers its modules at run time uses them all.
    if path.name == "__init__.py" and "iter_modules" in source:
        modules += path.parent.glob("*.py")
    modules += path.parent.glob(f"{path.stem}.mplstyle")  # as much a part of a figure as its code
    return tuple(modules)


def _files_of(dotted: str, names: str) -> Iterator[Path]:
    base = PACKAGE.joinpath(*dotted.split("."))
    for stem in [base, *(base / name for name in re.findall(r"\w+", names))]:
        for file in (stem.with_suffix(".py"), stem / "__init__.py"):
            if file.is_file():
                yield file
