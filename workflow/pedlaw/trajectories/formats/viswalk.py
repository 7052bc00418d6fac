"""Viswalk's pedestrian record (.pp): semicolons, under a header that starts `$PEDESTRIAN:`."""

from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text

PREFIX = "$PEDESTRIAN:"
ATTRIBUTES = {"id": "NO", "time[s]": "SIMSEC", "x": "COORDCENTX", "y": "COORDCENTY"}


def _recognises(source: SourceFile) -> bool:
    return any(name.upper().startswith(PREFIX) for name in header_of(source))


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    # The prefix clings to whichever attribute the user put first.
    spelt = {name.upper().removeprefix(PREFIX): name for name in header_of(source)}
    columns = [f"{role}={spelt.get(name, name)}" for role, name in ATTRIBUTES.items()]
    recording = read_text(source, options, columns)
    recording.unit = recording.unit or "m"
    return recording


FORMAT = Format(title="a Viswalk pedestrian record", recognises=_recognises, read=_read)
