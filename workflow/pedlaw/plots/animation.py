"""Crowds as a GIF. Pillow draws it, many times faster than Matplotlib would."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from pedlaw.crowd.observables.snapshots import Snapshot, end_time, snapshots
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.scenario.floor import open_outlines
from pedlaw.crowd.scenario.schema import Point, Scenario
from pedlaw.plots.stills import BORDER, GATE, OBSTACLE, group_colour, solids, view
from pedlaw.plots.style import COLOURS
from pedlaw.support.files import PathLike, atomic
from pedlaw.trajectories.table import Trajectories

MAX_FRAMES = 160
MAX_DISCS = 1_000_000  # over all frames; a huge crowd gets fewer frames
FRAME_MILLISECONDS = 60
SHORTEST_INTERVAL = 0.1  # s of simulated time between frames
MAX_WIDTH, MAX_HEIGHT, FOOTER = 720, 540, 24  # pixels
OVERSAMPLING = 2  # drawn larger and then shrunk, for smooth edges
SIDE_BY_SIDE_WIDTH, SIDE_BY_SIDE_SECONDS = 960, 30.0

Bounds = tuple[float, float, float, float]  # west, south, east, north
Walls = Sequence[Sequence[Point] | np.ndarray]


def write_gif(run: Simulation, path: PathLike) -> None:
    """Animate the scenario's view, up to its `still.until` or the end of the run."""
    end = min(end_time(run), run.scenario.still.until or math.inf)
    canvas = _Canvas(view(run), MAX_WIDTH, open_outlines(run.scenario), run.scenario)
    _save([*map(canvas.draw, snapshots(run, _times(run, 0, end)))], path)


def write_side_by_side(
    crowds: Mapping[str, Trajectories], path: PathLike, walls: Walls = ()
) -> None:
    """Animate recorded or simulated crowds on one clock and at one scale, each with its label.

    It shows the SIDE_BY_SIDE_SECONDS in which the first crowd is largest.
    """
    first = next(iter(crowds.values()))
    frames = np.sort(first.data["frame"].to_numpy()) / first.fps
    rows_within = np.searchsorted(frames, frames + SIDE_BY_SIDE_SECONDS) - np.arange(len(frames))
    start = float(frames[rows_within.argmax()])
    times = _times(first, start, max(min(start + SIDE_BY_SIDE_SECONDS, frames[-1]), start))
    points = np.vstack([first.data[["x", "y"]].to_numpy(), *walls])
    (west, south), (east, north) = points.min(axis=0) - BORDER, points.max(axis=0) + BORDER
    canvas = _Canvas((west, south, east, north), SIDE_BY_SIDE_WIDTH // len(crowds), walls)
    panels = [
        [
            canvas.draw(_recoloured(moment, time, crowd.fps, number), label)
            for time, moment in zip(times, snapshots(crowd, times), strict=True)
        ]
        for number, (label, crowd) in enumerate(crowds.items())
    ]
    _save([_in_a_row(row) for row in zip(*panels, strict=True)], path)


def _recoloured(moment: Snapshot, time: float, fps: float, colour: int) -> Snapshot:
    """Return a crowd's moment in one colour; empty if the crowd has ended before `time`."""
    moment = moment._replace(group=np.full_like(moment.group, colour))
    return moment.where(np.full(len(moment.id), time - moment.time <= 1 / fps))._replace(time=time)


def _in_a_row(pictures: Sequence[Image.Image]) -> Image.Image:
    pixels = np.hstack([np.asarray(picture) for picture in pictures])
    pixels[:, pictures[0].width :: pictures[0].width] = 1  # a grey line between the panels
    row = Image.fromarray(pixels)
    row.putpalette(pictures[0].getpalette() or [])
    return row


def _times(run: Trajectories, start: float, end: float) -> np.ndarray:
    most = min(MAX_FRAMES, max(MAX_DISCS // max(run.pedestrians, 1), 2))
    first, last = round(start * run.fps), round(end * run.fps)
    # A whole number of recorded frames to each picture keeps the motion even.
    stride = max(math.ceil((last - first) / (most - 1)), round(SHORTEST_INTERVAL * run.fps), 1)
    return np.arange(first, last + 1, stride) / run.fps


def _save(pictures: list[Image.Image], path: PathLike) -> None:
    with atomic(path) as scratch:
        pictures[0].save(
            scratch,
            format="GIF",
            save_all=True,
            append_images=pictures[1:],
            duration=FRAME_MILLISECONDS,
            loop=0,
            optimize=False,
        )


class _Canvas:
    def __init__(
        self, bounds: Bounds, width: int, walls: Walls, scenario: Scenario | None = None
    ) -> None:
        west, south, east, north = bounds
        self.corner = np.array([west, north])
        self.scale = OVERSAMPLING * min(width / (east - west), MAX_HEIGHT / (north - south))
        self.size = (
            math.ceil((east - west) * self.scale),
            math.ceil((north - south) * self.scale),
        )
        self.floor = Image.new("RGB", self.size, "white")
        pen = ImageDraw.Draw(self.floor)
        for solid in solids(scenario) if scenario else ():
            pen.polygon(self._pixels(solid).ravel().tolist(), fill=OBSTACLE)
        for ends in map(self._pixels, set(scenario.gates()) if scenario else ()):
            dashes = min(math.ceil(math.dist(*ends) / (10 * OVERSAMPLING)), 1000)
            for dash in np.linspace(ends[0], ends[1], 2 * dashes + 2).reshape(-1, 4).tolist():
                pen.line(dash, fill=GATE, width=2 * OVERSAMPLING)
        for outline in walls:
            pen.line(self._pixels(outline).ravel().tolist(), fill="black", width=2 * OVERSAMPLING)
        self.bar = 10 ** math.floor(math.log10((east - west) / 3))  # m
        self.font = ImageFont.load_default(13)
        self.palette = _palette(len(scenario.groups) if scenario else len(COLOURS))

    def _pixels(self, points: object) -> np.ndarray:
        return (np.array(points) - self.corner) * [self.scale, -self.scale]

    def draw(self, moment: Snapshot, label: str = "") -> Image.Image:
        picture = self.floor.copy()
        pen = ImageDraw.Draw(picture)
        centres = self._pixels(moment.position)
        trails = self._pixels(moment.trail).reshape(len(centres), 2 * moment.trail.shape[1])
        radii = np.maximum(moment.radius * self.scale, 1)[:, None]
        colours = [group_colour(group) for group in moment.group]
        for line, colour in zip(trails.tolist(), colours, strict=True):
            pen.line(line, fill=_tint(colour, 1 / 3), width=3 * OVERSAMPLING)
        boxes = np.hstack([centres - radii, centres + radii]).tolist()
        for box, colour in zip(boxes, colours, strict=True):
            pen.ellipse(box, fill=colour)
        caption = f"{label}   t = {moment.time:.1f} s".strip()
        picture = self._with_footer(picture.reduce(OVERSAMPLING), caption)
        return picture.quantize(palette=self.palette, dither=Image.Dither.NONE)

    def _with_footer(self, picture: Image.Image, caption: str) -> Image.Image:
        page = Image.new("RGB", (max(picture.width, 260), picture.height + FOOTER), "white")
        page.paste(picture)
        pen, level = ImageDraw.Draw(page), picture.height + FOOTER // 2
        pen.text((8, level), caption, fill="black", font=self.font, anchor="lm")
        right = page.width - 8
        left = right - self.bar * self.scale / OVERSAMPLING
        pen.line([left, level, right, level], fill="black", width=2)
        pen.text((left - 6, level), f"{self.bar:g} m", fill="black", font=self.font, anchor="rm")
        return page


@cache
def _tint(colour: str, strength: float) -> tuple[int, ...]:
    return tuple(round(255 - strength * (255 - part)) for part in ImageColor.getrgb(colour))


def _palette(groups: int) -> Image.Image:
    """Return a palette of a few tints of each colour in use, which makes a small file."""
    inks = ["black", GATE, *COLOURS[:groups]]
    tints = [_tint(ink, strength) for ink in inks for strength in (1 / 3, 2 / 3, 1)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(
        [part for colour in [(255,) * 3, _tint(OBSTACLE, 1), *tints] for part in colour]
    )
    return palette
