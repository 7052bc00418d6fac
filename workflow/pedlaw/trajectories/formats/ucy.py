"""UCY's .vsp splines: counted lists of control points `x y frame angle`, in pixels."""

import re
from array import array
from collections.abc import Iterator
from functools import partial

import numpy as np

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.units import PIXELS
from pedlaw.trajectories.wording import quoted

COUNT = re.compile(r"\s*([0-9]{1,12})(\s+[-–—]\D.*)?\s*")
POINT = re.compile(r"\s*(-?[\d.,]+\s+){3}-?[\d.,]+(\s.*)?")
Lines = Iterator[tuple[int, str]]


def _recognises(source: SourceFile) -> bool:
    top = [line[:200] for line in source.first_lines if line.strip()][:3]
    if top and COUNT.fullmatch(top[0]) and "splines" in top[0]:
        return True
    return len(top) == 3 and all(map(COUNT.fullmatch, top[:2])) and bool(POINT.fullmatch(top[2]))


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    if options.where or options.scene:
        raise LoadTrajectoryError("has no columns that --where or --scene could name")
    points = array("d")
    with source.open_text() as file:
        texts = iter(partial(file.readline, limits.MAX_LINE_LENGTH), "")
        lines = ((number, text) for number, text in enumerate(texts, start=1) if text.strip())
        for person in range(1, _count(lines, "splines") + 1):
            count = _count(lines, "control points")
            limits.check_rows(len(points) // 5 + count)
            for _ in range(count):
                points.extend((person, *_point(lines)))
        # Obstacles may follow, and are of no use here.
        if "control points" in next(lines, (0, ""))[1]:
            raise LoadTrajectoryError("holds more splines than its first line says")
    if not points:
        raise LoadTrajectoryError("has no control points")
    people, line, x, y, frame = np.frombuffer(points).reshape(-1, 5).T
    return RawRecording(
        person=people.astype(np.int64),
        frame=frame,
        x=x,
        y=y,
        line=line.astype(np.int64),
        unit=PIXELS,
        corners=True,
        usual_fps=25,
        notes=["Control points were interpolated linearly to every frame."],
    )


def _next(lines: Lines) -> tuple[int, str]:
    if (line := next(lines, None)) is None:
        raise LoadTrajectoryError(
            "is cut off: it ends before the last of the splines that it announces"
        )
    return line


def _count(lines: Lines, what: str) -> int:
    number, text = _next(lines)
    if not (count := COUNT.fullmatch(text[:200])):
        raise LoadTrajectoryError(
            f"line {number}: {quoted(text.strip())} is not the number of {what}"
        )
    return int(count[1])


def _point(lines: Lines) -> tuple[float, ...]:
    number, text = _next(lines)
    try:
        x, y, frame, _angle = map(float, text.replace(",", ".").split()[:4])
    except ValueError:
        raise LoadTrajectoryError(
            f"line {number}: {quoted(text.strip())} is cut off or not x, y, frame and angle"
        ) from None
    return number, x, y, frame


FORMAT = Format(title="UCY splines", recognises=_recognises, read=_read, aliases=("vsp",))
