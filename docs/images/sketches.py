"""Draws the manual's three sketches beside this file: `python docs/images/sketches.py`.

They are schematic, and show no data.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

BLUE, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#555555"


def blank(axes: Axes, width: float, height: float, title: str = "") -> None:
    axes.set(xlim=(0, width), ylim=(0, height), aspect="equal", xticks=[], yticks=[])
    axes.set_title(title, fontsize=10)
    axes.spines[:].set_color("#bbbbbb")


def arrow(axes: Axes, start: ArrayLike, end: ArrayLike, colour: str, style: str = "-|>") -> None:
    props = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(np.asarray(end)), tuple(np.asarray(start)), arrowprops=props)


def walker(
    axes: Axes, place: ArrayLike, velocity: ArrayLike, colour: str, name: str, radius: float
) -> None:
    place, velocity = np.asarray(place), np.asarray(velocity)
    axes.add_patch(Circle(tuple(place), radius, color=colour, zorder=4))
    axes.text(*place, name, color="white", ha="center", va="center_baseline", zorder=5)
    arrow(axes, place, place + velocity, colour)


def time_to_collision() -> Figure:
    figure, (meeting, abreast) = plt.subplots(1, 2, figsize=(8, 3), width_ratios=[6, 3.6])
    blank(meeting, 6, 3.4, "Far apart, but on a collision course")
    radius, tau = 0.25, 2.0
    for name, colour, side in [("i", BLUE, -1), ("j", ORANGE, 1)]:
        velocity = np.array([-1.1 * side, 0.75])
        contact = np.array([3 + side * radius, 2.3])
        place = contact - tau * velocity
        meeting.plot(*np.transpose([place, contact]), ":", color=colour)
        meeting.add_patch(Circle(tuple(contact), radius, fill=False, ls="--", color=colour))
        walker(meeting, place, 0.8 * velocity, colour, name, radius)
        meeting.text(3 + 2.15 * side, 1.45, f"$v_{name}$", color=colour, ha="center")
    arrow(meeting, (0.55, 0.38), (5.45, 0.38), GREY, "<->")
    meeting.text(3, 0.48, "distance r", color=GREY, ha="center")
    meeting.text(
        3, 2.72, "If both keep their velocity,\nthe discs touch after the time τ", ha="center"
    )
    blank(abreast, 3.6, 3.4, "Close, but on no collision course")
    for name, colour, height in [("i", BLUE, 1.7), ("j", ORANGE, 1.0)]:
        abreast.plot([0.6, 3.3], [height, height], ":", color=colour)
        walker(abreast, (0.6, height), (1.1, 0), colour, name, radius)
    abreast.text(1.8, 2.72, "The discs never touch:\nτ is undefined", ha="center")
    return figure


def scrambled_baseline() -> Figure:
    figure, panels = plt.subplots(2, 3, figsize=(8, 4.2))
    # A and B swerve around each other, and C walks by. A sample is a place and a velocity.
    samples = {
        "A": [((0.5, 1.5), (0.7, 0.15)), ((1.9, 1.85), (0.7, 0.1)), ((3.5, 1.8), (0.7, -0.15))],
        "B": [
            ((4.6, 1.55), (-0.7, -0.15)),
            ((3.1, 1.15), (-0.7, -0.1)),
            ((1.6, 1.2), (-0.7, 0.15)),
        ],
        "C": [((0.5, 0.35), (0.7, 0)), ((2.0, 0.35), (0.7, 0)), ((3.5, 0.35), (0.7, 0))],
    }
    recorded = {"A": [0, 1, 2], "B": [0, 1, 2], "C": [0, 1, 2]}
    scrambled = {"A": [2, 0, 1], "B": [1, 2, 0], "C": [1, 0, 2]}
    for row, label, order in zip(
        panels, ["Recorded", "Time-scrambled"], [recorded, scrambled], strict=True
    ):
        row[0].set_ylabel(label, fontsize=11)
        for frame, axes in enumerate(row):
            blank(axes, 5.1, 2.8, f"Frame {frame + 1}")
            for name, colour in zip(samples, [BLUE, ORANGE, GREEN], strict=True):
                source = order[name][frame]
                walker(axes, *samples[name][source], colour, f"{name}{source + 1}", 0.3)
    panels[1, 1].text(
        2.55,
        2.25,
        "A1 and B3 never met,\nso they did not avoid each other",
        ha="center",
        va="center",
        size=8,
    )
    figure.supxlabel(
        "A2 is person A as recorded in frame 2. Scrambling moves samples to random frames.\n"
        "Each keeps its position and velocity, and each frame its number of people.",
        fontsize=10,
    )
    return figure


def anticipation_ratio() -> Figure:
    figure, panels = plt.subplots(1, 3, figsize=(8, 3.5))
    cases = [
        ("Expected:\ntime-scrambled pairs", [-4, 0, 4, 9], "4 on a collision course"),
        ("Observed, if people\nonly keep their distance", [-7, -2, 3, 8], "ratio = 4 / 4 = 1"),
        ("Observed, if people\nanticipate", [-28, 2, 23, 34], "ratio = 1 / 4 = 0.25"),
    ]
    start, distance, radius = np.array([0.5, 1.7]), 2.9, 0.26
    widest = np.arcsin(2 * radius / distance)  # of the directions that lead to contact
    for axes, (title, degrees, count) in zip(panels, cases, strict=True):
        blank(axes, 4, 3.4, title)
        axes.set_xlabel(count, fontsize=11)
        edge = distance * np.tan(widest)
        axes.fill(
            start[0] + np.array([0, distance, distance]),
            start[1] + np.array([0, edge, -edge]),
            color="#f9d9c2",
        )
        for angle in np.radians([*degrees, -42, -19, 17, 43]):
            end = start + 2.2 * np.array([np.cos(angle), np.sin(angle)])
            arrow(axes, start, end, ORANGE if abs(angle) < widest else GREY)
        for name, shift in [("i", 0), ("j", distance)]:
            walker(axes, start + np.array([shift, 0]), (0, 0), BLUE, name, radius)
    figure.supxlabel(
        "Each arrow is the velocity of i relative to j in one pair. All pairs have the same\n"
        "distance and relative speed. Those in the shaded cone would collide within the horizon.",
        fontsize=10,
    )
    return figure


if __name__ == "__main__":
    # A fixed salt and no date, so that an unchanged sketch gives an unchanged file.
    plt.rcParams.update({"svg.hashsalt": "pedlaw", "figure.constrained_layout.use": True})
    sketches = {
        "tau": time_to_collision,
        "scrambled": scrambled_baseline,
        "anticipation_ratio": anticipation_ratio,
    }
    for name, draw in sketches.items():
        draw().savefig(
            Path(__file__).with_name(f"{name}.svg"), metadata={"Date": None}, bbox_inches="tight"
        )
