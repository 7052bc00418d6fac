"""ETH's obsmat.txt: `frame id x z y vx vz vy` in metres, with z and vz zero.

The velocities are ignored. Frame numbers step by 6 or 10, and in seq_eth the offset of those steps
changes along the way.
"""

import re

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.layout import layout_of
from pedlaw.trajectories.parsing.text import read_text

ZERO = re.compile(r"[-+]?0([.,]0*)?([eE][-+]?\d+)?")


def _recognises(source: SourceFile) -> bool:
    layout = layout_of(source)
    if layout is None or layout.names or layout.width != 8:
        return False
    flat = [row for row in layout.rows if len(row) >= 8 and all(map(ZERO.fullmatch, row[3:7:3]))]
    return len(flat) > len(layout.rows) / 2


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    recording = read_text(source, options, ("frame", "id", "x", "_", "y"))
    recording.usually_metres, recording.usual_fps = True, 2.5
    return recording


FORMAT = Format(title="an ETH obsmat table", recognises=_recognises, read=_read)
