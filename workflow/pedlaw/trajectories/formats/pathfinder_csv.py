"""Pathfinder's occupant history as CSV, whose second row holds the units."""

from functools import partial

from pedlaw.trajectories.formats import Format
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text

FORMAT = Format(
    title="Pathfinder CSV",
    recognises=lambda source: header_of(source)[:4] == ["t [s]", "id", "name", "active"],
    read=partial(read_text, usual_columns=("id=id", "time=t", "x=x", "y=y")),
)
