"""Every setting of the study. config.yaml holds their values and says what each one does."""

from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Self

import yaml
from pydantic import ConfigDict, Field, model_validator

from pedlaw.comparison.geometry import load_geometry
from pedlaw.comparison.models import resolve_model
from pedlaw.crowd.models import model_names
from pedlaw.crowd.scenario.schema import scenario_names
from pedlaw.measure.control_settings import DriftControl, LaneControl
from pedlaw.measure.settings import (
    AnticipationMethod,
    Bootstrap,
    CurveBins,
    Scramble,
    TauBins,
    VerdictRule,
    WindowRule,
)
from pedlaw.pipeline.config_files import section_at
from pedlaw.pipeline.groups import PAPER_GROUPS
from pedlaw.pipeline.settings.benchmark import BenchmarkSettings, ModelFile
from pedlaw.pipeline.settings.conditions import ConditionSettings
from pedlaw.pipeline.settings.measurement import (
    Collapse,
    Data,
    Density,
    Figures,
    Kinematics,
    Name,
    OtherCrowds,
    Pairs,
    Recording,
)
from pedlaw.pipeline.settings.robustness import Robustness
from pedlaw.pipeline.settings.simulations import (
    Corridor,
    FittedModels,
    Floors,
    Models,
    Recovery,
    Replays,
    Simulations,
    Verification,
    check_fits,
    errors_of_setting,
)
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import RESOURCES, STUDY
from pedlaw.support.validation import Checked, read_yaml

RESERVED_GROUPS = ("published", "matched", "sim", "scene", "ratio", "robust", "example")
REMOVABLE = (
    "recordings",
    "further_recordings",
    "other_recordings",
    "robustness.necks.widths",
    "replays.walls",
    "fitted_models.fit",
    "benchmark.fit",
    "fitted_models.recovery.truths",
)


class Settings(Checked):
    model_config = ConfigDict(protected_namespaces=())  # pydantic before 2.10 warns of model_files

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
    anticipation: AnticipationMethod = AnticipationMethod()
    further_recordings: dict[Name, Recording] = Field(default_factory=dict)
    other_recordings: dict[Name, Recording] = Field(default_factory=dict)
    other_crowds: OtherCrowds = OtherCrowds()
    lanes: LaneControl = LaneControl()
    drift: DriftControl = DriftControl()
    verdicts: VerdictRule = VerdictRule()
    conditions: ConditionSettings = ConditionSettings()
    floors: Floors = Floors()
    verification: Verification = Verification()
    replays: Replays = Replays()
    fitted_models: FittedModels = FittedModels()
    model_files: list[ModelFile] | None = None
    benchmark: BenchmarkSettings = BenchmarkSettings()

    @property
    def own_models(self) -> dict[str, str]:
        """The path of each of the user's models, by the file's name."""
        return {Path(path).name: path for path in self.model_files or ()}

    @property
    def groups(self) -> dict[str, list[str]]:
        """The scenes of each group, the paper's two groups first."""
        groups: dict[str, list[str]] = {group: [] for group in PAPER_GROUPS}
        for scene, recording in self.recordings.items():
            if recording.group:
                groups.setdefault(recording.group, []).append(scene)
        return groups

    @property
    def all_recordings(self) -> dict[str, Recording]:
        """The study's recordings and then the further ones. A name in both is the study's."""
        return self.recordings | self.further_recordings | self.recordings

    @property
    def crowd_sources(self) -> dict[str, dict[str, Recording]]:
        """The recordings of each source of the target `other_crowds`."""
        sources: dict[str, dict[str, Recording]] = {}
        tagged = [(name, one) for name, one in self.all_recordings.items() if one.source]
        for name, recording in (*tagged, *self.other_recordings.items()):
            sources.setdefault(recording.source or name, {})[name] = recording
        return sources

    @property
    def method(self) -> dict[str, Any]:
        """The values of a `Method`."""
        sections = self.model_dump(include={"scramble", "bins", "window", "bootstrap"})
        return {"radius": self.pairs.radius, **sections}

    @property
    def counting(self) -> dict[str, Any]:
        """The values of a `Method` that the counts by block of time depend on."""
        sections = {name: self.method[name] for name in ("radius", "scramble", "bins")}
        return sections | {"bootstrap": {"block_seconds": self.bootstrap.block_seconds}}

    def filtering(self, scene: str) -> dict[str, Any]:
        """Return a scene's arguments of `kinematics_of`: its own cutoff, its group's, or in Hz."""
        cutoff = None
        if (recording := self.recordings.get(scene)) and (cutoff := recording.cutoff) is None:
            cutoff = self.kinematics.cutoff.get(recording.group or "")
        chosen = {"cutoff_hz": self.kinematics.cutoff_hz} if cutoff is None else {"cutoff": cutoff}
        return {**chosen, "difference": self.kinematics.difference}

    def labelled_reading(self, scene: str, locate: Callable[[str], str]) -> list[dict[str, Any]]:
        """Return a scene's arguments of `read_scenes`, with its labels, and its `filtering`."""
        recording = self.recordings[scene]
        labels = recording.labels and locate(recording.labels)
        return [recording.arguments(locate) | {"labels": labels}, self.filtering(scene)]

    @model_validator(mode="after")
    def _check_references(self) -> Self:
        for group, scenes in self.groups.items():
            if not scenes:
                raise ValueError(f"recordings: the group {group} needs a recording")
            if group in RESERVED_GROUPS:
                raise ValueError(f"recordings.{scenes[0]}.group: the name {group} is taken")
        for section in ("further_recordings", "other_recordings"):
            for scene, recording in getattr(self, section).items():
                if recording.group or recording.cutoff is not None:
                    raise ValueError(f"{section}.{scene}: takes no group and no cutoff")
        for group in self.kinematics.cutoff.keys() - self.groups.keys():
            raise ValueError(f"kinematics.cutoff.{group}: no recording is in this group")
        for group in sorted({*(self.conditions.groups or ())} - self.groups.keys()):
            raise ValueError(f"conditions.groups: no recording is in the group {group}")
        if self.replays.group not in self.groups:
            raise ValueError(f"replays.group: no recording is in the group {self.replays.group}")
        steady = [file.stem for file in RESOURCES.glob("steady/*.yaml")]
        for section in ("calibration", "sway", "block_bias"):
            scenarios = steady if section == "block_bias" else scenario_names()
            for crowd in getattr(self.robustness, section).crowds:
                model, scenario = crowd.split("/")
                if model not in model_names() or scenario not in scenarios:
                    raise ValueError(f"robustness.{section}.crowds: {crowd} is no model/scenario")
        if not 2 * self.bins.width <= self.window.cluster_seconds <= self.bins.limit / 5:
            raise ValueError(
                "window.cluster_seconds: must be from twice bins.width to a fifth of bins.limit"
            )
        return self

    @model_validator(mode="after")
    def _check_names_of_recordings(self) -> Self:
        corridor, recovery = self.simulations.corridor, self.fitted_models.recovery
        # The study's own may have been taken out of the recordings, where it can do without them.
        named = {
            "figures.example_scene": {self.figures.example_scene},
            "figures.map_scenes": {*self.figures.map_scenes},
            "robustness.necks.widths": {*self.robustness.necks.widths},
            "simulations.corridor.recordings": {*corridor.recordings} - {*Corridor().recordings},
            "replays.walls": {*self.replays.walls} - {*Replays().walls},
            "fitted_models.scenes": {*(self.fitted_models.scenes or ())},
            "fitted_models.recovery.scenes": {*recovery.scenes} - {*Recovery().scenes},
        }
        for setting, scenes in named.items():
            for scene in sorted(scenes - self.recordings.keys()):
                raise ValueError(f"{setting}: no recording is called {scene}")
        return self

    @model_validator(mode="after")
    def _check_replays(self) -> Self:
        for scene, walls in self.replays.walls.items():
            if scene in self.recordings:
                with errors_of_setting(f"replays.walls.{scene}"):
                    load_geometry(walls)
        self.fitted_models.check_searches(self.models.model_dump())
        check_fits("benchmark.fit", self.benchmark.fit)
        if len(self.own_models) < len(self.model_files or ()):
            raise ValueError("model_files: two files have the same name")
        for model in (
            *self.fitted_models.fit,
            self.fitted_models.recovery.model,
            *self.benchmark.fit,
        ):
            if resolve_model(model).files and model not in self.own_models:
                raise ValueError(f"model_files: has no file called {model}, which is to be fitted")
        return self


def load_settings(config: Mapping[str, Any], source: str = "settings") -> Settings:
    """Return the checked settings. A null entry under one of REMOVABLE is left out."""
    values = _from_command_line(dict(config))
    for setting in REMOVABLE:
        entries = _entries(values, setting)
        for name in [name for name, entry in entries.items() if entry is None]:
            _refuse_misspelt_removal(setting, name, source)
            del entries[name]
    return Settings.check(values, source=source)


def _entries(values: Any, setting: str) -> dict[str, Any]:
    """Return the mapping at a dotted key, or an empty one: the check then names what is amiss."""
    entries = section_at(values, setting)
    return entries if isinstance(entries, dict) else {}


def _refuse_misspelt_removal(setting: str, name: str, source: str) -> None:
    """Raise if `name` is nearly one of the study's own, which would stay in unnoticed."""
    known = list(map(str, _entries(read_yaml(STUDY / "config.yaml"), setting)))
    if name not in known and (close := get_close_matches(name, known, n=1, cutoff=0.7)):
        raise PedlawError(
            f"{source}: {setting}.{name}: no such entry to leave out (did you mean {close[0]}?)"
        )


def _from_command_line(value: Any) -> Any:
    """Return the value with null, lists and mappings parsed, which --config gives as text."""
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
