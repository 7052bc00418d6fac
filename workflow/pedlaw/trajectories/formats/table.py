"""Any delimited text, with or without a header."""

from pedlaw.trajectories.formats import LAST_RESORT, Format
from pedlaw.trajectories.parsing.text import read_text

FORMAT = Format(
    title="a text table",
    recognises=lambda source: True,
    read=read_text,
    certainty=LAST_RESORT,
    aliases=("csv", "tsv", "text", "txt"),
)
