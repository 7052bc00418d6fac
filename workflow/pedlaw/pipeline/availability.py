"""Which of the study's files can be had, and what to tell the reader of those that cannot."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from pedlaw.pipeline.settings.measurement import Data
from pedlaw.pipeline.sources import RAW, Source, how_to_supply, mirror_folder
from pedlaw.support.errors import PedlawError


def not_yet_fetched(sources: Iterable[Source], *, verify: bool = True) -> list[Source]:
    """Return the sources that RAW lacks. With `verify`, a wrong checksum there is an error."""
    if not verify:
        return [source for source in sources if not (RAW / source.path).is_file()]
    return _absent_from(RAW, sources, "this copy", "Delete it, and it is fetched again")


def not_in_the_mirror(sources: Iterable[Source], data: Data) -> list[Source]:
    """Return the sources that only a server can give. A wrong checksum there is an error."""
    mirror = mirror_folder(data.mirror)
    return _absent_from(mirror, sources, "the mirror's copy", "Replace or delete it")


def what_is_left_out(
    missing: Mapping[str, str], left_out: Mapping[str, Sequence[str]], data: Data
) -> list[str]:
    """Return lines for the page and the terminal. `left_out` lists names by kind of thing."""
    if not missing:
        return []
    path, cause = next(iter(missing.items()))
    things = [f"{kind} {', '.join(names)}" for kind, names in left_out.items() if names]
    return [
        "This is a partial study: it has all that the files at hand allow.",
        f'Left out: {"; ".join(things)}. Claims that need them read "not tested".',
        f"Not in the mirror, and not to be downloaded: {', '.join(missing)}.",
        f"The download fails at {path}: {cause}.",
        f"{how_to_supply(mirror_folder(data.mirror))}. The same command then builds just the rest.",
    ]


def sources_without_files(missing: Mapping[str, str], names: Sequence[str], data: Data) -> str:
    """Return why `other_crowds` gives no pooled answer; nothing if no file is missing."""
    if not missing:
        return ""
    path, cause = next(iter(missing.items()))
    return (
        f"There is no pooled answer, as these sources are left out: {', '.join(names)}. "
        f"Not in the mirror, and not to be downloaded: {', '.join(missing)}. "
        f"The download fails at {path}: {cause}. {how_to_supply(mirror_folder(data.mirror))}."
    )


def _absent_from(folder: Path, sources: Iterable[Source], what: str, advice: str) -> list[Source]:
    absent = []
    for source in sources:
        file = folder / source.path
        if not file.is_file():
            absent.append(source)
        elif not source.matches(file):
            raise PedlawError(f"{file}: {what} has the wrong SHA-256 checksum. {advice}")
    return absent
