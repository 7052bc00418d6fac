"""Checks of the shapes in a scenario, with refusals in the terms of someone who draws a floor."""

import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely

FORMS = {
    "point": "a point is two numbers, [x, y]",
    "line": "a line is two points, [[x, y], [x, y]]",
    "wall": "a wall is two or more points, [[x, y], [x, y], ...]",
    "area": "an area is two opposite corners, or three or more corners, [[x, y], [x, y], ...]",
    "exit": "an exit is a line, [[x, y], [x, y]], or an area of three or more corners",
}


def shaped(kind: str) -> Callable[[Any], Any]:
    """Return a check that a value has one of the `FORMS`. It turns shapely's into coordinates."""

    def check(given: Any) -> Any:
        value = _coordinates(given, kind)
        fits = _is_list(value) and len(value) >= 2
        if fits and kind in ("point", "line"):
            fits = len(value) == 2
        if fits:
            depth = 0 if kind == "point" else 1
            fits = _depth(value[0]) == depth or _depth(value[-1]) == depth
        if not fits:
            raise ValueError(f"{FORMS[kind]}, not {reprlib.repr(value):.60}")
        return value

    return check


def listed(value: Any) -> Any:
    """Return a shapely geometry as the list of its parts, and anything else as it is."""
    return list(shapely.get_parts(value)) if isinstance(value, shapely.Geometry) else value


def as_wkt(value: Any) -> Any:
    """Return shapely geometry or PedPy's `WalkableArea` as WKT, and anything else as it is."""
    value = getattr(value, "polygon", value)
    if isinstance(value, list | tuple):
        raise ValueError("write it in WKT, as in POLYGON ((0 0, 9 0, 9 5, 0 0)), or use walls")
    if isinstance(value, str):
        return value.replace("\N{NO-BREAK SPACE}", " ")  # as copied from a web page
    return value.wkt if isinstance(value, shapely.Geometry) else value


def _coordinates(value: Any, kind: str) -> Any:
    if isinstance(value, str) and value.lstrip().upper().startswith(("POLYGON", "LINESTRING")):
        value = shapely.from_wkt(value, on_invalid="ignore") or value
    if isinstance(value, shapely.Geometry):
        if shapely.get_num_geometries(value) > 1 or shapely.get_num_interior_rings(value):
            raise ValueError(f"{FORMS[kind]}, not a shape with holes or several parts")
        if kind == "area" and not value.area:
            raise ValueError(f"an area is a Polygon, not a {value.geom_type}")
        if kind == "exit" and not value.area and shapely.get_num_coordinates(value) > 2:
            raise ValueError("an exit is a straight LineString of two points, or a Polygon")
        value = shapely.get_coordinates(value).squeeze()
    return value.tolist() if isinstance(value, np.ndarray) else value


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _depth(value: Any) -> int:
    """Return 0 for a number, 1 for a point, and 2 for anything that is nested deeper."""
    if isinstance(value, shapely.Point | np.ndarray):
        return 1
    return 1 + (bool(value) and _is_list(value[0])) if _is_list(value) else 0
