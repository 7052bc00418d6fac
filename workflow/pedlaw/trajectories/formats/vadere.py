"""Vadere's postvis.traj: one row per footstep, each at its own time."""

from pedlaw.trajectories.formats import Format
from pedlaw.trajectories.options import Options
from pedlaw.trajectories.parsing.layout import header_of
from pedlaw.trajectories.parsing.text import read_text
from pedlaw.trajectories.recording import Recording
from pedlaw.trajectories.source import Source

DEFAULT_FPS = 10.0
FIELDS = {"id": "pedestrianId", "time[s]": "simTime", "x": "startX", "y": "startY"}


def _spellings(source: Source) -> dict[str, str]:
    """Vadere appends the number of a field's processor to its name, as in startX-PID1."""
    return {name.partition("-")[0].lower(): name for name in header_of(source)}


def _recognises(source: Source) -> bool:
    return {name.lower() for name in FIELDS.values()} <= _spellings(source).keys()


def _read(source: Source, options: Options) -> Recording:
    spelt = _spellings(source)
    columns = [f"{role}={spelt.get(name.lower(), name)}" for role, name in FIELDS.items()]
    recording = read_text(source, options, columns)
    recording.corners, recording.fps, recording.unit = True, DEFAULT_FPS, recording.unit or "m"
    return recording


FORMAT = Format(title="Vadere footsteps", recognises=_recognises, read=_read)
