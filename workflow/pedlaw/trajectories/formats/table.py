"""Any delimited text, with or without a header."""

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.formats import LAST_RESORT, Format, RawRecording, likely_formats
from pedlaw.trajectories.options import ReadOptions
from pedlaw.trajectories.parsing.columns import UnknownColumnOrderError
from pedlaw.trajectories.parsing.text import read_text
from pedlaw.trajectories.source import SourceFile


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    try:
        return read_text(source, options)
    except UnknownColumnOrderError as error:
        if likely := " or ".join(f"--format {name}" for name in likely_formats(source)):
            raise LoadTrajectoryError(f"{error}; or try {likely}, which it resembles") from None
        raise


FORMAT = Format(
    title="a text table",
    recognises=lambda source: True,
    read=_read,
    certainty=LAST_RESORT,
    aliases=("csv", "tsv", "text", "txt"),
)
