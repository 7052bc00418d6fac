"""Notes, and the warnings among them.

A result has one list of `notes`. A warning is a note whose class says that it puts the result in
doubt, so it travels wherever the notes do. The terminal, `--json` and every page look for that
class. A new string has lost it, so change a note's text only with `reworded` or `notes_about`.
"""

from collections.abc import Iterable
from html import escape

DOUBT = "This verdict is in doubt, because the input may have been misread: see the warnings."


class WarningNote(str):
    """A note that puts the result in doubt. It names the option that settles it."""

    __slots__ = ()


class ReadingWarning(WarningNote):
    """A warning that a file may have been misread, so that no verdict on it is firm."""

    __slots__ = ()


class HasNotes:
    """Gives a result with `notes` its `warnings`."""

    notes: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the `notes` that put the result in doubt."""
        return tuple(warnings_in(self.notes))


def warnings_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if isinstance(note, WarningNote)]


def reading_warnings_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if isinstance(note, ReadingWarning)]


def warnings_first(notes: Iterable[str]) -> list[str]:
    """Return the notes as plain text for display, with the warnings labelled and at the top."""
    notes = list(notes)
    others = [note for note in notes if not isinstance(note, WarningNote)]
    return [*(f"Warning: {note}" for note in warnings_in(notes)), *others]


def as_html(notes: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(note)}</li>' for note in warnings_first(notes))}</ul>"


def reworded(note: str, text: str) -> str:
    """Return `text` as the same kind of note as `note`."""
    return type(note)(text)


def notes_about(name: str, notes: Iterable[str]) -> list[str]:
    """Return the notes, each under the name of what it is about."""
    return [reworded(note, f"{name}: {note}") for note in notes]


def with_doubt(verdict: str, notes: Iterable[str]) -> str:
    """Return the verdict, opened by a sentence of doubt if it rests on a doubtful reading."""
    return f"{DOUBT} {verdict}" if reading_warnings_in(notes) else verdict
