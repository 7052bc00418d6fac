"""The study's `config.yaml`, with a user's changes laid over it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any

from pedlaw.pipeline.sources import read_sources
from pedlaw.support.errors import PedlawError
from pedlaw.support.validation import read_yaml
from pedlaw.trajectories.known_files import with_known_reading

LOCAL = Path("config.yaml")
MISNAMED = re.compile(r"config\.ya?ml(\.txt)?", re.IGNORECASE)
SECTIONS_OF_RECORDINGS = ("recordings", "further_recordings", "other_recordings")
# These describe a recording by its name, as a key or in a list.
ABOUT_RECORDINGS = ("robustness.necks.widths", "replays.walls", "simulations.corridor.recordings")

Config = dict[str, Any]


def read_config(path: Path) -> Config:
    """Return a file's settings. A file of only comments has none."""
    values = read_yaml(path)
    if not isinstance(values, dict | None):
        raise PedlawError(f"{path}: must hold settings, as in `key: value`")
    return values or {}


def local_config() -> list[Path]:
    """Return the working folder's `config.yaml`, if it has one. A near miss is an error."""
    for file in sorted(Path().iterdir()):
        if MISNAMED.fullmatch(file.name) and not (LOCAL.exists() and LOCAL.samefile(file)):
            raise PedlawError(f"{file}: is not read; put its settings in {LOCAL}, or rename it")
    return [LOCAL] if LOCAL.exists() else []


def study_config(built_in: Path, files: Sequence[Path], changes: Mapping[str, Any]) -> Config:
    """Return the built-in settings, changed by each of the `files` and then by `changes`."""
    config = read_config(built_in)
    if not config:
        raise PedlawError(f"{built_in}: is the study's own list of settings, but holds none")
    for section in SECTIONS_OF_RECORDINGS:  # so that a copy under another path is read alike
        if isinstance(entries := config.get(section), dict):
            config[section] = {name: with_known_reading(entry) for name, entry in entries.items()}
    layers = (read_config(file) for file in files if not file.samefile(built_in))
    for layer in (*layers, changes):
        for section, name in list(_with_another_file(config, layer)):
            _forget(config, section, name)
        config = _merged(config, layer)
    return config


def section_at(values: Any, setting: str) -> Any:
    """Return the value at a dotted key, or None if there is none."""
    for key in setting.split("."):
        values = values.get(key) if isinstance(values, Mapping) else None
    return values


def _merged(values: Any, changes: Any) -> Any:
    if not (isinstance(values, Mapping) and isinstance(changes, Mapping)):
        return deepcopy(changes)
    return {**values, **{key: _merged(values.get(key), item) for key, item in changes.items()}}


def _with_another_file(config: Config, changes: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield the section and name of each recording that the changes give another file."""
    pins = section_at(_merged(config, changes), "data.sources")
    for section in SECTIONS_OF_RECORDINGS:
        entries = section_at(changes, section)
        for name, entry in entries.items() if isinstance(entries, Mapping) else ():
            old, new = section_at(config, f"{section}.{name}.file"), section_at(entry, "file")
            if old and new and old != new and not _is_a_copy(Path(str(new)), old, pins):
                yield section, name


def _is_a_copy(file: Path, pinned: str, list_of_sources: str | None) -> bool:
    sets = read_sources(list_of_sources).values()
    pins = (source for sources in sets for source in sources if source.path == pinned)
    return file.is_file() and any(source.matches(file) for source in pins)


def _forget(config: Config, section: str, name: str) -> None:
    del config[section][name]
    for setting in ABOUT_RECORDINGS:
        entries = section_at(config, setting)
        if isinstance(entries, dict):
            entries.pop(name, None)
        elif isinstance(entries, list) and name in entries:
            entries.remove(name)
