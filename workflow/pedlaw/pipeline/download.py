"""Fetch files from a local mirror or the network, and check them."""

import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import requests

from pedlaw.pipeline.sources import Source, how_to_supply
from pedlaw.pipeline.transfer import Servers, Unavailable
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import atomic


def fetch(
    sources: Sequence[Source], folder: Path, *, mirror: Path, retries: int, timeout: float
) -> None:
    """Put each file under `folder`, or raise one error that lists every file still needed."""
    faults, servers = [], Servers(retries, timeout)
    for number, source in enumerate(sources, start=1):
        local = mirror / source.path
        print(f"[{number}/{len(sources)}] {source.path}", file=sys.stderr)
        try:
            with atomic(folder / source.path) as scratch:
                if local.is_file():
                    shutil.copyfile(local, scratch)
                    _verify(scratch, source, "the mirror's copy")
                else:
                    servers.ask(source.urls, partial(_download, source, scratch))
        except Unavailable as fault:
            faults.append(f"  {source.path}: {fault}")
    if faults:
        raise PedlawError(
            f"{len(faults)} of the study's files could not be had. {how_to_supply(mirror)}:\n"
            + "\n".join(faults)
        )


def obstacles(sources: Sequence[Source], *, retries: int, timeout: float) -> dict[str, str]:
    """Return why each file that is not on offer cannot be downloaded, without downloading any."""
    causes, servers = {}, Servers(retries, timeout)
    for source in sources:
        try:
            servers.ask(source.urls, _knock)
        except Unavailable as fault:
            causes[source.path] = str(fault)
    return causes


def _knock(url: str, timeout: tuple[float, float]) -> None:
    # Not HEAD, which some servers refuse. The body is never read.
    with requests.get(url, timeout=timeout, stream=True) as answer:
        answer.raise_for_status()


def _download(source: Source, target: Path, url: str, timeout: tuple[float, float]) -> None:
    import pooch  # slow to import, and a copy from the mirror needs neither
    from tqdm import tqdm

    terminal = sys.__stderr__ is not None and sys.__stderr__.isatty()
    bar = terminal and tqdm(
        desc=source.path, total=1, unit="B", unit_scale=True, file=sys.__stderr__
    )
    pooch.HTTPDownloader(progressbar=bar, timeout=timeout)(url, str(target), None)
    _verify(target, source, "the download")


def _verify(file: Path, source: Source, what: str) -> None:
    if not source.matches(file):
        raise Unavailable(f"{what} has the wrong SHA-256 checksum")
