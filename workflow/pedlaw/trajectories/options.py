"""The reading options, checked, with the conditions of `--where`."""

import math
import operator
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError, PedlawError
from pedlaw.trajectories import limits
from pedlaw.trajectories.source import open_source
from pedlaw.trajectories.units import PIXELS, UNITS_PER_METRE, unit_named
from pedlaw.trajectories.wording import quoted

CONDITION = re.compile(r"(.+?)(!=|<=|>=|==?|<|>)(.*)", re.DOTALL)
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    values: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.column}{self.sign}{','.join(self.values)}"

    def holds(self, cell: str) -> bool:
        if self.sign in ORDERS:
            return all(ORDERS[self.sign](as_number(cell), as_number(v)) for v in self.values)
        return any(is_same(cell, value) for value in self.values) == (self.sign == "=")


def as_number(cell: str) -> float:
    """Return the cell as a float, or NaN if it is not a number."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def is_same(cell: str, value: str) -> bool:
    """Return whether the two are equal, whatever their case or the spelling of a number.

    A `*` in the value stands for any text.
    """
    if "*" in value:
        return fnmatchcase(cell.casefold(), re.sub(r"[\[?]", r"[\g<0>]", value.casefold()))
    if cell.isdecimal() and value.isdecimal():  # long ids differ where floats do not
        return cell.lstrip("0") == value.lstrip("0")
    return cell.casefold() == value.casefold() or as_number(cell) == as_number(value)


def parse_conditions(where: Any) -> tuple[Condition, ...]:
    """Return the conditions in a text, a list of texts, or a dict of columns and their values."""
    if isinstance(where, Mapping):
        terms = [
            (str(name), "=", str(v)) for name, some in where.items() for v in _as_iterable(some)
        ]
    else:
        terms = [term for text in _as_iterable(where) for term in _terms(str(text))]
    values: dict[tuple[str, str], list[str]] = {}
    for column, sign, value in terms:
        if sign in ORDERS and math.isnan(as_number(value)):
            raise PedlawError(f"--where: {sign} needs a number, not {quoted(value)}")
        values.setdefault((column.strip(), sign), []).append(value.strip().strip("\"'"))
    return tuple(Condition(column, sign, tuple(some)) for (column, sign), some in values.items())


def _as_iterable(values: Any) -> Iterable[Any]:
    return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _terms(text: str) -> list[tuple[str, str, str]]:
    terms: list[tuple[str, str, str]] = []
    for piece in text.split(","):
        if match := CONDITION.fullmatch(piece):
            terms.append((match[1], match[2].replace("==", "="), match[3]))
        elif terms and terms[-1][1] not in ORDERS:
            terms.append((*terms[-1][:2], piece))
        else:
            raise PedlawError(f"--where must be like COLUMN=VALUE,..., not {quoted(text)}")
    return terms


@dataclass(frozen=True, eq=False, kw_only=True)
class ReadOptions:
    """The keywords of `read_trajectories`. Whatever is empty, the source has to tell."""

    fps: float | None = None
    unit: str | None = None
    format: str | None = None
    columns: tuple[str, ...] = ()
    homography: np.ndarray | None = None
    scale: float | None = None
    where: tuple[Condition, ...] = ()
    #: The columns that tell scenes apart: none at all if empty, and any likely ones if None.
    scene: tuple[str, ...] | None = None
    join: bool = False
    start: float | None = None
    end: float | None = None
    area: tuple[float, float, float, float] | None = None
    prefer_stated: bool = False
    #: A file of parties, or the name of a column.
    labels: Path | str | None = None
    #: The column that names each scene's condition.
    by: str | None = None
    #: Among several files, one without ids holds one person.
    several_files: bool = False

    @property
    def mapping(self) -> str | None:
        """The option that takes pixels to the ground, if one was given."""
        return "--scale" if self.scale else None if self.homography is None else "--homography"


def check_options(
    *, fps: Any, unit: Any, format: Any, columns: Any, homography: Any, **more: Any
) -> ReadOptions:
    """Return the checked options. None stands for an option that was not given."""
    given = dict(fps=fps, unit=unit, format=format, columns=columns, homography=homography, **more)
    options = ReadOptions(**{name: CHECKS[name](v) for name, v in given.items() if v is not None})
    if options.scale and options.homography is not None:
        raise PedlawError("--scale and --homography both take pixels to metres; give one")
    if options.scale and options.unit not in (None, "m") and not options.prefer_stated:
        raise PedlawError(f"--scale is in metres a pixel, so --unit {options.unit} cannot apply")
    if options.end is not None and options.end <= (options.start or 0):
        raise PedlawError(f"--end must be later than {options.start or 0:g} s, not {options.end:g}")
    return options


def _number(value: Any) -> float:
    """Return the value as a float, or NaN if it is not a number."""
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _labels(value: Any) -> Path | str:
    return Path(value) if Path(str(value)).is_file() else str(value)


def _scale(value: Any) -> float:
    if not 0 < (scale := _number(value)) < math.inf:
        raise PedlawError(f"--scale must be the metres in a pixel, above 0, not {quoted(value)}")
    return scale


def _seconds(option: str, value: Any) -> float:
    if not 0 <= (seconds := _number(value)) < math.inf:
        raise PedlawError(f"{option} must be seconds from the first row, not {quoted(value)}")
    return seconds


def _area(value: Any) -> tuple[float, float, float, float]:
    cells = re.split(r"[,\s]+", value.strip()) if isinstance(value, str) else value
    edges = list(map(_number, cells)) if isinstance(cells, Iterable) else []
    if len(edges) == 4:
        (x0, x1), (y0, y1) = sorted(edges[::2]), sorted(edges[1::2])
        if x0 < x1 and y0 < y1:
            return x0, y0, x1, y1
    raise PedlawError(
        f"--area must be opposite corners of a rectangle, X0,Y0,X1,Y1, not {quoted(value)}"
    )


def _scene_columns(value: Any) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else str(value).split(",")
    columns = tuple(str(name).strip() for name in names)
    return () if value is False or columns == ("none",) else columns


def _rate(fps: Any) -> float:
    if not limits.MIN_FPS <= (rate := _number(fps)) <= limits.MAX_FPS:
        raise PedlawError(
            f"--fps must be a number from {limits.MIN_FPS:g} to {limits.MAX_FPS:,}, "
            f"not {quoted(fps)}"
        )
    return rate


def _unit(unit: Any) -> str:
    symbol = unit_named(str(unit))
    if symbol == PIXELS:
        raise PedlawError(
            "--unit cannot be pixels; map them to metres with --homography or --scale"
        )
    if symbol not in UNITS_PER_METRE:
        raise PedlawError(f"--unit must be one of {', '.join(UNITS_PER_METRE)}, not {quoted(unit)}")
    return symbol


def _column_entries(columns: Any) -> tuple[str, ...]:
    if isinstance(columns, Mapping):
        columns = [f"{role}={name}" for role, name in columns.items()]
    elif isinstance(columns, str):
        # A header's name may hold spaces, so a space then separates only before the next "role=".
        separator = "," if "," in columns else r"\s+(?=\S+=)" if "=" in columns else r"\s+"
        columns = re.split(separator, columns.strip())
    elif not isinstance(columns, Iterable):
        raise PedlawError(f"--columns must be like 'id,frame,x,y', not {quoted(columns)}")
    return tuple(str(entry).strip() for entry in columns)


def _matrix(homography: Any) -> np.ndarray:
    label = "--homography"
    if isinstance(homography, str | os.PathLike):
        label += f" {homography}"
        try:
            homography = _matrix_cells(Path(homography))
        except LoadTrajectoryError as error:
            raise PedlawError(f"{label}: {error}") from None
    try:
        matrix = np.array(homography, dtype=float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape != (3, 3) or not np.isfinite(matrix).all():
        raise PedlawError(f"{label}: must hold three rows of three numbers")
    if np.linalg.slogdet(matrix).sign == 0:
        raise PedlawError(f"{label}: is singular, so it would put everybody on one line")
    return matrix


def _matrix_cells(path: Path) -> list[list[str]]:
    with open_source(path) as source:
        lines = [re.sub(r'[\[\]";]', " ", line.partition("#")[0]) for line in source.first_lines]
    rows = []
    for line in filter(str.strip, lines):
        cells = line.replace(",", " ").split()
        rows.append(cells if len(cells) == 3 else line.replace(",", ".").split())
    return rows


CHECKS: dict[str, Callable[[Any], Any]] = {
    "fps": _rate,
    "unit": _unit,
    "format": lambda name: str(name).strip().lower().replace("-", "_"),
    "columns": _column_entries,
    "homography": _matrix,
    "scale": _scale,
    "where": parse_conditions,
    "scene": _scene_columns,
    "join": bool,
    "start": partial(_seconds, "--start"),
    "end": partial(_seconds, "--end"),
    "area": _area,
    "prefer_stated": bool,
    "labels": _labels,
    "by": str,
}


Options = ReadOptions  # its released name
