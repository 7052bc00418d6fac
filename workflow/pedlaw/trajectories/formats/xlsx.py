"""Excel workbooks. A sheet is written out as text, so that all that holds for text holds here."""

import tempfile
import warnings
import zipfile
from contextlib import closing
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, choose_format
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.headers import roles_named
from pedlaw.trajectories.parsing.layout import header_of, layout_of
from pedlaw.trajectories.source import ZIP_MAGIC, SourceFile
from pedlaw.trajectories.wording import quoted, reporting_damage

ROWS_IN_A_SHEET = 2**20
TOP_ROWS = 200


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    import openpyxl  # slow to load

    with tempfile.TemporaryDirectory(prefix="pedlaw-") as folder, source.path.open("rb") as file:
        path = Path(folder) / "sheet"
        with reporting_damage("an .xlsx workbook"), warnings.catch_warnings(action="ignore"):
            size = sum(member.file_size for member in zipfile.ZipFile(file).infolist())
            limits.check_bytes(size, document=True)
            limits.check_expansion(size, packed=source.size)
            with closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book:
                sheets = book.worksheets
                sheet = max(sheets, key=lambda sheet: _sheet_score(_export(sheet, path, TOP_ROWS)))
                text = _export(sheet, path, ROWS_IN_A_SHEET + 1)
        recording = choose_format(text, None).read(text, options)
    if len(sheets) > 1:
        recording.notes.insert(0, f"Of {len(sheets)} sheets, only {quoted(sheet.title)} was read.")
    return recording


def _sheet_score(sheet: SourceFile) -> tuple[bool, bool]:
    """Return a sort key for how much the top of a sheet looks like trajectories."""
    layout = layout_of(sheet)
    has_rows = layout is not None and bool(layout.rows)
    return has_rows and len(roles_named(header_of(sheet))) >= 4, has_rows


def _export(sheet: Any, path: Path, most_rows: int) -> SourceFile:
    sheet.reset_dimensions()  # some programs state a wrong size, at which openpyxl would stop
    top = list(islice(sheet.values, TOP_ROWS))
    filled = (index for row in top for index, cell in enumerate(row) if cell is not None)
    margin, size = min(filled, default=0), 0
    with path.open("w", encoding="utf-8", errors="replace") as file:
        for number, row in enumerate(islice(sheet.values, most_rows)):
            if number >= ROWS_IN_A_SHEET:
                raise LoadTrajectoryError(
                    f"is damaged: a sheet has more than {ROWS_IN_A_SHEET:,} rows"
                )
            size += file.write("\t".join(map(_as_text, row[margin:])) + "\n")
            limits.check_bytes(size, document=True)
    return SourceFile(path, line_word="row")


def _as_text(cell: Any) -> str:
    if isinstance(cell, timedelta):
        return f"{datetime(1970, 1, 1) + cell:%Y-%m-%d %H:%M:%S.%f}"
    return "" if cell is None else " ".join(str(cell).replace('"', "").split())


FORMAT = Format(
    title="an Excel workbook",
    recognises=lambda source: source.head.startswith(ZIP_MAGIC),
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("excel",),
)
