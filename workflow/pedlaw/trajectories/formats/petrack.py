"""PeTrack and Jülich text: `id frame x y z`, under `#` lines that may give the rate and unit."""

import re

from pedlaw.trajectories.formats import BY_RESEMBLANCE, Format, RawRecording, SourceFile
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.columns import ID_FIRST
from pedlaw.trajectories.parsing.layout import header_of, layout_of
from pedlaw.trajectories.parsing.text import read_text


def _mentions(source: SourceFile, pattern: str) -> bool:
    layout = layout_of(source)
    comments = [line for line in layout.remarks if line.startswith("#")] if layout else []
    return any(re.search(pattern, comment, re.IGNORECASE) for comment in comments)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    order_is_known = options.format is not None or _mentions(source, "petrack")
    return read_text(source, options, ID_FIRST if order_is_known and not header_of(source) else ())


FORMAT = Format(
    title="PeTrack text",
    recognises=lambda source: _mentions(source, "petrack|framerate"),
    read=_read,
    certainty=BY_RESEMBLANCE,
    aliases=("juelich",),
)
