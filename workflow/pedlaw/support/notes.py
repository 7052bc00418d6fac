"""Notes, and the warnings among them.

A result has one list of `notes`, which are strings. A warning is a note whose class says that it
puts the result in doubt, so it travels wherever the notes do. A note that the library has to
recognise has a code, as its words may change. A new string has lost both, so change a note's text
only with `reworded` or `notes_about`.
"""

from collections.abc import Iterable
from html import escape
from typing import Self

DOUBT = "This verdict is in doubt, because the input may have been misread: see the warnings."


class Note(str):
    """A note with a `code` for its kind. Parquet files store codes, so one is never renamed."""

    code: str | None

    def __new__(cls, text: str, code: str | None = None) -> Self:
        note = super().__new__(cls, text)
        note.code = code
        return note


class WarningNote(Note):
    """A note that puts the result in doubt. It names the option that settles it."""


class ReadingWarning(WarningNote):
    """A warning that a file may have been misread, so that no verdict on it is firm."""


class HasNotes:
    """Gives a result with `notes` its `warnings`."""

    notes: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the `notes` that put the result in doubt."""
        return tuple(warnings_in(self.notes))


def code_of(note: str) -> str | None:
    return note.code if isinstance(note, Note) else None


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
    return type(note)(text, note.code) if isinstance(note, Note) else text


def notes_about(name: str, notes: Iterable[str]) -> list[str]:
    """Return the notes, each under the name of what it is about."""
    return [reworded(note, f"{name}: {note}") for note in notes]


def with_doubt(verdict: str, notes: Iterable[str]) -> str:
    """Return the verdict, opened by a sentence of doubt if it rests on a doubtful reading."""
    return f"{DOUBT} {verdict}" if reading_warnings_in(notes) else verdict
