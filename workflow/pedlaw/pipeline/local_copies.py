"""The study's files for a command that runs outside the workflow."""

from collections.abc import Sequence
from pathlib import Path

from pedlaw.pipeline.settings.measurement import Data
from pedlaw.pipeline.sources import RAW, Source, how_to_supply, mirror_folder
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import STUDY
from pedlaw.support.validation import read_yaml


def local_copies(sources: Sequence[Source], downloads: Path) -> dict[str, Path]:
    """Return each file's checked copy: a study's in this folder, the mirror's, or a download."""
    data = Data.check(read_yaml(STUDY / "config.yaml")["data"], source="config.yaml")
    mirror, files = mirror_folder(data.mirror), {}
    for source in sources:
        copies = (folder / source.path for folder in (RAW, mirror, downloads))
        if copy := next((file for file in copies if file.is_file() and source.matches(file)), None):
            files[source.path] = copy
    if absent := [source for source in sources if source.path not in files]:
        from pedlaw.pipeline.download import fetch, obstacles  # slow to import

        remote = [source for source in absent if not (mirror / source.path).is_file()]
        if missing := obstacles(remote, retries=data.retries, timeout=data.timeout_seconds):
            path, cause = next(iter(missing.items()))
            raise PedlawError(
                f"{len(missing)} files could not be had, such as {path} ({cause}). "
                f"{how_to_supply(mirror)}"
            )
        fetch(absent, downloads, mirror=mirror, retries=data.retries, timeout=data.timeout_seconds)
    return files | {source.path: downloads / source.path for source in absent}
