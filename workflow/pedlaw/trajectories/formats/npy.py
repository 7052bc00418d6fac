"""NumPy's .npy and .npz. Arrays of Python objects are never unpickled."""

import math
import zipfile
from typing import IO

import numpy as np
from numpy.lib import format as npy

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions
from pedlaw.trajectories.parsing.arrays import read_arrays
from pedlaw.trajectories.source import ZIP_MAGIC, SourceFile
from pedlaw.trajectories.wording import reporting_damage

PICKLED = "holds Python objects, which are unsafe to unpickle; save a plain array of numbers"


def _recognises(source: SourceFile) -> bool:
    # A zip archive begins with the name of its first member, after 30 bytes.
    name = source.head[30 : 30 + int.from_bytes(source.head[26:28], "little")]
    is_npz = source.head.startswith(ZIP_MAGIC) and name.endswith(b".npy")
    return is_npz or source.head.startswith(npy.MAGIC_PREFIX)


def _array(file: IO[bytes], size: int) -> np.ndarray | None:
    """Return the array, or None if it holds objects. Its size is checked before it is loaded."""
    old = npy.read_magic(file) == (1, 0)
    shape, _, kind = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    if kind.hasobject:
        return None
    if math.prod(shape) * max(kind.itemsize, 1) > size:
        raise LoadTrajectoryError("is cut off: an array is shorter than its header says")
    limits.check_rows(max(shape, default=0))
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    with reporting_damage("a NumPy file"), source.path.open("rb") as file:
        arrays = (
            _members(source)
            if source.head.startswith(ZIP_MAGIC)
            else {"": _array(file, source.size)}
        )
        plain = {name: array for name, array in arrays.items() if array is not None}
        if len(plain) < len(arrays) and all(array.size <= 1 for array in plain.values()):
            raise LoadTrajectoryError(PICKLED)
        return read_arrays(plain, options)


def _members(source: SourceFile) -> dict[str, np.ndarray | None]:
    arrays = {}
    with zipfile.ZipFile(source.path) as archive:
        members = archive.infolist()
        limits.check_expansion(sum(member.file_size for member in members), packed=source.size)
        for member in members:
            with archive.open(member) as file:
                arrays[member.filename.removesuffix(".npy")] = _array(file, member.file_size)
    return arrays


FORMAT = Format(
    title="a NumPy array",
    recognises=_recognises,
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("npz", "numpy"),
)
