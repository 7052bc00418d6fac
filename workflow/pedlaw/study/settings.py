"""Every setting of the study. config.yaml holds their values and says what each one does."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

import yaml
from pydantic import Field, model_validator

from pedlaw.measure.settings import CurveBins, Radius, Scramble, TauBins, WindowRule
from pedlaw.study.paper import PAPER_GROUPS
from pedlaw.trajectories.kinematics import Difference
from pedlaw.validation import Checked

# Names become parts of file names and of the dotted keys in numbers.json.
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$", max_length=60)]
Positive = Annotated[float, Field(gt=0)]
Cutoff = Annotated[float, Field(ge=0, lt=1)]
RESERVED_GROUPS = ("published", "matched", "sim", "scene", "ratio", "robust")


class Data(Checked):
    mirror: str
    sources: str | None
    retries: int = Field(ge=0, le=20)
    timeout_seconds: Positive


class Recording(Checked):
    file: str
    group: Name | None = None
    format: str | None = None
    fps: Positive | None = None
    unit: str | None = None
    columns: str | None = None
    homography: str | None = None
    cutoff: Cutoff | None = None


class Kinematics(Checked):
    cutoff: dict[Name, Cutoff]
    cutoff_hz: float = Field(ge=0)
    difference: Difference


class Pairs(Checked):
    radius: Radius


class Collapse(Checked):
    r_range: Positive
    tau_range: Positive


class Density(Checked):
    cells: list[Annotated[float, Field(ge=0.05, le=20)]] = Field(min_length=1)
    seconds: Positive


class Figures(Checked):
    example_scene: Name
    map_scenes: list[Name] = Field(min_length=1, max_length=4)


class Settings(Checked):
    data: Data
    recordings: dict[Name, Recording]
    kinematics: Kinematics
    pairs: Pairs
    scramble: Scramble
    bins: TauBins
    curves: CurveBins
    window: WindowRule
    collapse: Collapse
    density: Density
    figures: Figures

    @property
    def groups(self) -> dict[str, list[str]]:
        """The scenes of each group, the paper's two groups first."""
        groups: dict[str, list[str]] = {group: [] for group in PAPER_GROUPS}
        for scene, recording in self.recordings.items():
            if recording.group:
                groups.setdefault(recording.group, []).append(scene)
        return groups

    def filtering(self, scene: str) -> dict[str, Any]:
        """The arguments of `kinematics_of` for a scene: its own cutoff, its group's, or in Hz."""
        recording = self.recordings[scene]
        cutoff = recording.cutoff
        if cutoff is None:
            cutoff = self.kinematics.cutoff.get(recording.group or "")
        chosen = {"cutoff_hz": self.kinematics.cutoff_hz} if cutoff is None else {"cutoff": cutoff}
        return {**chosen, "difference": self.kinematics.difference}

    @model_validator(mode="after")
    def _check_references(self) -> Self:
        for group, scenes in self.groups.items():
            if not scenes:
                raise ValueError(f"recordings: the group {group} needs a recording")
            if group in RESERVED_GROUPS:
                raise ValueError(f"recordings.{scenes[0]}.group: the name {group} is taken")
        for group in self.kinematics.cutoff.keys() - self.groups.keys():
            raise ValueError(f"kinematics.cutoff.{group}: no recording is in this group")
        shown = {
            "example_scene": [self.figures.example_scene],
            "map_scenes": self.figures.map_scenes,
        }
        for setting, scenes in shown.items():
            for scene in set(scenes) - self.recordings.keys():
                raise ValueError(f"figures.{setting}: no recording is called {scene}")
        if not 2 * self.bins.width <= self.window.cluster_seconds <= self.bins.limit / 5:
            raise ValueError(
                "window.cluster_seconds: must be from twice bins.width to a fifth of bins.limit"
            )
        return self


def load_settings(config: Mapping[str, Any]) -> Settings:
    """Check a workflow configuration. A recording that is set to null is left out."""
    values = _from_command_line(dict(config))
    if isinstance(recordings := values.get("recordings"), dict):
        values["recordings"] = {str(name): entry for name, entry in recordings.items() if entry}
    return Settings.check(values, source="settings")


def _from_command_line(value: Any) -> Any:
    """Values given with --config arrive as text, even null and lists."""
    if isinstance(value, Mapping):
        return {key: _from_command_line(item) for key, item in value.items()}
    if value in ("null", "None", "~"):
        return None
    if isinstance(value, str) and value[:1] + value[-1:] in ("[]", "{}"):
        try:
            return yaml.safe_load(value)
        except yaml.YAMLError:
            return value
    return value
