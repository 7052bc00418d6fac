"""MATLAB's .mat: the matrices of numbers in it, also those that are fields of a struct.

Versions 5 to 7 are read here, since SciPy's reader can crash the process on a damaged file and
sets no bound on decompression. Version 7.3 is HDF5.
"""

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.arrays import read_arrays
from pedlaw.trajectories.wording import reporting_damage

HEADER_BYTES = 128
# The types of data elements, and the classes and flags of arrays.
MATRIX, COMPRESSED = 14, 15
NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
STRUCT, NUMERIC, COMPLEX = 2, range(6, 16), 0x800
Named = Iterator[tuple[str, np.ndarray]]


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and content of each data element."""
    while len(data):
        kind, size = struct.unpack_from(f"{order}II", data)
        # Up to four bytes of content share one word of eight with their tag.
        start, kind, size = (4, kind & 0xFFFF, kind >> 16) if kind >> 16 else (8, kind, size)
        if start + size > len(data):
            raise LoadTrajectoryError("is cut off: it ends within a variable")
        yield kind, data[start : start + size]
        data = data[start + size + (0 if kind == COMPRESSED else -(start + size) % 8) :]


def _matrices(content: memoryview, order: str, name: str = "") -> Named:
    parts = _elements(content, order)
    flags = struct.unpack_from(f"{order}I", next(parts)[1])[0] if len(content) else 0
    if flags & COMPLEX or flags & 0xFF not in (STRUCT, *NUMERIC):
        return
    shape = np.frombuffer(next(parts)[1], f"{order}i4").tolist()
    name = bytes(next(parts)[1]).decode() or name
    kind, values = next(parts)
    if flags & 0xFF in NUMERIC:
        yield name, np.frombuffer(values, order + NUMBERS[kind]).reshape(shape, order="F")
    elif shape == [1, 1]:
        (length,) = struct.unpack(f"{order}i", values)
        for field in np.frombuffer(next(parts)[1], f"S{length}"):
            yield from _matrices(next(parts)[1], order, f"{name}.{field.decode()}")


def _version_5(source: SourceFile) -> Named:
    order = {b"IM": "<", b"MI": ">"}[source.head[HEADER_BYTES - 2 : HEADER_BYTES]]
    unpacked = 0
    for kind, content in _elements(memoryview(source.path.read_bytes())[HEADER_BYTES:], order):
        if kind == COMPRESSED:
            _, size = struct.unpack(f"{order}II", zlib.decompressobj().decompress(content, 8))
            limits.check_expansion(unpacked := unpacked + size, packed=source.size)
            inner = (stream := zlib.decompressobj()).decompress(content, size + 16)
            if not stream.eof:
                raise LoadTrajectoryError(
                    "is damaged: a compressed variable does not end where it says"
                )
            kind, content = next(_elements(memoryview(inner), order))
        if kind == MATRIX:
            yield from _matrices(content, order)


def _version_73(source: SourceFile) -> Named:
    import h5py  # slow to load

    with h5py.File(source.path, "r", locking=False) as file:
        names: list[str] = []
        file.visit(names.append)  # follows no link to another file
        unpacked = 0
        for name in names:
            item = file[name]
            if name.startswith("#") or not isinstance(item, h5py.Dataset):
                continue
            if item.dtype.kind in "iuf" and not item.external and not item.is_virtual:
                chunk = np.prod(item.chunks or 0, dtype=float) * item.dtype.itemsize
                unpacked += max(item.nbytes, int(chunk))
                limits.check_expansion(unpacked, packed=source.size)
                yield name.replace("/", "."), np.asarray(item).T


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    with reporting_damage("a MATLAB file"):
        found = dict((_version_73 if source.head.startswith(b"MATLAB 7.3") else _version_5)(source))
        # A field goes by its own name where that is enough.
        short = {name.rpartition(".")[2]: array for name, array in found.items()}
        return read_arrays(short if len(short) == len(found) else found, options)


FORMAT = Format(
    title="a MATLAB file",
    recognises=lambda source: source.head.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")),
    read=_read,
    certainty=BY_SIGNATURE,
    aliases=("matlab",),
)
