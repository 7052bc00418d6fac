"""The settings under `robustness`."""

from typing import Annotated

from pydantic import Field

from pedlaw.measure.settings import BinWidth, Radius, ScrambleCount, Seconds, Seed
from pedlaw.pipeline.settings.measurement import Cutoff, Name, Positive
from pedlaw.support.validation import Checked, matching

Crowd = Annotated[str, matching(r"\w+/\w+", "MODEL/SCENARIO")]


class Matched(Checked):
    block_seconds: list[Seconds] = Field(min_length=1)
    scrambles: ScrambleCount


class Estimators(Checked):
    folds: int = Field(ge=2, le=100)
    synthetic_exponents: list[Annotated[float, Field(ge=0.5, le=5)]] = Field(min_length=1)
    synthetic_repeats: int = Field(ge=2, le=10_000)
    seed: Seed


class CoverageCheck(Checked):
    crowds: list[Crowd] = Field(min_length=1)
    seeds: int = Field(ge=3, le=10_000)
    scrambles: ScrambleCount


Calibration = CoverageCheck  # its released name


class Sway(Checked):
    # Every model is run in these two scenarios.
    crowds: list[
        Annotated[str, matching(r"\w+/(hallway|bottleneck)", "MODEL/hallway or MODEL/bottleneck")]
    ] = Field(
        [
            "powerlaw/hallway",
            "powerlaw/bottleneck",
            "helbing/bottleneck",
        ]
    )
    rms: float = Field(0.04, ge=0, le=0.5)
    hertz: tuple[Positive, Positive] = (0.6, 0.8)
    seed: Seed = 0


class Ratios(Checked):
    horizons: list[Annotated[float, Field(ge=0.1, le=10)]] = Field([0.5, 1, 2, 3, 4])
    spans: list[Annotated[float, Field(ge=0.1, le=10)]] = Field([0.4, 0.8, 2])


class VerdictErrors(Checked):
    rates: list[Positive] = Field([2.5, 5, 10])
    phases: int = Field(3, ge=1, le=100)
    parts: list[Annotated[int, Field(ge=2, le=100)]] = Field([2, 4])
    most_errors: float = Field(0.05, ge=0, le=1)


class CameraErrors(Checked):
    seeds: int = Field(2, ge=1, le=10_000)
    noises: list[Annotated[float, Field(gt=0, le=1)]] = Field([0.02, 0.05, 0.15])
    rates: list[Positive] = Field([2.5, 1.25])


class BlockBias(Checked):
    crowds: list[Crowd] = Field(
        [
            f"{model}/{scenario}"
            for model in ("powerlaw", "helbing", "moussaid", "least_effort")
            for scenario in ("crossing_streams", "opposed_streams", "narrowing_stream")
            if model != "helbing" or scenario == "narrowing_stream"
        ],
        min_length=1,
    )
    seeds: int = Field(8, ge=1, le=10_000)
    warm_up: float = Field(20.0, ge=0)
    block_seconds: list[Seconds] = Field([2, 5, 10, 20, 30], min_length=1)


class Sensitivity(Checked):
    scrambles: ScrambleCount
    radii: list[Radius]
    cutoffs: list[Cutoff]
    bin_widths: list[BinWidth]
    null_blocks: list[Seconds]
    alphas: list[Annotated[float, Field(gt=0, lt=1)]]
    body_radii: list[Annotated[float, Field(ge=0.1, le=0.35)]]
    cutoffs_hz: list[Positive] = Field([1, 0.5, 0.3])


class Necks(Checked):
    widths: dict[Name, Positive] = Field(min_length=1)
    line: tuple[tuple[float, float], tuple[float, float]]


class Robustness(Checked):
    seeds: int = Field(ge=2, le=10_000)
    matched: Matched
    estimators: Estimators
    calibration: CoverageCheck
    sensitivity: Sensitivity
    necks: Necks
    screening_cell: float = Field(ge=0.05, le=20)
    sway: Sway = Sway()
    ratios: Ratios = Ratios()
    block_bias: BlockBias = BlockBias()
    camera_errors: CameraErrors = CameraErrors()
    verdict_errors: VerdictErrors = VerdictErrors()
