"""Self-contained HTML pages, in which all inserted text is escaped."""

import base64
import math
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from pedlaw.support.files import PathLike
from pedlaw.support.notes import WarningNote, warnings_in


def render(template: str, **values: Any) -> str:
    """Return the page. Warnings among its `notes` leave that list, and stand at the top."""
    notes = values.get("notes", ())
    values.setdefault("warnings", warnings_in(notes))
    values["notes"] = [note for note in notes if not isinstance(note, WarningNote)]
    return _templates().get_template(template).render(**values)


@cache
def _templates() -> jinja2.Environment:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    pages.filters |= {"embedded": _embedded, "digits": digits, "short": _short}
    return pages


def digits(value: float | None, places: int = 2) -> str:
    if value is None or math.isnan(value):
        return "none"
    return f"{value:z,.{places}f}".replace("-", "−")


def _short(value: float | None) -> str:
    """Return a number as text, with no more digits than it has."""
    return "none" if value is None else f"{value:g}"


def _embedded(picture: PathLike) -> str:
    path = Path(picture)
    return f"data:image/{path.suffix[1:]};base64,{base64.b64encode(path.read_bytes()).decode()}"
