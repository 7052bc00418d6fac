"""The study's own settings of the recordings and their measurement, and shared types."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from pedlaw.measure.settings import Radius, ScrambleCount, Seed
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import PACKAGE
from pedlaw.support.validation import Checked, matching
from pedlaw.trajectories.known_files import with_known_reading
from pedlaw.trajectories.options import check_options
from pedlaw.trajectories.units import UNITS_PER_METRE

# Names become parts of file names and of the dotted keys in numbers.json.
NAME_IN_WORDS = "a name of up to 60 letters, digits, - and _, such as my_walk"
Name = Annotated[str, matching("[A-Za-z0-9][A-Za-z0-9_-]{0,59}", NAME_IN_WORDS)]
Positive = Annotated[float, Field(gt=0)]
Cutoff = Annotated[float, Field(ge=0, lt=1)]


# Read, not imported: the readers would bring pandas into every start of the workflow.
READERS = sorted(PACKAGE.glob("trajectories/formats/[!_]*.py"))
FORMATS = [reader.stem for reader in READERS]
Cell = bool | int | float | str


def format_aliases() -> list[str]:
    """Return the other names that the readers give their formats."""
    sources = "".join(reader.read_text(encoding="utf-8") for reader in READERS)
    return re.findall(r'"(.+?)"', "".join(re.findall(r"aliases=\(([^)]*)", sources)))


class Recording(Checked):
    """An entry under `recordings`. Most go to the reader; `labels` only for its strangers."""

    file: str
    group: Name | None = None
    format: str | None = None
    fps: Positive | None = None
    unit: str | None = None
    columns: str | None = None
    homography: str | None = None
    cutoff: Cutoff | None = None
    scale: Positive | None = None
    where: str | list[str] | dict[str | int, Cell | list[Cell]] | None = None
    scene: str | int | list[str] | None = None
    join: bool | None = None
    start: float | None = None
    end: float | None = None
    area: str | list[float] | None = None
    labels: str | None = None
    flow: Literal["street", "two_way", "one_way", "bottleneck", "crossing"] | None = None
    source: Name | None = None
    experiment: Name | None = None
    archive: str | None = None  # if `file` only names some of its `members`
    members: list[str] | None = Field(None, min_length=1)

    def arguments(self, locate: Callable[[str], str]) -> dict[str, Any]:
        """Return the arguments of `read_trajectories`, and any `members` of an archive.

        `locate` gives a named file's path.
        """
        homography = self.homography and locate(self.homography)
        files = {"source": locate(self.archive or self.file), "homography": homography or None}
        return files | self.model_dump(include={"members"}, exclude_none=True) | self._options()

    def _options(self) -> dict[str, Any]:
        """Return the options that were given, without those that name a file."""
        others = {"file", "homography", "group", "flow", "cutoff", "labels"}
        others |= {"source", "experiment", "archive", "members"}
        return self.model_dump(exclude=others, exclude_none=True)

    @model_validator(mode="before")
    @classmethod
    def _with_known_reading(cls, entry: Any) -> Any:
        return with_known_reading(entry)

    @field_validator("unit")
    @classmethod
    def _is_a_unit(cls, name: str | None) -> str | None:
        if name is not None and name not in UNITS_PER_METRE:
            raise ValueError(f"must be one of {', '.join(UNITS_PER_METRE)}")
        return name

    @field_validator("format")
    @classmethod
    def _is_a_format(cls, name: str | None) -> str | None:
        if name is not None and name not in FORMATS and name not in format_aliases():
            raise ValueError(f"must be one of {', '.join(FORMATS)}")
        return name

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        """Refuse before any job runs what the reader would refuse whatever the file."""
        if self.scale and self.homography:
            raise ValueError("scale and homography both take pixels to metres; give one")
        if self.members and self.labels:
            raise ValueError("members of an archive take no labels")
        unset = dict.fromkeys(["fps", "unit", "format", "columns", "homography"])
        try:
            check_options(**unset | self._options())
        except PedlawError as error:
            raise ValueError(str(error).replace("--", "")) from None
        return self


class KnownLaws(Checked):
    people: int = Field(4000, ge=100, le=100_000)
    trials: int = Field(1, ge=1, le=1000)
    seed: Seed = 0


class OtherCrowds(Checked):
    scrambles: ScrambleCount = 10
    known_laws: KnownLaws = KnownLaws()


class Data(Checked):
    mirror: str
    sources: str | None
    retries: int = Field(ge=0, le=20)
    timeout_seconds: Positive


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
