"""Writing files whole or not at all."""

from __future__ import annotations

import json
import math
import os
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pedlaw.support.errors import PedlawError

if TYPE_CHECKING:
    import pandas as pd

PathLike = str | os.PathLike[str]
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path with the same ending, which replaces `path` if the block succeeds."""
    target = Path(path)
    scratch = target.parent / f".{uuid.uuid4().hex}.part{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise PedlawError(f"{target}: cannot write: {cause}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def refuse_overwriting(inputs: Iterable[PathLike], outputs: Iterable[PathLike]) -> None:
    """Raise if an output is one of the inputs, under any name."""
    sources = [Path(path) for path in inputs if Path(path).exists()]
    for output in map(Path, outputs):
        if output.exists() and any(output.samefile(source) for source in sources):
            raise PedlawError(f"{output}: is an input, and will not be overwritten")


def check_outputs(paths: Sequence[Path], inputs: Iterable[PathLike]) -> None:
    """Raise before the work begins if an output cannot be written, or would replace an input."""
    refuse_overwriting(inputs, paths)
    for number, path in enumerate(paths):
        folder = next(parent for parent in path.absolute().parents if os.path.lexists(parent))
        if not folder.is_dir():
            raise PedlawError(f"{path}: cannot write: {folder} is a file, not a folder")
        if not os.access(folder, os.W_OK | os.X_OK):
            raise PedlawError(f"{path}: cannot write in {folder}")
        if path.is_dir():
            raise PedlawError(f"{path}: cannot write: it is a folder")
        if path.resolve() in (other.resolve() for other in paths[:number]):
            raise PedlawError(f"{path}: is named for two outputs")


@contextmanager
def atomic_outputs(paths: Sequence[Path], inputs: Iterable[PathLike]) -> Iterator[list[Path]]:
    """Yield a scratch path for each output. None is put in place until all are written."""
    check_outputs(paths, inputs)
    with ExitStack() as stack:
        yield [stack.enter_context(atomic(path)) for path in paths]


def write_text(text: str, path: PathLike) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace")


def write_csv(table: pd.DataFrame, path: PathLike) -> None:
    """Write a table in which no text cell can act as a spreadsheet formula."""
    text_columns = table.select_dtypes(exclude=["number", "bool"]).columns
    safe = table.assign(**{name: table[name].map(_as_plain_text) for name in text_columns})
    with atomic(path) as scratch:
        safe.to_csv(scratch, index=False, float_format="%.10g", errors="replace")


def _as_plain_text(cell: Any) -> Any:
    return "'" + cell if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell


def write_parquet(table: pd.DataFrame, path: PathLike) -> None:
    with atomic(path) as scratch:
        table.to_parquet(scratch, index=False)


def plain(value: Any) -> Any:
    """Return `value` as strict JSON can hold it: NumPy values become Python's, NaN becomes None."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write_json(value: Any, path: PathLike) -> None:
    write_text(json.dumps(plain(value), indent=1, ensure_ascii=False) + "\n", path)


def read_json(path: PathLike) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))
