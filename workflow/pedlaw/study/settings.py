"""Every setting of the study. config.yaml holds their values and says what each one does."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

import yaml
from pydantic import Field, ValidationInfo, create_model, field_validator, model_validator

from pedlaw.crowd.models import model_names, model_parameters
from pedlaw.crowd.scenario import scenario_names
from pedlaw.locations import PACKAGE
from pedlaw.measure.settings import (
    BinWidth,
    Bootstrap,
    CurveBins,
    Radius,
    Rising,
    Scramble,
    ScrambleCount,
    Seconds,
    Seed,
    TauBins,
    WindowRule,
)
from pedlaw.study.paper import PAPER_GROUPS
from pedlaw.trajectories.units import UNITS_PER_METRE
from pedlaw.validation import Checked

# Names become parts of file names and of the dotted keys in numbers.json.
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$", max_length=60)]
Positive = Annotated[float, Field(gt=0)]
Cutoff = Annotated[float, Field(ge=0, lt=1)]
RESERVED_GROUPS = ("published", "matched", "sim", "scene", "ratio", "robust", "example")
# Listed, not imported: the readers would add half a second to every start of the workflow.
FORMATS = sorted(module.stem for module in PACKAGE.glob("trajectories/formats/[!_]*.py"))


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

    @field_validator("format", "unit")
    @classmethod
    def _is_known(cls, name: str | None, field: ValidationInfo) -> str | None:
        known = FORMATS if field.field_name == "format" else list(UNITS_PER_METRE)
        if name is not None and name not in known:
            raise ValueError(f"must be one of {', '.join(known)}")
        return name


class Kinematics(Checked):
    cutoff: dict[Name, Cutoff]
    cutoff_hz: float = Field(ge=0)
    difference: Literal["backward", "central", "forward"]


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


class Diagram(Checked):
    cell: float = Field(ge=0.05, le=20)
    seconds: Positive
    bin_width: Positive
    fewest_boxes: int = Field(ge=1)


class Simulations(Checked):
    seeds: int = Field(ge=2, le=10_000)
    first_seed: Seed
    fps: float = Field(ge=1, le=1000)
    duration: Positive | None
    neck_widths: list[Annotated[float, Field(ge=1, le=3)]] = Field(min_length=1)
    more_scenarios: list[str]
    bin_width: Annotated[float, Field(ge=0.001, le=0.1)]
    scrambles: ScrambleCount
    fixed_window: Annotated[list[Positive], Rising] = Field(min_length=2, max_length=2)
    diagram: Diagram

    @field_validator("more_scenarios")
    @classmethod
    def _are_known(cls, names: list[str]) -> list[str]:
        for name in set(names) - set(scenario_names()):
            raise ValueError(f"no scenario is called {name}")
        return names


# One field for each model's file, so that a new model needs no entry here.
_MODEL_FIELDS: dict[str, Any] = {
    name: (model_parameters(name), Field(default_factory=dict, validate_default=True))
    for name in model_names()
}
Models: Any = create_model("Models", __base__=Checked, **_MODEL_FIELDS)


class Matched(Checked):
    block_seconds: list[Seconds] = Field(min_length=1)
    scrambles: ScrambleCount


class Estimators(Checked):
    folds: int = Field(ge=2, le=100)
    synthetic_exponents: list[Annotated[float, Field(ge=0.5, le=5)]] = Field(min_length=1)
    synthetic_repeats: int = Field(ge=2, le=10_000)
    seed: Seed


class Calibration(Checked):
    crowds: list[Annotated[str, Field(pattern=r"^\w+/\w+$")]] = Field(min_length=1)
    seeds: int = Field(ge=3, le=10_000)
    scrambles: ScrambleCount


class Sensitivity(Checked):
    scrambles: ScrambleCount
    radii: list[Radius]
    cutoffs: list[Cutoff]
    bin_widths: list[BinWidth]
    null_blocks: list[Seconds]
    alphas: list[Annotated[float, Field(gt=0, lt=1)]]
    body_radii: list[Annotated[float, Field(ge=0.1, le=0.35)]]


class Necks(Checked):
    widths: dict[Name, Positive] = Field(min_length=1)
    line: tuple[tuple[float, float], tuple[float, float]]


class Robustness(Checked):
    seeds: int = Field(ge=2, le=10_000)
    matched: Matched
    estimators: Estimators
    calibration: Calibration
    sensitivity: Sensitivity
    necks: Necks
    screening_cell: float = Field(ge=0.05, le=20)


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
    simulations: Simulations
    models: Models
    bootstrap: Bootstrap
    robustness: Robustness

    @property
    def groups(self) -> dict[str, list[str]]:
        """The scenes of each group, the paper's two groups first."""
        groups: dict[str, list[str]] = {group: [] for group in PAPER_GROUPS}
        for scene, recording in self.recordings.items():
            if recording.group:
                groups.setdefault(recording.group, []).append(scene)
        return groups

    @property
    def method(self) -> dict[str, Any]:
        """The values of a `Method`."""
        sections = self.model_dump(include={"scramble", "bins", "window", "bootstrap"})
        return {"radius": self.pairs.radius, **sections}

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
        for scene in self.robustness.necks.widths.keys() - self.recordings.keys():
            raise ValueError(f"robustness.necks.widths: no recording is called {scene}")
        for crowd in self.robustness.calibration.crowds:
            model, scenario = crowd.split("/")
            if model not in model_names() or scenario not in scenario_names():
                raise ValueError(f"robustness.calibration.crowds: {crowd} is no model/scenario")
        if not 2 * self.bins.width <= self.window.cluster_seconds <= self.bins.limit / 5:
            raise ValueError(
                "window.cluster_seconds: must be from twice bins.width to a fifth of bins.limit"
            )
        return self


def load_settings(config: Mapping[str, Any]) -> Settings:
    """Check a workflow configuration. A recording or neck that is set to null is left out."""
    values = _from_command_line(dict(config))
    with suppress(KeyError, TypeError, AttributeError):  # the check below names what is amiss
        for entries in (values["recordings"], values["robustness"]["necks"]["widths"]):
            for name in [name for name, entry in entries.items() if entry is None]:
                del entries[name]
    return Settings.check(values, source="settings")


def _from_command_line(value: Any) -> Any:
    """Values given with --config arrive as text, even null and lists."""
    if isinstance(value, Mapping):
        return {str(key): _from_command_line(item) for key, item in value.items()}
    if value in ("null", "None", "~"):
        return None
    if isinstance(value, str) and value[:1] + value[-1:] in ("[]", "{}"):
        try:
            return yaml.safe_load(value)
        except yaml.YAMLError:
            return value
    return value
