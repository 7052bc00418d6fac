"""Convert cells to numbers, times and ids, however people and spreadsheets spell them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import NoReturn
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from dateutil import parser as dates

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.units import UNITS_PER_SECOND
from pedlaw.trajectories.wording import natural_order, quoted

EMPTY = r"(?i:|[-+]?(nan|inf|infinity)|na|n/a|n\.a\.|<na>|nat|null|none|\?+|[-–—.]|#[a-z/0]+[!?]?)"
_EXPONENT = r"([eE][-+]?\d+)?"
WITH_POINT = rf"[-+]?((\d+|[1-9]\d{{0,2}}(,\d{{3}})+)(\.\d*)?|\.\d+){_EXPONENT}"
WITH_COMMA = rf"[-+]?((\d+|[1-9]\d{{0,2}}(\.\d{{3}})+)(,\d*)?|,\d+){_EXPONENT}"
CLOCK = (
    r"^(?:(?P<date>[^:]*?)[T ]+)?(?:(?P<hour>\d{1,2}):)?(?P<minute>\d{1,2}):"
    r"(?P<second>\d\d(?:[.,]\d+)?) ?(?P<half>[AaPp][Mm])? ?(?P<zone>Z|UTC|[-+]\d\d(?::?\d\d)?)?$"
)
UNCLEAR_MARK = (
    "and the column does not show whether that marks decimals or thousands; "
    "save it with decimal points and no thousands separator"
)
NUMERIC = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_null)
EPOCH = dates.parse("1970-01-01 00:00Z")
DECIMAL = re.compile(r"[-+]?\d{1,40}([.,]\d{0,40})?([eE][-+]?\d{1,3})?", re.ASCII)


@dataclass(frozen=True)
class ColumnCells:
    """A stretch of one column, and where each cell stands in the source."""

    values: pa.Array
    name: str
    lines: np.ndarray
    line_word: str

    def refuse(self, bad: pa.Array, reason: str) -> NoReturn:
        row = pc.index(bad, True).as_py()
        cell = quoted(self.values[row].as_py())
        raise LoadTrajectoryError(
            f"{self.line_word} {self.lines[row]}: {self.name} is {cell}, {reason}"
        )

    @property
    def is_text(self) -> bool:
        return pa.types.is_string(self.values.type) or pa.types.is_large_string(self.values.type)

    @property
    def is_plain(self) -> bool:
        """Whether the cells hold text, numbers or nothing at all."""
        return self.is_text or any(check(self.values.type) for check in NUMERIC)

    def distinct(self) -> tuple[pa.Array, np.ndarray]:
        """Return the distinct values as trimmed text, and each cell's index into them."""
        try:
            values = self.values
            values = values.cast(pa.string()) if pa.types.is_null(values.type) else values
            encoded = values.dictionary_encode(null_encoding="encode")
            labels = pc.utf8_trim_whitespace(pc.cast(encoded.dictionary, pa.large_string()))
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            kind = self.values.type
            raise LoadTrajectoryError(
                f"{self.name} holds {kind}; choose another with --columns"
            ) from None
        if not pc.all(pc.string_is_ascii(labels := labels.fill_null("")), min_count=0).as_py():
            labels = pa.array([normalize("NFKC", name) for name in labels.to_pylist()], labels.type)
        return labels, encoded.indices.to_numpy()


def matches(text: pa.Array, pattern: str) -> pa.Array:
    return pc.match_substring_regex(text, f"^(?:{pattern})$")


def to_numbers(cells: ColumnCells) -> np.ndarray:
    """Return the cells as floats, NaN where empty. Any other word is refused, with its line."""
    if not cells.is_plain:
        kind = cells.values.type
        raise LoadTrajectoryError(
            f"{cells.name} holds {kind}, not numbers; choose another with --columns"
        )
    if cells.is_text:
        _refuse_points_between_thousands(cells)
    try:
        numbers = _floats(cells.values)
    except pa.ArrowInvalid:
        numbers = _floats(_plain_numbers(cells))
    return np.where(np.isfinite(numbers), numbers, np.nan)


def numbers_if_any(cells: ColumnCells) -> np.ndarray:
    """Return the cells as floats, or all NaN, for a column that is no reason to refuse a file."""
    with suppress(pa.ArrowException):
        return np.where(np.isfinite(numbers := _floats(cells.values)), numbers, np.nan)
    try:
        return to_numbers(cells)
    except LoadTrajectoryError:
        return np.full(len(cells.lines), np.nan)


def _refuse_points_between_thousands(cells: ColumnCells) -> None:
    """Raise if cells such as "750" and "1.250" suggest that the point marks thousands."""
    for values in (cells.values[:50], cells.values):
        if matches(values, r"(-?(\d{1,3}|[1-9]\d?\.\d{3}))?").false_count:
            return
    pointed = pc.match_substring(cells.values, ".")
    if pointed.true_count and matches(cells.values, r"-?[2-9]\d\d").true_count:
        cells.refuse(pointed, UNCLEAR_MARK)


def _floats(values: pa.Array) -> np.ndarray:
    return pc.cast(values, pa.float64(), safe=False).to_numpy(zero_copy_only=False)


def _without_empty(text: pa.Array) -> pa.Array:
    if not pc.all(pc.string_is_ascii(text)).as_py():
        text = pc.replace_substring(pc.utf8_normalize(text, "NFKC"), "−", "-")
    text = pc.utf8_trim_whitespace(text)
    return pc.if_else(matches(text, EMPTY), None, text)


def _plain_numbers(cells: ColumnCells) -> pa.Array:
    text = _without_empty(cells.values)
    if pc.any(pc.match_substring_regex(text, "[ '’]")).as_py():
        text = pc.replace_substring_regex(text, r"[ '’](\d{3})\b", r"\1")
    pointed = matches(text, WITH_POINT)
    has_comma = pc.match_substring(text, ",")
    with_comma = matches(text, WITH_COMMA) if pc.any(has_comma).as_py() else pointed
    neither = pc.invert(pc.or_(pointed, with_comma))
    if pc.any(neither).as_py():
        cells.refuse(neither, "which is not a number")
    if not pc.any(has_comma).as_py():
        return text
    all_pointed, all_with_comma = pc.all(pointed).as_py(), pc.all(with_comma).as_py()
    if all_pointed and not all_with_comma:
        return pc.replace_substring(text, ",", "")
    # "1,234" is a decimal, unless "999" or "1.234" stands in the same column and nothing decides.
    doubtful = all_pointed and pc.any(matches(text, r"[-+]?\d{3}|.*\..*")).as_py()
    if doubtful or not all_with_comma:
        cells.refuse(has_comma, UNCLEAR_MARK)
    return pc.replace_substring(pc.replace_substring(text, ".", ""), ",", ".")


def holds_clock_times(cells: ColumnCells) -> bool:
    """Return whether the cells are dates or times of day, whose unit needs no stating."""
    if cells.is_text:
        return bool(pc.any(pc.match_substring(cells.values, ":")).as_py())
    return pa.types.is_temporal(cells.values.type)


def clock_to_seconds(cells: ColumnCells) -> np.ndarray:
    """Return seconds since 1970, or since midnight where there is no date."""
    if not cells.is_text:
        unit = getattr(cells.values.type, "unit", None)
        if unit not in UNITS_PER_SECOND:
            raise LoadTrajectoryError(f"{cells.name} holds dates without a time of day")
        ticks = cells.values.view(pa.int64() if cells.values.type.bit_width == 64 else pa.int32())
        return _floats(ticks) / UNITS_PER_SECOND[unit]
    text = _without_empty(cells.values)
    for iso in (pa.timestamp("ns"), pa.timestamp("ns", "UTC")):
        try:
            pc.cast(text.drop_null()[:1], iso)  # failing on every cell is slow
            return _floats(pc.cast(text, iso).view(pa.int64())) / 1e9
        except pa.ArrowInvalid:
            continue
    return _parse_clock_text(cells, text)


def _parse_clock_text(cells: ColumnCells, text: pa.Array) -> np.ndarray:
    parts = pc.extract_regex(text.cast(pa.string()), CLOCK)
    unmatched = pc.and_(parts.is_null(), text.is_valid())
    if pc.any(unmatched).as_py():
        cells.refuse(unmatched, "which is not a time such as 2024-01-31 10:00:00.04")
    date, hour, minute, second, half, zone = parts.flatten()
    hourless = pc.equal(hour, "")
    if pc.any(dated := pc.and_(hourless, pc.not_equal(date, ""))).as_py():
        cells.refuse(dated, "which has no seconds; export the times in full")
    hours = _floats(pc.if_else(hourless, "0", hour))
    afternoon = _floats(pc.equal(pc.utf8_lower(half), "pm"))
    hours = np.where(_floats(pc.equal(half, "")) == 1, hours, hours % 12 + 12 * afternoon)

    days = pc.binary_join_element_wise(date, zone, "|").dictionary_encode()
    midnights = [_midnight(*day.rsplit("|", 1)) for day in days.dictionary.to_pylist()]
    starts = pa.array(midnights, pa.float64()).take(days.indices)
    if pc.any(undated := pc.and_(starts.is_null(), text.is_valid())).as_py():
        cells.refuse(undated, "whose date cannot be read; write it as 2024-01-31")
    seconds = _floats(pc.replace_substring(second, ",", "."))
    return _floats(starts) + 3600 * hours + 60 * _floats(minute) + seconds


def _midnight(date: str, zone: str) -> float | None:
    if not re.fullmatch(r"[\w ,./-]{0,30}", date):
        return None
    day_first = re.match(r"\d\d?[.-]", date) is not None
    try:
        midnight = dates.parse(f"{date} 00:00{zone or 'Z'}", default=EPOCH, dayfirst=day_first)
        return (midnight - EPOCH).total_seconds()
    except (ValueError, ArithmeticError, TypeError):
        return None


class IdEncoder:
    """Gives each id a provisional code batch by batch, and its integer once all are known."""

    def __init__(self) -> None:
        self._labels: list[pa.Array] = []
        self._codes_used = 0

    def encode(self, cells: ColumnCells) -> np.ndarray:
        """Return a code for each cell, or -1 for an empty one."""
        labels, indices = cells.distinct()
        named = ~matches(labels, EMPTY).to_numpy(zero_copy_only=False)
        codes = np.where(named, self._codes_used + named.cumsum() - 1, -1)
        self._labels.append(labels.filter(named))
        self._codes_used += int(named.sum())
        return codes[indices]

    def resolve(self) -> tuple[np.ndarray, list[str]]:
        """Return each code's integer, and the names of persons 1, 2, … if ids were replaced."""
        encoded = pa.concat_arrays(self._labels).dictionary_encode()
        try:
            numbers, names = pc.cast(encoded.dictionary, pa.int64()).to_numpy(), list[str]()
        except pa.ArrowInvalid:
            numbers, names = _number(encoded.dictionary.to_pylist())
        return numbers[encoded.indices.to_numpy()], names


def look_alikes(names: list[str]) -> tuple[str, str] | None:
    """Return two names that differ only in case, spaces or a closing full stop, if any do."""
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault("".join(name.casefold().split()).rstrip("."), name)) != name:
            return other, name
    return None


def _number(labels: list[str]) -> tuple[np.ndarray, list[str]]:
    values = [Decimal(label.replace(",", ".")) for label in labels if DECIMAL.fullmatch(label)]
    # "1,000" may be a thousand, so it must not become person 1.
    grouped = any(re.search(r",\d{3}$", label) for label in labels)
    whole = [int(value) for value in values if abs(value) < 2**63 and value == int(value)]
    if len(whole) == len(labels) and not grouped:
        return np.array(whole, dtype=np.int64), []
    names = sorted(labels, key=natural_order)
    number_of = {name: number for number, name in enumerate(names, start=1)}
    return np.array([number_of[label] for label in labels], dtype=np.int64), names


Cells, People = ColumnCells, IdEncoder  # their released names
