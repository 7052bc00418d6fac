"""Stanford Drone's annotations, which are VATIC's: a box in pixels, three flags and a label."""

import numpy as np

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import named, with_columns
from pedlaw.trajectories.parsing.cells import ColumnCells, to_numbers
from pedlaw.trajectories.parsing.layout import first_numbers, header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.wording import bare

TITLE = "Stanford Drone boxes"
NAMES = ["id", "xmin", "ymin", "xmax", "ymax", "frame", "lost", "occluded", "generated", "label"]


def _resembles(source: SourceFile) -> bool:
    rows = first_numbers(source)
    return rows.shape[1] >= len(NAMES) and bool(np.isin(rows[:, 6:9], (0, 1)).all())


def _recognises(source: SourceFile) -> bool:
    if header := header_of(source):
        return list(map(bare, header[1:7])) == NAMES[1:7] and len(header) == len(NAMES)
    if not _resembles(source):
        return False
    rows = first_numbers(source)
    are_boxes = (rows[:, 1:3] <= rows[:, 3:5]).all() and not (rows[:, [0, 5]] % 1).any()
    return bool(are_boxes and np.isnan(rows[:, 9]).all())


def _middle(low: ColumnCells, high: ColumnCells) -> np.ndarray:
    return (to_numbers(low) + to_numbers(high)) / 2


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    # Attributes may follow the label, as many as a row has.
    table = named(text_table(source, options, len(NAMES)), NAMES, TITLE)
    table = with_columns(table, {"x [px]": ((1, 3), _middle), "y [px]": ((2, 4), _middle)})
    recording = read_table(table, options)
    recording.usual_fps = 30
    return recording


FORMAT = Format(
    title=TITLE,
    recognises=_recognises,
    resembles=_resembles,
    read=_read,
    aliases=("sdd", "stanford", "vatic"),
)
