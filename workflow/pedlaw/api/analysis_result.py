"""The result of `analyze`: its numbers, its verdict in words, and its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from pedlaw.api.analysis_runs import RUN_HEADINGS, as_table, run_rows
from pedlaw.api.analysis_words import GAPS, NO_VERDICT, NOT_A_FORCE, anticipation_words, law_words
from pedlaw.api.control_words import (
    HEADINGS,
    ControlRow,
    advice_words,
    aligned,
    control_rows,
    control_words,
    overturned_words,
)
from pedlaw.api.panel_files import panel_files, save_panels
from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.measure.anticipation import Anticipation
from pedlaw.measure.control_settings import DriftControl, LaneControl
from pedlaw.measure.curves import well_sampled
from pedlaw.measure.lanes import NO_RATIO, beyond_lanes, share_beyond_lanes
from pedlaw.measure.settings import AnticipationMethod, Method, VerdictRule
from pedlaw.measure.verdicts import (
    NO_EVIDENCE,
    Control,
    LawEvidence,
    LawVerdict,
    anticipates,
    judge_law,
)
from pedlaw.support.files import plain, write_csv
from pedlaw.support.notes import code_of, with_doubt
from pedlaw.trajectories.kinematics import USUAL_CUTOFF_HZ, cutoff_fraction
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying.clocks import OWN_CLOCKS
from pedlaw.trajectories.tidying.continuity import MANY_GAPS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PANELS = ("tracks", "energy", "g_r", "g_tau", "anticipation")
FILES = (
    *(SUMMARY, "runs.csv", "energy.csv", "curves.csv", "figure.png", "figure.pdf"),
    *(*panel_files(PANELS), PAGE),
)
HEADLINES = (
    *("tau_samples", "tau_samples_estimated", "window", "exponent", "exponent_ci", "reason"),
    *("law", "anticipation", "anticipation_ci", "anticipates", "verdict"),
    *("steady", "exponent_local", "exponent_local_ci", "exponent_local_reason", "law_rests_on"),
    *("anticipation_shifted", "anticipation_shifted_ci", "anticipation_shifted_reason"),
    *("beyond_lanes", "share_beyond_lanes"),
    *("baseline", "pairs", "level", "dropped_share", "noise", "mean_speed", "overturned_by"),
    *("name", "runs", "window_given", "approach_classes"),
)
RULE, LANES = VerdictRule(), LaneControl()


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysis(Result):
    """What `analyze` measured. It shows itself in Jupyter.

    Attributes:
        numbers: Every number of the fit and its bootstrap, by name.
        energy: For each bin of `tau` (s), the `observed` count, that of the
            baseline (`null`), `g` and `energy`.
        fitted: The energy beside the fit and its band, scaled so that the fit is 1 at 1 s.
        curves: g of distance (m) and of τ (s), for each `curve` and `class` of pairs.
        scenes: The filtered positions (m) and velocities (m/s) of each scene.
        method: The settings behind the exponent, also those that were chosen from the data.
        notes: What was inferred or looks odd.
        inputs: The files that were read, which `save` never overwrites.
        ratio: The anticipation ratio, with the counts behind it.
        evidence: What `law` takes from the exponent as written.
        steady: Whether head count, density and speed stay level in every scene; None if a scene
            is too short to tell.
        local_numbers: As `numbers`, with time scrambled within blocks.
        local_evidence: As `evidence`, with time scrambled within blocks.
        exponent_local_reason: Why there is no local exponent.
        drift_control: The settings behind `steady` and the local exponent.
        shifted: As `ratio`, with each track shifted in time.
        anticipation_shifted_reason: Why there is no shifted ratio.
        baseline: `time_scrambled`, or `repeats` if runs were mixed.
        pairs: `all`, or whether only pairs with the `same` or `different` labels count.
        controls: The `exponent` that `drift`, `level`, `noise` and `frame_rate` each lead to.
        noise: The tracking noise of the positions in m, in the noisiest scene.
        mean_speed: The people's mean speed in m/s, which that noise has not inflated.
        name: What figures call these data.
        runs: Each scene's own `exponent` on the same window, `anticipation` and other values.
        window_given: Whether the window was given or shared, and not found in these data alone.
        approach_classes: The edges in m/s between the classes of the `curves`.

    Example:
        >>> result = pedlaw.analyze(pedlaw.simulate("hallway"))
        >>> result.anticipates
        True
        >>> page = result.save("hallway-results")
    """

    _template = "analysis"
    _files = FILES

    numbers: Mapping[str, Any]
    energy: pd.DataFrame = field(repr=False)
    fitted: pd.DataFrame = field(repr=False)
    curves: pd.DataFrame = field(repr=False)
    scenes: Sequence[Trajectories] = field(repr=False)
    method: Method
    notes: tuple[str, ...]
    inputs: Sequence[Path] = ()
    ratio: Anticipation = NO_RATIO
    evidence: LawEvidence = field(default=NO_EVIDENCE, repr=False)
    steady: bool | None = True
    local_numbers: Mapping[str, Any] = field(default_factory=dict, repr=False)
    local_evidence: LawEvidence = field(default=NO_EVIDENCE, repr=False)
    exponent_local_reason: str | None = None
    drift_control: DriftControl = field(default_factory=DriftControl, repr=False)
    shifted: Anticipation = NO_RATIO
    anticipation_shifted_reason: str | None = None
    baseline: Literal["time_scrambled", "repeats"] = "time_scrambled"
    pairs: Literal["all", "same", "different"] = "all"
    controls: Mapping[str, Control] = field(default_factory=dict)
    noise: float | None = None
    mean_speed: float | None = None
    name: str = "trajectories"
    runs: Sequence[dict[str, Any]] = field(default=(), repr=False)
    window_given: bool = False
    approach_classes: tuple[float, ...] = ()

    @property
    def tau_samples(self) -> int:
        """How many pairs in a frame are on a collision course, however far off the collision."""
        return int(self.numbers["tau_samples"])

    @property
    def tau_samples_estimated(self) -> bool:
        """Whether a frame holds over 2,500 people, so that τ beyond the bins was only sampled."""
        return bool(self.numbers.get("tau_samples_estimated"))

    @property
    def anticipation(self) -> float | None:
        """The anticipation ratio: observed over expected collision courses; 1 with no avoidance."""
        return plain(self.ratio.ratio)

    @property
    def anticipation_ci(self) -> tuple[float, float] | None:
        """The ratio's 95% interval, from a bootstrap over blocks of time."""
        return _range(self.ratio.low, self.ratio.high)

    @property
    def anticipates(self) -> bool | None:
        """Whether collision courses are clearly rarer than expected; None if undecided."""
        if self._noted(OWN_CLOCKS):
            return None
        return anticipates(self.ratio.low, self.ratio.high, RULE)

    @property
    def anticipation_shifted(self) -> float | None:
        """The ratio with each track shifted by up to 5 s in time: what lanes alone give."""
        return plain(self.shifted.ratio)

    @property
    def anticipation_shifted_ci(self) -> tuple[float, float] | None:
        """The shifted ratio's 95% interval."""
        return _range(self.shifted.low, self.shifted.high)

    @property
    def share_beyond_lanes(self) -> float | None:
        """The share of the ratio's distance below 1 that is lost when the tracks are shifted."""
        return plain(share_beyond_lanes(self.ratio, self.shifted))

    @property
    def beyond_lanes(self) -> bool | None:
        """Whether the ratio is clearly below the shifted one; None without both intervals."""
        return None if self._noted(OWN_CLOCKS) else beyond_lanes(self.ratio, self.shifted, LANES)

    @property
    def law(self) -> LawVerdict:
        """`consistent` with 1/τ², `departs` from it, `absent` in ample data, or `undecided`."""
        if self._noted(OWN_CLOCKS):
            return "undecided"
        return judge_law(self.evidence, self.controls, RULE).law

    @property
    def overturned_by(self) -> tuple[str, ...]:
        """The controls that leave `law` undecided, where the exponent alone would decide it."""
        return judge_law(self.evidence, self.controls, RULE).overturned_by

    @property
    def law_rests_on(self) -> str:
        """Always `exponent`. The local exponent is one of its `controls`."""
        return "exponent"

    @property
    def level(self) -> float | None:
        """The level of g beyond the window. The fit takes it to be 1."""
        return plain(self.numbers.get("level"))

    @property
    def dropped_share(self) -> float | None:
        """The share of the window's bins that the fit dropped, as their energy is not positive."""
        return plain(self.numbers.get("dropped_share"))

    @property
    def exponent(self) -> float | None:
        """The p of E ∝ 1/τ^p, or None if no power law was found."""
        return plain(self.numbers["exponent"])

    @property
    def window(self) -> tuple[float, float] | None:
        """The range of τ in s that was fitted, or None."""
        return _range(self.numbers["window_low"], self.numbers["window_high"])

    @property
    def exponent_ci(self) -> tuple[float, float] | None:
        """The exponent's 95% interval, from a bootstrap over blocks of time, or None."""
        return _range(self.numbers["bootstrap_low"], self.numbers["bootstrap_high"])

    @property
    def exponent_local(self) -> float | None:
        """The exponent with time scrambled only within blocks, which drift lowers less."""
        return plain(self.local_evidence.exponent)

    @property
    def exponent_local_ci(self) -> tuple[float, float] | None:
        """The local exponent's 95% interval, or None."""
        return _range(self.local_evidence.low, self.local_evidence.high)

    @property
    def reason(self) -> str | None:
        """Why no power law was found."""
        return self.numbers["no_power_law"]

    @property
    def verdict(self) -> str:
        """Both answers in plain words, and the table of controls, in at most twelve lines."""
        rows = self._control_rows()
        return "\n".join(
            [self._answers(), *([*aligned([HEADINGS, *rows]), NOT_A_FORCE] if rows else [])]
        )

    def chosen_options(self) -> dict[str, Any]:
        rates = [*dict.fromkeys(scene.fps for scene in self.scenes)]
        cutoffs = [round(cutoff_fraction(USUAL_CUTOFF_HZ, fps) * fps / 2, 9) for fps in rates]
        return {
            "fps": rates if rates[1:] else rates[0],
            "cutoff_hz": cutoffs if rates[1:] else cutoffs[0],
            "bin_width": self.method.bins.width,
            "scrambles": self.method.scramble.count,
            "window": self.window,
            "approach_classes": self.approach_classes,
        }

    def _noted(self, code: str) -> bool:
        return code in map(code_of, self.notes)

    def _answers(self) -> str:
        if self._noted(OWN_CLOCKS):
            return NO_VERDICT
        cause = GAPS if self._noted(MANY_GAPS) else ""
        ratio = anticipation_words(
            self.ratio, RULE, self.shifted, self.anticipation_shifted_reason, cause=cause
        )
        # More data would not help a recording whose camera is too poor.
        poor = [name for name, one in self.controls.items() if one.status == "unknown"]
        failed = self.overturned_by or [name for name in poor if name != "drift"]
        law = law_words(
            self.evidence, self.numbers, RULE, overturned=overturned_words(failed), cause=cause
        )
        advice = [advice_words(failed, repeats=self.baseline == "repeats")] if failed else []
        return with_doubt("\n".join([ratio, law, *advice]), self.notes)

    def _control_rows(self) -> list[ControlRow]:
        if self.exponent is None or self._noted(OWN_CLOCKS):
            return []
        return control_rows(self.controls, control_words(self), self.overturned_by)

    def _values(self) -> dict[str, Any]:
        details = {
            "controls": {name: control._asdict() for name, control in self.controls.items()},
            "fit": dict(self.numbers),
            "fit_local": dict(self.local_numbers),
            "evidence": self.evidence._asdict() | self.ratio.numbers(),
            "method": self.method.model_dump(),
            "anticipation_method": AnticipationMethod(seed=self.method.scramble.seed).model_dump(),
            "drift_control": self.drift_control.model_dump(),
            "lane_control": LANES.model_dump(),
            "verdict_rule": RULE.model_dump(),
        }
        return {name: getattr(self, name) for name in HEADLINES} | details

    def plot(self) -> "Figure":
        """Return a figure of the tracks, E with its fit, g(r), g(τ) and the anticipation ratio."""
        from pedlaw.plots.analysis import analysis_figure  # slow to import

        return analysis_figure(self.scenes, well_sampled(self.curves), self.fitted, self.summary())

    def tables(self) -> dict[str, pd.DataFrame]:
        """Return the tables that `save` writes, by the name of their file."""
        energy = self.energy.join(self.fitted.drop(columns="tau").add_prefix("scaled_"))
        return {"runs.csv": as_table(self.runs), "energy.csv": energy, "curves.csv": self.curves}

    def run_rows(self) -> list[tuple[str, ...]]:
        """Return the table of runs as rows of text, with the headings first."""
        return [RUN_HEADINGS, *run_rows(self.runs)]

    def _page_values(self) -> dict[str, Any]:
        rows = self._control_rows()
        table = {"control_rows": rows, "control_headings": HEADINGS, "caution": NOT_A_FORCE}
        return {
            "scenes": self.scenes,
            "answers": self._answers(),
            "run_rows": self.run_rows(),
            **table,
        }

    def _write_data(self, files: Mapping[str, Path]) -> None:
        from pedlaw.plots.analysis import analysis_panels

        for name, table in self.tables().items():
            write_csv(table, files[name])
        curves = well_sampled(self.curves)
        save_panels(analysis_panels(self.scenes, curves, self.fitted, self.summary()), files)


def _range(low: float | None, high: float | None) -> tuple[float, float] | None:
    ends = plain([low, high])
    return None if None in ends else (ends[0], ends[1])
