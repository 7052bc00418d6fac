"""The settings under `recordings`: how each file is read."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Any, Self

from pydantic import field_validator, model_validator

from pedlaw.pipeline.settings.types import Cutoff, Name, Positive
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import PACKAGE
from pedlaw.support.validation import Checked
from pedlaw.trajectories.units import UNITS_PER_METRE

# Read, not imported: the readers would bring pandas into every start of the workflow.
READERS = sorted(PACKAGE.glob("trajectories/formats/[!_]*.py"))
FORMATS = [reader.stem for reader in READERS]
Cell = bool | int | float | str


def format_aliases() -> list[str]:
    """Return the other names that the readers give their formats."""
    sources = "".join(reader.read_text(encoding="utf-8") for reader in READERS)
    return re.findall(r'"(.+?)"', "".join(re.findall(r"aliases=\(([^)]*)", sources)))


class Recording(Checked):
    """A file or folder. All but `group` and `cutoff` are arguments of `read_trajectories`."""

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

    def arguments(self, locate: Callable[[str], str]) -> dict[str, Any]:
        """For `read_trajectories`. `locate` gives the path of a file that the settings name."""
        homography = self.homography and locate(self.homography)
        return {"source": locate(self.file), "homography": homography or None, **self._options()}

    def _options(self) -> dict[str, Any]:
        """The options that were given, without those that name a file."""
        return self.model_dump(exclude={"file", "homography", "group", "cutoff"}, exclude_none=True)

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
        unset = dict.fromkeys(["fps", "unit", "format", "columns", "homography"])
        try:  # imported by name, which keeps the reader's options out of the other rules' digests
            import_module("pedlaw.trajectories.options").check_options(**unset | self._options())
        except PedlawError as error:
            raise ValueError(str(error).replace("--", "")) from None
        return self
