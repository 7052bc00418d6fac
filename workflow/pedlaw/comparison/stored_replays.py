"""A model's replays in a folder: each scene's trajectories, or why there are none."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pedlaw.comparison.layout import Layout
from pedlaw.comparison.profile import common_rate
from pedlaw.comparison.task import Task
from pedlaw.comparison.walking import checked_parameters, walk
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import write_text
from pedlaw.trajectories.table import Trajectories, load, save


def store_replay(
    stem: Path,
    recording: Trajectories,
    layout: Layout | None,
    model: str,
    parameters: Mapping[str, Any],
    seed: int,
) -> None:
    """Store the run, or why it broke down, which is a result of that model.

    A model that cannot start, as when its package is missing, raises and stores nothing.
    """
    values = checked_parameters(model, parameters)
    task = Task.of(recording, layout, seed)
    try:
        run = walk(task, model, values, fps=common_rate([recording]), seed=seed)
    except PedlawError as error:
        write_text(str(error), stem.with_suffix(".txt"))
    else:
        save(run, stem.with_suffix(".parquet"))


def stored_replay(stem: Path) -> Trajectories | str:
    reason = stem.with_suffix(".txt")
    return reason.read_text("utf-8") if reason.exists() else load(stem.with_suffix(".parquet"))
