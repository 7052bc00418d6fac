"""Which results are current, and a `numbers.json` that holds no others.

A job that writes a part of the numbers, or the page, also stores a digest of all that is behind it.
A result is current if the present settings, code and files give that digest.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from pedlaw.pipeline.numbers import read_numbers
from pedlaw.support.digests import sha256_of
from pedlaw.support.files import PathLike, read_json, write_json, write_text

NUMBERS = Path("results/numbers.json")
PAGE = "results/report.html"
OTHER_CROWDS = "results/numbers/other_crowds.json"  # a part from outside the default study


def digest_of_values(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:16]


def digest_of_contents(files: Iterable[PathLike]) -> str:
    """Return a digest of what the files hold, whatever their age. Some may not exist yet."""
    return digest_of_values(*(sha256_of(file) for file in files))


def digest_file(result: str) -> str:
    """Return where the digest of a part of the numbers, or of the page, is stored."""
    return f"results/numbers/{Path(result).stem}.digest"


def stale_results(digests: Mapping[str, str]) -> list[str]:
    """Return those results on disk whose stored digest is not the present one in `digests`."""
    stored = {result: Path(digest_file(result)) for result in digests if Path(result).exists()}
    return [
        result
        for result, file in stored.items()
        if not file.exists() or file.read_text("utf-8") != digests[result]
    ]


def declare_current(digests: Mapping[str, str], since: float) -> None:
    """Store the present digests of the results that `--touch` has renewed `since` that time."""
    for result, digest in digests.items():
        if Path(result).exists() and Path(result).stat().st_mtime >= since:
            write_text(digest, digest_file(result))


def keep_current(parts: Iterable[str], stale: Collection[str], marks: Mapping[str, Any]) -> None:
    """Rewrite `numbers.json` with the `marks`, and the parts that are built and not `stale`."""
    current = [part for part in parts if Path(part).exists() and part not in stale]
    numbers = read_numbers(current) | dict(marks)
    if not current:
        NUMBERS.unlink(missing_ok=True)
    elif not (NUMBERS.exists() and read_json(NUMBERS) == numbers):
        write_json(numbers, NUMBERS)
