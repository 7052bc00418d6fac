"""Read what the settings name: one recording, or all recordings of a source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from pedlaw.pipeline.archives import unpack
from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories.reading import read_scenes, read_trajectories
from pedlaw.trajectories.scenes import as_one_table
from pedlaw.trajectories.table import SCENE, Trajectories

ENTRY = "entry"  # the column that numbers a source's recordings
Reading = Mapping[str, Any]
Read = TypeVar("Read")


def read_recordings(reading: Reading | Sequence[Reading], name: str) -> Trajectories:
    """Return one table. That of a list of readings has the columns `scene` and `entry`."""
    if isinstance(reading, Mapping):
        return _unpacked(read_trajectories, **reading)
    scenes = [
        replace(scene, data=scene.data.assign(**{ENTRY: entry, SCENE: 1}))
        for entry, one in enumerate(reading)
        for scene in _unpacked(read_scenes, **one)
    ]
    if len({scene.fps for scene in scenes}) > 1:
        raise LoadTrajectoryError(f"{name}: its recordings differ in frame rate; make two sources")
    return as_one_table(scenes, name)


def _unpacked(
    read: Callable[..., Read], source: str, members: Sequence[str] = (), **options: Any
) -> Read:
    with TemporaryDirectory() as folder:
        return read(unpack(source, members, folder) if members else source, **options)
