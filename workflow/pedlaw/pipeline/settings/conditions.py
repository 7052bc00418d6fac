"""The settings of the target `conditions`: the groups to compare, and the options of `analyze`."""

from typing import Any, Literal

from pydantic import BaseModel

from pedlaw.measure.settings import ApproachEdges, BinWidth, GivenWindow, ScrambleCount
from pedlaw.pipeline.groups import PAPER_GROUPS
from pedlaw.pipeline.settings.measurement import Name
from pedlaw.support.validation import Checked

# The study's sections that `analyze` has no option for, or one under `conditions`.
NOT_TAKEN = (
    "scramble",
    "bins",
    "curves",
    "window",
    "bootstrap",
    "anticipation",
    "lanes",
    "drift",
    "verdicts",
)


class ConditionSettings(Checked):
    groups: list[Name] | None = None
    window: GivenWindow | None = None
    bin_width: BinWidth | None = None
    scrambles: ScrambleCount | None = None
    approach_classes: ApproachEdges | None = None
    repeats: bool = False
    pairs: Literal["same", "different"] | None = None

    def among(self, groups: dict[str, list[str]]) -> dict[str, list[str]]:
        """Return the scenes of each group that is compared: by default, all but the paper's."""
        own = [group for group in groups if group not in PAPER_GROUPS]
        return {group: groups[group] for group in (own if self.groups is None else self.groups)}


def settings_not_taken(settings: Any) -> list[str]:
    """Return those of the study's `Settings` that were changed, and do not reach `conditions`."""
    changed = []
    for name in NOT_TAKEN:
        section: BaseModel = getattr(settings, name)
        changed += [f"{name}.{key}" for key in section.model_dump(exclude_defaults=True)]
    changed += ["kinematics.difference"] * (settings.kinematics.difference != "backward")
    for group, scenes in settings.conditions.among(settings.groups).items():
        changed += [f"kinematics.cutoff.{group}"] * (group in settings.kinematics.cutoff)
        own = (scene for scene in scenes if settings.recordings[scene].cutoff is not None)
        changed += [f"recordings.{scene}.cutoff" for scene in own]
    return [setting for setting in changed if setting != "scramble.seed"]
