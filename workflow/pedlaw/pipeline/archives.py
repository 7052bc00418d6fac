"""Recordings that come in a RAR archive."""

from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

from pedlaw.support.errors import PedlawError
from pedlaw.support.files import PathLike, atomic_outputs

MAX_BYTES = 50_000_000


def unpack(
    archive: PathLike, members: Sequence[str], folder: PathLike, *, max_bytes: int = MAX_BYTES
) -> list[Path]:
    """Return the files to which the named members were written, all of them or none.

    Each lies in `folder` itself, under the last part of its name. The library only ever gives
    bytes, so nothing in the archive decides where a file goes. `max_bytes` limits their sum.
    """
    names = [PureWindowsPath(member).name for member in members]  # splits at / and at \
    for member, name in zip(members, names, strict=True):
        if not name.strip(". ") or ":" in name or not name.isprintable():
            raise PedlawError(f"{archive}: the member {member!r} cannot name a file")
    files = [Path(folder) / name for name in names]
    contents = _contents(archive, members, max_bytes)
    with atomic_outputs(files, [archive]) as scratches:
        for scratch, content in zip(scratches, contents, strict=True):
            scratch.write_bytes(content)
    return files


def _contents(archive: PathLike, members: Sequence[str], max_bytes: int) -> list[bytes]:
    try:
        from unrar.cffi.rarfile import RarFile, RarFileError
        from unrar.cffi.unrarlib import BadRarFile
    except ImportError:
        raise PedlawError(f"{archive}: to unpack it, run `pip install unrar2-cffi`") from None
    try:
        rar = RarFile(str(archive))
        # On Windows, the library lists names with backslashes.
        files = {one.filename.replace("\\", "/"): one for one in rar.infolist() if not one.is_dir()}
        if absent := [member for member in members if member not in files]:
            raise PedlawError(f"{archive}: has no file {absent[0]!r}, or is cut short")
        # UnRAR stops at the size that a header states, and states a huge one if there is none.
        if (size := sum(files[member].file_size for member in members)) > max_bytes:
            raise PedlawError(f"{archive}: would unpack to {size:,} bytes, over {max_bytes:,}")
        return [rar.read(files[member]) for member in members]
    except (RarFileError, BadRarFile):
        raise PedlawError(f"{archive}: is damaged, locked or no RAR archive") from None
