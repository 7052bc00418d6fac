"""Small helpers for the sentences in notes and errors."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from pedlaw.support.errors import LoadTrajectoryError, PedlawError
from pedlaw.support.notes import reworded, warnings_in
from pedlaw.trajectories import limits


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def one_line(text: str, longest: int = 2000) -> str:
    """Return text from a file made safe to print: short, and free of control characters."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:longest])
    return shown + "…" * (len(text) > longest)


def fit_to_keep(notes: Iterable[str], most: int = limits.MAX_NOTES) -> list[str]:
    """Return up to `most` notes, each once and on one line. Warnings are the last to be dropped."""
    notes = [reworded(note, one_line(note, 600)) for note in notes]
    # Of two equal texts a dict keeps the first, which has to be the warning.
    kept = {note: note for note in list(dict.fromkeys([*warnings_in(notes), *notes]))[:most]}
    return [kept[note] for note in dict.fromkeys(notes) if note in kept]


def quoted(text: object) -> str:
    return f"'{one_line(str(text), 40)}'"


def listed(texts: Iterable[object], most: int = 12) -> str:
    shown = list(islice(texts, most + 1))
    return ", ".join(map(quoted, shown[:most])) + ", …" * (len(shown) > most)


def flags(names: Iterable[str]) -> str:
    return " and ".join(f"--{name}" for name in names)


def without_options(message: str) -> str:
    """Return a note or an error without the clauses that name a flag, for where none applies."""
    first, *others = re.split(r"(?=[;.] )", message.removesuffix("."))
    kept = [clause for clause in others if not re.search(r"[ (]--[a-z]", clause)]
    return reworded(message, "".join([first, *kept]) + "." * message.endswith("."))


def natural_order(label: str) -> tuple[str, str]:
    """Return a key that puts "p2" before "p10"."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(40), label), label


def bare(name: str) -> str:
    """Return a name without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Turn whatever another library raises on a broken file into our own error."""
    try:
        yield
    except PedlawError:
        raise
    except Exception as error:
        cause = one_line(str(error) or type(error).__name__, 120)
        raise LoadTrajectoryError(f"is cut off, damaged or not {kind} ({cause})") from None
