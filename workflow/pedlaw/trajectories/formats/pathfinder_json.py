"""Pathfinder's occupant history as JSON: occupant, then time, then a `position` in metres."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any, TextIO

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.formats.pathfinder_csv import without_exits
from pedlaw.trajectories.parsing.batches import records_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.wording import reporting_damage

NAMES = ["id", "time [s]", "x [m]", "y [m]", "z [m]", "active", "location"]
BLOCK_CHARACTERS = 2**23
KEY = re.compile(r'\s*([{,])\s*("(?:[^"\\]|\\.){0,1000}")\s*:\s*')
CLOSING = re.compile(r"\s*\}\s*")
NOT_PATHFINDER = (
    "is JSON, but not Pathfinder's occupants with a position at each time; "
    "save it as CSV with the columns id, frame, x and y"
)


def _recognises(source: SourceFile) -> bool:
    return re.match(r'\s*(\[\s*)?\{\s*["}]', " ".join(source.first_lines[:20])) is not None


def _occupants(file: TextIO) -> Iterator[tuple[str, Any]]:
    """Yield each occupant's name and history, with each JSON object as a tuple of pairs."""
    decode = json.JSONDecoder(object_pairs_hook=tuple).raw_decode
    text, at, opening = file.read(BLOCK_CHARACTERS), 0, "{"
    if not re.match(r'\s*\{\s*"', text):
        raise LoadTrajectoryError(NOT_PATHFINDER)
    while opening == "{" or not CLOSING.fullmatch(text, at):
        try:
            if not (key := KEY.match(text, at)) or key[1] != opening:
                raise ValueError("expected an occupant")
            history, at = decode(text, key.end())
        except ValueError:
            # The occupant may only be unfinished. Doubling keeps the retries few.
            if not (more := file.read(max(BLOCK_CHARACTERS, len(text) - at))):
                raise
            text, at = text[at:] + more, 0
        else:
            opening = ","
            yield json.loads(key[2]), history
    if file.read(BLOCK_CHARACTERS).strip():
        raise ValueError("more follows its end")


def _records(source: SourceFile) -> Iterator[tuple]:
    entry, placed = 0, False
    with source.open_text() as file, reporting_damage("one JSON document"):
        for occupant, history in _occupants(file):
            if not isinstance(history, tuple):
                raise LoadTrajectoryError(NOT_PATHFINDER)
            for time, pairs in history:
                state = dict(pairs) if isinstance(pairs, tuple) else {}
                position = state.get("position")
                at = dict(position) if isinstance(position, tuple) else {}
                entry, placed = entry + 1, placed or "x" in at
                active, room = str(state.get("isActive")), str(state.get("location", "?") or "")
                yield occupant, time, *map(at.get, "xyz"), active, room, entry
    if not placed:
        raise LoadTrajectoryError(NOT_PATHFINDER)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    limits.check_bytes(source.size, document=True)
    table = records_table(NAMES, partial(_records, source), line_word="entry")
    return read_table(without_exits(table), options)


FORMAT = Format(title="Pathfinder JSON", recognises=_recognises, read=_read, aliases=("json",))
