"""Find the input files, unpack them and decode them. Nothing is ever written beside one."""

import bz2
import codecs
import gzip
import lzma
import os
import re
import stat
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.wording import counted, listed, natural_order, reporting_damage

HEAD_BYTES = 2**18
HEAD_LINES = 5000
ZIP_MAGIC = b"PK\x03\x04"
COMPRESSORS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ\0": lzma}
# UTF-32 goes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
# What is kept beside trajectories. Any other file has to be read, lest a part be lost unseen.
COMPANIONS = re.compile(
    r"(readme|licen[cs]e|copying|citation)\b.*|h\.txt|.*(meta\.csv|-wal|-shm)"
    r"|.*\.(md|rst|pdf|docx?|html?|png|jpe?g|gif|svg|tiff?|mp4|avi|mov|mkv"
    r"|py|ipynb|m|r|sh|ya?ml|toml|ini|cfg|log|bak)",
    re.IGNORECASE,
)
HIDDEN = re.compile(r"(\.|~\$|__MACOSX).*|thumbs\.db|desktop\.ini", re.IGNORECASE)
SIDE_ENDINGS = ("recordingMeta.csv", "tracksMeta.csv")  # of the files beside inD's NN_tracks.csv


def _as_windows_1252(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("pedlaw-cp1252", _as_windows_1252)


@dataclass(frozen=True, eq=False)
class SourceFile:
    """An uncompressed file. `line_word` is what its owner calls a line of it."""

    path: Path
    line_word: str = "line"

    @cached_property
    def size(self) -> int:
        return self.path.stat().st_size

    @cached_property
    def head(self) -> bytes:
        with self.path.open("rb") as file:
            return file.read(HEAD_BYTES)

    @cached_property
    def first_lines(self) -> list[str]:
        """The whole lines at the top of a text file; none for a binary file."""
        with self.open_text() as file:
            text = file.read(HEAD_BYTES)
        if "\0" in text.rstrip("\0"):
            return []
        lines = text.split("\n")
        return (lines[:-1] or lines if len(text) == HEAD_BYTES else lines)[:HEAD_LINES]

    def open_text(self) -> TextIO:
        """Open as text with plain line ends. Bytes that are not UTF-8 are Windows-1252."""
        return self.path.open(encoding=self._encoding(), errors="pedlaw-cp1252")

    def _encoding(self) -> str:
        for marks, encoding in BYTE_ORDER_MARKS.items():
            if self.head.startswith(marks):
                return encoding
        even, odd = self.head[0:16:2], self.head[1:16:2]
        if len(odd) == 8 and all(even) and not any(odd):
            return "utf-16-le"
        if len(odd) == 8 and all(odd) and not any(even):
            return "utf-16-be"
        return "utf-8-sig"


@contextmanager
def open_source(path: Path) -> Iterator[SourceFile]:
    """Yield the file, or its content in a temporary folder if it is compressed."""
    try:
        with ExitStack() as stack:
            source = _regular_file(path)
            file = stack.enter_context(path.open("rb"))
            if (content := _open_packed(source.head, file, stack)) is not None:
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="pedlaw-"))
                source = _unpack(content, file, Path(folder) / "content")
            if source.size == 0:
                raise LoadTrajectoryError("is empty")
            limits.check_bytes(source.size)
            yield source
    except OSError as error:
        raise LoadTrajectoryError(f"cannot be read: {error.strerror or error}") from None


def _regular_file(path: Path) -> SourceFile:
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, ValueError):
        raise LoadTrajectoryError("no such file") from None
    if stat.S_ISDIR(mode):
        raise LoadTrajectoryError("is a folder, where a file is needed")
    if not stat.S_ISREG(mode):
        raise LoadTrajectoryError("is not a regular file; save the data to one first")
    return SourceFile(path)


def _open_packed(head: bytes, file: BinaryIO, stack: ExitStack) -> Any:
    for magic, compressor in COMPRESSORS.items():
        if head.startswith(magic):
            return stack.enter_context(compressor.open(file))
    if not head.startswith(ZIP_MAGIC):
        return None
    with reporting_damage("a zip or .xlsx file"):
        archive = stack.enter_context(zipfile.ZipFile(file))
        names = [name for name in archive.namelist() if not name.endswith("/")]
        names = [name for name in names if not name.startswith("__MACOSX/")]
        if "[Content_Types].xml" in names or (names and all(n.endswith(".npy") for n in names)):
            return None
        if "content.xml" in names:
            raise LoadTrajectoryError("is an OpenDocument file; save it as .xlsx or CSV")
        if len(names) != 1:
            raise LoadTrajectoryError(f"is a zip archive of {len(names)} files; unpack it first")
        return stack.enter_context(archive.open(names[0]))


def _unpack(content: Any, packed: BinaryIO, target: Path) -> SourceFile:
    with target.open("wb") as file:
        while True:
            with reporting_damage("a compressed file"):
                block = content.read(2**22)
            if not block:
                return SourceFile(target)
            limits.check_expansion(file.tell() + len(block), packed=packed.tell())
            file.write(block)


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_folder(source: Any) -> bool:
    return is_path(source) and os.path.isdir(source)  # noqa: PTH112, as Path("") is a folder


def input_files(*sources: Any) -> list[Path]:
    """Return the files that reading `sources` opens, with those that are read beside them."""
    files: list[Path] = []
    for source in sources:
        if isinstance(source, list | tuple):
            files += input_files(*source)
        elif is_folder(source):
            files += input_files(*filter(_holds_data, _entries(Path(source))))
        elif is_path(source):
            beside = (side_file(source, ending) for ending in SIDE_ENDINGS)
            files += [Path(source), *filter(os.path.isfile, beside)]
    return files


def side_file(path: object, ending: str) -> Path:
    """Return the path of the recording's file with one of SIDE_ENDINGS, which may not exist."""
    return Path(str(path).removesuffix("tracks.csv") + ending)


def files_in(folder: Path, homography: Any, notes: list[str]) -> list[Path]:
    """Return a folder's files of trajectories, with "part2" before "part10"."""
    entries = _entries(folder)
    matrix = os.path.realpath(homography) if is_path(homography) else None
    files = [path for path in entries if _holds_data(path) and os.path.realpath(path) != matrix]
    if not files:
        inner = any(path.is_dir() for path in entries)
        raise LoadTrajectoryError(
            "is a folder with no file of trajectories" + "; name the folders in it" * inner
        )
    if others := sorted(set(entries) - set(files)):
        notes.append(
            f"Passed over {counted(len(others), 'other item')} in the folder: "
            f"{listed((path.name for path in others), 5)}."
        )
    return files


def _entries(folder: Path) -> list[Path]:
    try:
        shown = [path for path in folder.iterdir() if not HIDDEN.fullmatch(path.name)]
    except OSError as error:
        raise LoadTrajectoryError(f"{folder} cannot be listed: {error.strerror}") from None
    return sorted(shown, key=lambda path: natural_order(path.name))


def _holds_data(path: Path) -> bool:
    return not is_folder(path) and not COMPANIONS.fullmatch(path.name)


Source = SourceFile  # its released name
