"""TrajNet++: a JSON object a line, either a `track` row or a `scene`.

Its scenes are overlapping views of one recording, so only their rate is taken.
"""

import json
import re
from collections.abc import Iterator
from functools import partial

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, SourceFile
from pedlaw.trajectories.options import ReadOptions, as_number
from pedlaw.trajectories.parsing.batches import Filter, records_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.wording import quoted

NAMES = ["frame", "id", "x", "y", "prediction_number"]
FIRST_LINE = re.compile(r'\s*\{\s*"(track|scene)"\s*:\s*\{\s*"')


def _recognises(source: SourceFile) -> bool:
    return FIRST_LINE.match(next(filter(str.strip, source.first_lines), "")) is not None


def _records(source: SourceFile, rates: set[float]) -> Iterator[tuple]:
    parse = json.JSONDecoder().decode
    with source.open_text() as file:
        lines = iter(partial(file.readline, limits.MAX_LINE_LENGTH + 1), "")
        for number, line in enumerate(lines, start=1):
            limits.check_line(len(line))
            try:
                if row := (entry := parse(line)).get("track"):
                    yield row["f"], row["p"], row["x"], row["y"], row.get(NAMES[-1]), number
                elif (rate := entry["scene"].get("fps")) is not None and len(rates) < 2:
                    rates.add(as_number(str(rate)))
            except (ValueError, LookupError, AttributeError, TypeError, RecursionError):
                if line.strip():
                    raise LoadTrajectoryError(
                        f"line {number}: {quoted(line.strip())} is cut off, or not a scene or a "
                        "track with f, p, x and y"
                    ) from None


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    rates: set[float] = set()
    observed = Filter(len(NAMES) - 1, lambda number: not number, "that a model predicted")
    table = records_table(NAMES, partial(_records, source, rates), filters=(observed,))
    recording = read_table(table, options)
    if len(rates) > 1 and options.fps is None:
        raise LoadTrajectoryError("its scenes state more than one frame rate; choose with --fps")
    recording.fps = rates.pop() if len(rates) == 1 else None
    recording.fps_counts_samples, recording.usually_metres, recording.usual_fps = True, True, 2.5
    return recording


FORMAT = Format(
    title="TrajNet++ lines",
    recognises=_recognises,
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("trajnet++", "ndjson"),
)
