"""A recorded scene on which models are tried: its task, and its people as the yardstick."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from pedlaw.comparison.distance import Score, Yardstick
from pedlaw.comparison.layout import Layout
from pedlaw.comparison.profile import SHORTEST, common_rate
from pedlaw.comparison.task import Task
from pedlaw.comparison.walking import Walk, parameters_of, walk
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories

TRAINING_SHARE = 2 / 3
SHORTEST_PART = SHORTEST + 1  # s; resampling may take a frame off each end


@dataclass(frozen=True, eq=False)
class Trial:
    task: Task
    yardstick: Yardstick

    @classmethod
    def of(
        cls, recording: Trajectories, layout: Layout | None = None, *, seed: int, stream: int = 0
    ) -> Self:
        rate, line = common_rate([recording]), layout.flow if layout else None
        yardstick = Yardstick([recording], rate=rate, line=line, seed=seed, stream=stream)
        return cls(Task.of(recording, layout, seed), yardstick)

    def walk(self, model: str, parameters: Mapping[str, Any] | None = None) -> Walk:
        return walk(self.task, model, parameters, fps=self.yardstick.rate, seed=self.yardstick.seed)

    def score(self, model: str, parameters: Mapping[str, Any] | None = None) -> Score:
        return self.yardstick.score(self.yardstick.measure([self.walk(model, parameters)]))


def mean_score(trials: Sequence[Trial], model: str, parameters: Mapping[str, Any]) -> Score | None:
    """None where the parameters contradict each other, or the model's run breaks down."""
    parameters_of(model)  # a missing package or an unknown model is an error, never a bad score
    try:
        return Score.mean([trial.score(model, parameters) for trial in trials])
    except PedlawError:
        return None


def split_in_time(scene: Trajectories) -> tuple[Trajectories, Trajectories]:
    """A scene's first two thirds, counted in people's time, and the rest."""
    frame = scene.data["frame"].to_numpy()
    occupied, needed = np.unique(frame), int(np.ceil(SHORTEST_PART * scene.fps))
    if len(occupied) < 2 * needed:
        raise PedlawError(
            f"{scene.name}: is too short to hold a part of it out: it lasts "
            f"{len(occupied) / scene.fps:.1f} s, and {2 * SHORTEST_PART:g} s are needed"
        )
    cut = np.clip(np.quantile(frame, TRAINING_SHARE), occupied[needed], occupied[-needed])
    when = f"{(cut - occupied[0]) / scene.fps:.0f} s"
    before, after = (
        replace(scene, data=scene.data[rows].reset_index(drop=True), name=f"{scene.name} {label}")
        for rows, label in ((frame < cut, f"up to {when}"), (frame >= cut, f"from {when} on"))
    )
    return before, after
