"""What a run of one target leaves out of date, and a `numbers.json` that holds none of it."""

import json
import os
import subprocess
import sys
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import read_json, write_json

NUMBERS = Path("results/numbers.json")
PAGE = "results/report.html"
NAMED_FIRST = (PAGE, "results/scorecard.csv")


def stale_files(snakefile: str, config: Mapping[str, Any]) -> set[str]:
    """Return the files on disk that the whole study would build again under `config`."""
    with TemporaryDirectory() as folder:
        settings = Path(folder, "settings.json")
        settings.write_text(json.dumps(config), encoding="utf-8")
        options = "--summary --nolock --rerun-incomplete --rerun-triggers mtime params input code"
        files = ["--snakefile", snakefile, "--configfile", str(settings)]
        summary = subprocess.run(
            [sys.executable, "-m", "snakemake", *files, *options.split()],
            env=os.environ | {"PEDLAW_OFFLINE": "1"},  # comparing needs no answer from a server
            capture_output=True,
            text=True,
        )
    if summary.returncode:
        cause = " ".join((summary.stderr + summary.stdout).split()[-40:])
        raise PedlawError(f"{NUMBERS}: cannot tell which results are current: {cause}")
    rows = (line.split("\t") for line in summary.stdout.splitlines())
    pending = (row[0] for row in rows if row[-1] == "update pending")
    return {name for name in pending if Path(name).exists()} - {NUMBERS.as_posix()}


def keep_current(parts: Iterable[str], stale: Collection[str], marks: Mapping[str, Any]) -> None:
    """Rewrite `numbers.json` with the `marks`, and the parts that are built and not `stale`."""
    current = [part for part in parts if Path(part).exists() and part not in stale]
    numbers = read_numbers(current) | dict(marks)
    if not current:
        NUMBERS.unlink(missing_ok=True)
    elif not (NUMBERS.exists() and read_json(NUMBERS) == numbers):
        write_json(numbers, NUMBERS)


def what_was_found(groups: Iterable[str], stale: Collection[str]) -> list[str]:
    """Return lines with each group's exponent and the page to read, where those are current."""
    numbers = read_json(NUMBERS) if NUMBERS.exists() else {}
    lines = []
    for group in (group for group in groups if f"{group}.exponent" in numbers):
        keys = ("exponent", "bootstrap.low", "bootstrap.high")
        exponent, low, high = (numbers.get(f"{group}.{key}") for key in keys)
        found = "no power law" if exponent is None else f"E ∝ 1/τ^{exponent:.2f}"
        interval = "" if high is None else f" (95% interval {low:.2f} to {high:.2f})"
        lines.append(f"{group.capitalize()}: {found}{interval}")
    if Path(PAGE).exists() and PAGE not in stale:
        lines.append(f"The page to read is {PAGE}")
    return lines


def what_is_stale(parts: Iterable[str], stale: Collection[str]) -> list[str]:
    """Return the terminal's last lines, which name what is out of date; none if nothing is."""
    if not stale:
        return []
    named = [name for name in NAMED_FIRST if name in stale]
    figures = sorted({Path(name).stem for name in stale if name.startswith("results/figures/")})
    named += [f"the figures {', '.join(figures)}"] if figures else []
    dropped = [Path(part).stem for part in parts if part in stale]
    return [
        f"Out of date under this run's settings and code: {len(stale)} files"
        + (f", among them {', '.join(named)}." if named else "."),
        *([f"{NUMBERS} leaves out the numbers of: {', '.join(dropped)}."] if dropped else []),
        "The same command without a target brings them up to date.",
    ]
