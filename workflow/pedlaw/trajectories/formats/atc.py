"""ATR's ATC and DIAMOR recordings: Unix time, id, x, y and height in mm, speed, and two angles."""

from dataclasses import replace

import numpy as np

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import named
from pedlaw.trajectories.parsing.layout import first_numbers, header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table

TITLE = "an ATC table"
NAMES = ["time [s]", "id", "x", "y", "height", "speed", "heading", "facing"]
UNIX_SECONDS, HEIGHTS_MM = (1e9, 4e9), (500, 2500)


def _resembles(source: SourceFile) -> bool:
    rows = first_numbers(source)
    return rows.shape[1] == len(NAMES) and _mostly_within(
        abs(rows[:, 6:]).max(axis=1), -1, 2 * np.pi
    )


def _recognises(source: SourceFile) -> bool:
    if header_of(source) or not _resembles(source):
        return False
    time, _, _, _, height, *_ = first_numbers(source).T
    return _mostly_within(time, *UNIX_SECONDS) and _mostly_within(height, *HEIGHTS_MM)


def _mostly_within(values: np.ndarray, low: float, high: float) -> bool:
    return bool(((values > low) & (values < high)).mean() > 0.5)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    table = named(text_table(source, options), NAMES, TITLE)
    return read_table(replace(table, unit=None if options.columns else "mm"), options)


FORMAT = Format(title=TITLE, recognises=_recognises, resembles=_resembles, read=_read)
