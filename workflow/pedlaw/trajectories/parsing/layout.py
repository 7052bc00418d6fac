"""Find a text table's delimiter, header and first row, and the rate and unit stated above it."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from weakref import WeakKeyDictionary

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.options import as_number
from pedlaw.trajectories.parsing.cells import CLOCK, EMPTY
from pedlaw.trajectories.parsing.headers import people_named, read_heading, roles_named
from pedlaw.trajectories.source import SourceFile
from pedlaw.trajectories.units import DEGREES, FRAMES, PIXELS, UNITS_PER_METRE, unit_named

WHITESPACE = " "
# Commas may be decimal and spaces may stand inside cells, so those two are tried last.
DELIMITERS = ("\t", ";", "|", ",", WHITESPACE)
COMMENT_MARKS = ("#", "%", "*", "//", "```")
# A row that begins with a spreadsheet's error is no comment.
ERROR_CELL = r'^"?#(N/A|NV|DIV/0!|VALUE!|WERT!|REF!|NAME\?|NUM!|NULL!)"?[,;|\t]'
NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,'\u00a0\u202f]*(?:[eE][-+]?\d+)?")
TIME = re.compile(CLOCK)
BLANK = re.compile(EMPTY)
ANGLED_NAME = re.compile(r"<([^<>]{1,40})> ?(\[[^\[\]]{1,20}\])?")
ROWS_TO_JUDGE_BY = 60
MOST_TITLES = 3
_NUMBER = r"(-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)(?:\s?/\s?([1-9]\d*))?"
_PER_SECOND = r"fps|frames?\s?(?:/|per)\s?s(?:ec(?:ond)?)?"
_RATE_WORD = rf"frame[ _-]?rate|sampl(?:e|ing)[ _-]?(?:rate|frequency)|bildrate|{_PER_SECOND}"
_RATE_UNIT = r"(?:[(\[][^)\]]{1,8}[)\]]|in (?:hz|fps))?"
# "framerate: 25" is trusted before "25 fps", which might describe something else.
RATE_PATTERNS = (
    re.compile(rf"(?<![\w.-])(?:{_RATE_WORD})\s?{_RATE_UNIT}[\s:=,;\"]*(?:is |of )?{_NUMBER}"),
    re.compile(rf"(?<![\w.,/-]){_NUMBER}\s?(?:{_PER_SECOND})(?![\w-]|\.\w)"),
    re.compile(rf"^\W*(?:(?:rate|frequency|recorded at|sampled at)\W*?)?{_NUMBER}\s?hz\b"),
)
_ABOUT_POSITIONS = r"\b(?:x|coordinates?|positions?|units?|lengths|values|data|trajector\w+)\b"
# Neither the "m" of "m/s" nor the "in" of "in cm" is a unit of length.
_UNIT = r"(?:in )?(?!in )([a-z]+)\b(?!/)"
UNIT_PATTERNS = (
    re.compile(rf"\bx\s?[/(\[]\s?{_UNIT}"),
    re.compile(rf"\bunits?\b(?: of \w+)?[\s:=,;\"(\[]+(?:is |are )?{_UNIT}"),
    re.compile(rf"(?:{_ABOUT_POSITIONS}.*?|^\W*)(?:\bin\s+|[(\[]){_UNIT}"),
)


@dataclass(frozen=True, kw_only=True)
class TextLayout:
    """`remarks` are the lines above the data, and `rows` the first rows, split into cells."""

    delimiter: str
    names: list[str]
    width: int
    remarks: list[str]
    rows: list[list[str]]
    header_line: str
    #: The first line above the table that is not marked as a comment.
    title: str

    @property
    def text_columns(self) -> tuple[int, ...]:
        """The columns that hold a word in the first rows."""
        words = {index for row in self.rows for index, cell in enumerate(row) if _words([cell])}
        return tuple(sorted(index for index in words if index < self.width))


_layouts: WeakKeyDictionary[SourceFile, TextLayout | None] = WeakKeyDictionary()


def layout_of(source: SourceFile) -> TextLayout | None:
    """Return the layout, or None if the file does not begin like a table."""
    # Every text format asks while the format is being detected.
    if source not in _layouts:
        _layouts[source] = _find_layout(source.first_lines)
    return _layouts[source]


def header_of(source: SourceFile) -> list[str]:
    layout = layout_of(source)
    return layout.names if layout else []


def first_numbers(source: SourceFile) -> np.ndarray:
    """Return a text table's first rows with NaN for words, for a format to recognise itself by."""
    layout = layout_of(source)
    rows = [row for row in layout.rows if _values(row) >= 2] if layout else []
    if layout is None or not (rows := [row for row in rows if len(row) >= layout.width]):
        return np.empty((0, 0))
    return np.array([[as_number(cell) for cell in row[: layout.width]] for row in rows])


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        line = " ".join(line.split())
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _has_content(line: str) -> bool:
    is_comment = line.lstrip(' \t"').startswith(COMMENT_MARKS) and not re.match(ERROR_CELL, line)
    return bool(line.strip(' \t,;|"')) and not is_comment


def _is_value(cell: str) -> bool:
    return len(cell) < 80 and bool(NUMBER.fullmatch(cell) or TIME.match(cell))


def _values(cells: list[str]) -> int:
    return sum(map(_is_value, cells))


def _words(cells: list[str]) -> int:
    return sum(not _is_value(cell) and not BLANK.fullmatch(cell) for cell in cells)


def _find_layout(lines: list[str]) -> TextLayout | None:
    content = _first_content(lines)
    if (delimiter := _find_delimiter(content)) is None:
        return None
    rows = [split(line, delimiter) for line in content]
    widths = Counter(len(row) for row in rows if _values(row) >= 2)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    start = _first_row(lines, delimiter, width)
    header, names = _find_header(lines[:start], delimiter, width)
    if header is not None and not _is_comment(lines[header], delimiter):
        start, names = _below_header(lines, header, names, delimiter)
    rows = [split(line, delimiter) for line in _first_content(lines[start:])]
    if not names and sum(map(_words, rows)) > sum(map(_values, rows)):
        return None
    if names and rows and _has_row_names(lines[start], names, rows):
        names = ["", *names]
    if not names and delimiter != WHITESPACE:
        width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=0)
    return TextLayout(
        delimiter=delimiter,
        names=names,
        width=width or len(names),
        remarks=lines[:start],
        rows=rows,
        header_line="" if header is None else lines[header],
        title=next(filter(_has_content, lines[: start if header is None else header]), "").strip(),
    )


def _first_content(lines: list[str]) -> list[str]:
    return list(islice(filter(_has_content, lines), ROWS_TO_JUDGE_BY))


def _first_row(lines: list[str], delimiter: str, width: int) -> int:
    """Return the first line that looks like data, unless it is only a title with numbers in it."""
    rows = []
    for index, line in enumerate(lines):
        cells = split(line, delimiter) if _has_content(line) else []
        if _is_row(cells, delimiter, width):
            rows.append(index)
            if _words(cells) == 0 or len(rows) > MOST_TITLES:
                break
        elif rows and _is_header(cells):
            rows.clear()
    return rows[0] if rows else len(lines)


def _find_delimiter(content: list[str]) -> str | None:
    scores = {}
    for delimiter in DELIMITERS:
        rows = [
            split(line, delimiter) for line in content if delimiter in line.replace("\t", " \t")
        ]
        if any(len(row) == len(rows[-1]) and _is_header(row) for row in rows[:-1]):
            return delimiter
        scores[delimiter] = sum(
            len(row) >= 3 and (_values(row) >= 2 or _is_header(row)) for row in rows
        )
        if delimiter == "\t" and _spaces_separate_too(rows):
            scores[delimiter] = 0
    best = max(scores.values())
    return next((name for name, score in scores.items() if 2 * score >= best > 0), None)


def _spaces_separate_too(rows: list[list[str]]) -> bool:
    """Return whether spaces separate some numbers in a table that has tabs between others."""
    spaced = (cell.split() for row in rows for cell in row if " " in cell)
    return any(all(map(NUMBER.fullmatch, words)) for words in spaced)


def _is_header(cells: list[str]) -> bool:
    return _values(cells) == 0 and (len(roles_named(cells)) >= 3 or bool(people_named(cells)))


def _is_row(cells: list[str], delimiter: str, width: int) -> bool:
    if len(cells) < 3:
        return False
    if _values(cells[:2]) == 2:
        return True
    if delimiter == WHITESPACE and len(cells) != width:
        return False
    return _values(cells) >= 3 or (_values(cells) == 2 and _words(cells) <= 1)


def _is_comment(line: str, delimiter: str) -> bool:
    """Return whether the line holds no header. A header may begin "#," to number the rows."""
    return not _has_content(line) and (delimiter.isspace() or not line.startswith("#" + delimiter))


def _find_header(above: list[str], delimiter: str, width: int) -> tuple[int | None, list[str]]:
    """Return the lowest line that names known columns, else the lowest that could name any."""
    unknown: tuple[int | None, list[str]] = (None, [])
    for index, line in reversed(list(enumerate(above))):
        if not _is_comment(line, delimiter):
            names = _split_names(line, delimiter)
            if _is_header(names) and (delimiter != WHITESPACE or len(names) <= width or not width):
                return index, names
            as_wide = len(names) == width if delimiter == WHITESPACE else sum(map(bool, names)) >= 3
            if as_wide and unknown[0] is None and not _is_units(names):
                unknown = index, names
        elif names := _names_in_comment(line, delimiter, width):
            return unknown if unknown[0] is not None else (index, names)
    return unknown


def _split_names(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        line = re.sub(r"(?<=\S) (?=[(\[])", "", line)
    return split(line, delimiter)


def _names_in_comment(line: str, delimiter: str, width: int) -> list[str]:
    text = re.sub(r"(?i)^[\s#%*/\"]*((columns?|format|fields)\s*[:=])?", "", line)
    if len(angled := ANGLED_NAME.findall(text)) >= 4:
        # PeTrack's <number> is the person, and its <id> the code on their hat.
        text = " ".join(
            f"{name}{unit}".replace("[in ", "[").replace(" ", "_") for name, unit in angled
        )
        text = re.sub(r"^number\b", "person_number", text)
    for separator in (delimiter, WHITESPACE, ","):
        names = _split_names(text.replace('"', ""), separator)
        # A sentence can mention x, y and frames too, but not as its first four words.
        if len(roles_named(names if len(names) == width else names[:4])) >= 4:
            return names
    return []


def _is_units(cells: list[str]) -> bool:
    has_units = any(unit_named(cell.strip("()[]")) not in (None, FRAMES) for cell in cells)
    return has_units and _values(cells) == 0 and len(roles_named(cells)) < 2


def _below_header(
    lines: list[str], header: int, names: list[str], delimiter: str
) -> tuple[int, list[str]]:
    """Return where the data start, and the names with the units from a row of those."""
    start = next((i for i in range(header + 1, len(lines)) if _has_content(lines[i])), len(lines))
    cells = split(lines[start], delimiter) if start < len(lines) else []
    if not _is_units(cells) or (delimiter == WHITESPACE and len(cells) != len(names)):
        return start, names
    units = [cell.strip("()[]-") for cell in cells] + [""] * len(names)
    return start + 1, [
        f"{name} [{unit}]" if unit and not _names_its_unit(name) else name
        for name, unit in zip(names, units, strict=False)
    ]


def _names_its_unit(name: str) -> bool:
    return name.endswith((")", "]")) or read_heading(name).unit not in (None, PIXELS, DEGREES)


def _has_row_names(first_row: str, names: list[str], rows: list[list[str]]) -> bool:
    """Return whether each row begins with a quoted label that has no heading, as R writes it."""
    one_longer = all(len(row) == len(names) + 1 and row[-1] for row in rows)
    return one_longer and first_row.startswith('"') and len({row[0] for row in rows}) == len(rows)


def stated_rate(remarks: list[str]) -> float | None:
    for pattern in RATE_PATTERNS:
        rates = {
            float(number.replace(",", ".")) / float(divisor or 1)
            for remark in _plain(remarks)
            for number, divisor in pattern.findall(remark)
        }
        if len(rates) > 1:
            listed = " and ".join(f"{rate:g}" for rate in sorted(rates)[:3])
            raise LoadTrajectoryError(f"states several frame rates, {listed}; choose with --fps")
        if rates:
            return rates.pop()
    return None


def stated_unit(remarks: list[str]) -> str | None:
    for pattern in UNIT_PATTERNS:
        units = {unit_named(word) for remark in _plain(remarks) for word in pattern.findall(remark)}
        lengths = sorted(units & {*UNITS_PER_METRE, PIXELS}, key=str)
        if len(lengths) > 1:
            raise LoadTrajectoryError(
                f"states the units {lengths[0]} and {lengths[1]}; choose with --unit"
            )
        if lengths:
            return lengths[0]
    return None


def _plain(remarks: list[str]) -> list[str]:
    return [" ".join(remark[:300].lower().split()) for remark in remarks]


Layout = TextLayout  # its released name
