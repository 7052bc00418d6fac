"""Sort the sources of `analyze` into conditions, and a condition's scenes into experiments."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.reading import prefix_errors
from pedlaw.trajectories.source import files_in, is_folder, is_path
from pedlaw.trajectories.table import CONDITION, Trajectories

MOST_CONDITIONS = 50

Experiments = list[list[Trajectories]]  # the runs of each; all in one, unless runs are mixed
Reader = partial[list[Trajectories]]  # `read_scenes`, with the user's options
# Each is read only when its turn comes, so that one condition's positions are in memory at a time.
Unread = dict[str, Callable[[], Experiments]]


def read_experiments(sources: Any, read: Reader, *, repeats: bool) -> Experiments:
    listed = _as_list(sources)
    return [*map(read, _by_folder(listed).values() if repeats and listed else [listed])]


def conditions_in(sources: Any, by: str | None, read: Reader, *, repeats: bool) -> Unread:
    """Return a function that reads each condition, under the condition's name."""
    if isinstance(sources, Mapping):
        if by is not None:
            raise PedlawError("analyze: the keys of a dict name the conditions, so leave out `by`")
        named = {str(name): some for name, some in sources.items()}
    elif by in ("folder", "file"):
        named = _by_path(_as_list(sources), by, read.keywords)
    else:
        return _by_column(read_experiments(sources, partial(read, by=by), repeats=repeats), by)
    _check_number([*named], "the dict" if by is None else f"--by {by}")
    return {
        name: partial(read_experiments, some, read, repeats=repeats) for name, some in named.items()
    }


def _as_list(sources: Any) -> list[Any]:
    return list(sources) if isinstance(sources, list | tuple) else [sources]


def _check_number(names: Sequence[str], what: str) -> None:
    if len(names) < 2:
        raise PedlawError(
            f"analyze: {what} gives only one condition, {names[0]!r}; "
            "a comparison needs two or more"
        )
    if len(names) > MOST_CONDITIONS:
        raise PedlawError(
            f"analyze: {what} gives {len(names):,} conditions, and the limit is {MOST_CONDITIONS}; "
            "without --by, the table of runs has each scene's values"
        )


def _by_folder(sources: Sequence[Any]) -> dict[Any, list[Any]]:
    """Return the sources in each folder. Those in memory are under None."""
    folders: dict[Path | None, list[Any]] = {}
    for source in sources:
        folder = None
        if is_path(source):
            folder = _whole(source if is_folder(source) else Path(source).parent)
        folders.setdefault(folder, []).append(source)
    return folders


def _whole(path: Any) -> Path:
    """Return the absolute path without any `..`. A link keeps the name that the user gave it."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def _by_path(sources: Sequence[Any], by: str, reading: Mapping[str, Any]) -> dict[str, list[Any]]:
    if not all(map(is_path, sources)):
        raise PedlawError(
            f"analyze: by={by!r} needs paths; name tables that are in memory in a dict, "
            "as in {'narrow': [first, second], 'wide': [third]}"
        )
    if by == "folder":
        groups = _by_folder(sources)
        return dict(zip(_short_names([*groups]), groups.values(), strict=True))
    if reading.get("join"):
        raise PedlawError("analyze: --join makes one scene of the files, so --by file has only one")
    files: dict[Path, list[Any]] = {}
    for source in sources:
        with prefix_errors(str(source)):
            found = (
                files_in(Path(source), reading["homography"], []) if is_folder(source) else [source]
            )
        files |= {_whole(file): [file] for file in found}
    bare = [file.with_name(file.stem) for file in files]
    names = _short_names(bare if len({*bare}) == len(bare) else [*files])
    return dict(zip(names, files.values(), strict=True))


def _short_names(paths: Sequence[Path]) -> list[str]:
    """Return the last part of each path, and as many parts before it as tell it from the others."""

    def ending(path: Path) -> str:
        for parts in range(1, len(path.parts)):
            if sum(other.parts[-parts:] == path.parts[-parts:] for other in paths) == 1:
                return "/".join(path.parts[-parts:])
        return path.as_posix()

    return [*map(ending, paths)]


def _by_column(experiments: Experiments, column: str | None) -> Unread:
    conditions: dict[str, dict[int, list[Trajectories]]] = {}
    for number, scenes in enumerate(experiments):
        for scene in scenes:
            name = str(scene.data.pop(CONDITION).iloc[0])
            conditions.setdefault(name, {}).setdefault(number, []).append(scene)
    _check_number([*conditions], f"--by {column}")

    def take(name: str) -> Experiments:
        return [*conditions.pop(name).values()]

    return {name: partial(take, name) for name in conditions}
