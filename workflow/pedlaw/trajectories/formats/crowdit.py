"""crowd:it's CSV of one floor: `time,pedID,posX,posY` in seconds and metres."""

from functools import partial

from pedlaw.trajectories.formats import Format
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text

FORMAT = Format(
    title="crowd:it CSV",
    recognises=lambda source: header_of(source)[:4] == ["time", "pedID", "posX", "posY"],
    # Anybody might choose these names, so metres are assumed and checked, not taken as stated.
    read=partial(read_text, usual_columns=("id=pedID", "time[s]=time", "x=posX", "y=posY")),
)
