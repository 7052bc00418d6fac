"""Stanford Drone's annotations, which are VATIC's: a box in pixels, three flags and a label."""

from dataclasses import replace
from itertools import islice

import numpy as np

from pedlaw.support.notes import ReadingWarning
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import Table, named
from pedlaw.trajectories.parsing.layout import first_numbers, header_of
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.parsing.text import text_table
from pedlaw.trajectories.wording import bare

TITLE = "Stanford Drone boxes"
NAMES = ["id", "xmin", "ymin", "xmax", "ymax", "frame", "lost", "occluded", "generated", "label"]
GENERATED, MOSTLY = NAMES.index("generated"), 0.9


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


def _warn_of_interpolation(table: Table, options: ReadOptions) -> None:
    if any(condition.column in ("generated", str(GENERATED + 1)) for condition in options.where):
        return
    for cells in islice(table.cells([GENERATED]), 1):
        labels, codes = cells[GENERATED].distinct()
        share = (np.array(labels.to_pylist()) == "1")[codes].mean()
        # With no drawn box at all, the column is only a filler.
        if MOSTLY < share < 1:
            table.notes.append(
                ReadingWarning(
                    f"{share:.0%} of the boxes were interpolated by the annotation tool, so the "
                    "tracks hardly show how people swerve. --where generated=0 reads only the "
                    "boxes that were drawn, and --where generated=0,1 accepts them all."
                )
            )


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    # Attributes may follow the label, as many as a row has.
    table = named(text_table(source, options, len(NAMES)), NAMES, TITLE)
    _warn_of_interpolation(table, options)
    recording = read_table(replace(table, from_above=True), options)
    recording.usual_fps = 30
    return recording


FORMAT = Format(
    title=TITLE,
    recognises=_recognises,
    resembles=_resembles,
    read=_read,
    aliases=("sdd", "stanford", "vatic"),
)
