"""The checked table to a file, in the format that its ending names."""

from collections.abc import Callable
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
from pandas.api.types import is_integer_dtype

from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, atomic
from pedlaw.trajectories.table import COLUMNS, SCENE, Trajectories, save

BATCH_ROWS = 500_000


def write_trajectories(trajectories: Trajectories, path: PathLike) -> None:
    """Write a table whole or not at all, so that it reads back exactly with no options.

    Args:
        trajectories: The table. Positions are written in metres, with the rate and any scenes.
        path: Ends in .parquet, which also keeps the notes and further columns, in .csv, or in
            .txt for PeTrack text, which PedPy opens.

    Example:
        >>> walk = pedlaw.read_trajectories("fcd.xml", start=300)
        >>> pedlaw.write_trajectories(walk, "steady.csv")
    """
    check_ending(path)
    WRITERS[Path(path).suffix.lower()](trajectories, path)


def check_ending(path: PathLike) -> None:
    """Raise unless `write_trajectories` knows the ending of `path`."""
    if Path(path).suffix.lower() not in WRITERS:
        raise PedlawError(f"{path}: the name must end in one of {', '.join(WRITERS)}")


def _write_csv(trajectories: Trajectories, path: PathLike) -> None:
    # The rate and the unit are columns, because a comment line would trip plain CSV readers.
    constants = {"fps": float(trajectories.fps), "unit": "m"}
    _write_rows(trajectories, path, ",".join([*COLUMNS, *constants]), ",", constants)


def _write_petrack(trajectories: Trajectories, path: PathLike) -> None:
    header = f"# framerate: {float(trajectories.fps)!r} fps\n# id frame x/m y/m z/m"
    _write_rows(trajectories, path, header, " ", {"z": 0})


def _write_rows(
    trajectories: Trajectories, path: PathLike, header: str, delimiter: str, constants: dict
) -> None:
    style = pyarrow.csv.WriteOptions(
        include_header=False, delimiter=delimiter, quoting_style="none"
    )
    scene = [SCENE] if is_integer_dtype(trajectories.data.get(SCENE)) else []
    with atomic(path) as scratch, scratch.open("wb") as file:
        file.write(f"{delimiter.join([header, *scene])}\n".encode())
        for start in range(0, len(trajectories.data), BATCH_ROWS):
            rows = trajectories.data.iloc[start : start + BATCH_ROWS].assign(**constants)
            rows = rows[[*COLUMNS, *constants, *scene]]
            pyarrow.csv.write_csv(pa.Table.from_pandas(rows, preserve_index=False), file, style)


WRITERS: dict[str, Callable[[Trajectories, PathLike], None]] = {
    ".parquet": save,
    ".csv": _write_csv,
    ".txt": _write_petrack,
}
