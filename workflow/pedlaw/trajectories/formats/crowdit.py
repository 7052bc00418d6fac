"""crowd:it's CSV of one floor: `time,pedID,posX,posY` in seconds and metres."""

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    recording = read_text(source, options, ("id=pedID", "time[s]=time", "x=posX", "y=posY"))
    recording.usually_metres = True
    return recording


FORMAT = Format(
    title="crowd:it CSV",
    recognises=lambda source: header_of(source)[:4] == ["time", "pedID", "posX", "posY"],
    read=_read,
)
