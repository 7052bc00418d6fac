"""TrajNet and Social-GAN text: `frame id x y` in metres, with no header and no rate."""

from functools import partial

from pedlaw.trajectories.formats import Format
from pedlaw.trajectories.parsing.columns import FRAME_FIRST
from pedlaw.trajectories.parsing.text import read_text

FORMAT = Format(
    title="TrajNet text",
    # Nothing marks these files. Unless named, they are read as a table whose order is inferred.
    recognises=lambda source: False,
    read=partial(read_text, usual_columns=FRAME_FIRST),
)
