"""The files that a source stands for."""

import os
import re
from pathlib import Path
from typing import Any

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.wording import counted, listed, natural_order

# What is kept beside trajectories. Any other file has to be read, lest a part be lost unseen.
COMPANIONS = re.compile(
    r"(readme|licen[cs]e|copying|citation)\b.*|h\.txt|.*(meta\.csv|-wal|-shm)"
    r"|.*\.(md|rst|pdf|docx?|html?|png|jpe?g|gif|svg|tiff?|mp4|avi|mov|mkv"
    r"|py|ipynb|m|r|sh|ya?ml|toml|ini|cfg|log|bak)",
    re.IGNORECASE,
)
HIDDEN = re.compile(r"(\.|~\$|__MACOSX).*|thumbs\.db|desktop\.ini", re.IGNORECASE)
SIDE_ENDINGS = ("recordingMeta.csv", "tracksMeta.csv")  # of the files beside inD's NN_tracks.csv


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
    """A folder's files of trajectories, with "part2" before "part10"."""
    entries = _entries(folder)
    matrix = os.path.realpath(homography) if is_path(homography) else None
    files = [path for path in entries if _holds_data(path) and os.path.realpath(path) != matrix]
    if not files:
        inner = any(path.is_dir() for path in entries)
        raise PedlawError(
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
        raise PedlawError(f"{folder} cannot be listed: {error.strerror}") from None
    return sorted(shown, key=lambda path: natural_order(path.name))


def _holds_data(path: Path) -> bool:
    return not is_folder(path) and not COMPANIONS.fullmatch(path.name)
