"""The settings of the measurement, shared by the workflow, the command line and Python."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field

from pedlaw.support.validation import Checked


def _rising(values: list[float]) -> list[float]:
    if sorted(set(values)) != values:
        raise ValueError("must rise from first to last")
    return values


Rising = AfterValidator(_rising)
Window = tuple[float, float]  # the range of τ that is fitted, in s
ApproachEdges = Annotated[
    list[Annotated[float, Field(gt=0)]], Field(min_length=1, max_length=6), Rising
]
Seed = Annotated[int, Field(ge=0, lt=2**63)]
Radius = Annotated[float, Field(gt=0, le=2)]
BinWidth = Annotated[float, Field(ge=0.001, le=0.5)]
ScrambleCount = Annotated[int, Field(ge=1, le=10_000)]
Seconds = Annotated[float, Field(ge=0.1, le=1e6)]


class Scramble(Checked):
    count: ScrambleCount = 100
    seed: Seed = 0
    block_seconds: Seconds | None = None


class TauBins(Checked):
    width: BinWidth = 0.01
    limit: float = Field(8.0, ge=2, le=60)


GivenWindow = Annotated[
    list[Annotated[float, Field(gt=0, le=TauBins().limit)]],
    Field(min_length=2, max_length=2),
    Rising,
]


class CurveBins(Checked):
    r_width: BinWidth = 0.04
    r_limit: float = Field(8.0, ge=1, le=100)
    tau_width: BinWidth = 0.04
    tau_limit: float = Field(8.0, ge=2, le=60)
    approach_edges: ApproachEdges = Field([1.0, 2.0])
    angle_edges: Annotated[list[Annotated[float, Field(gt=0, lt=180)]], Rising] = Field(
        [15.0, 45.0, 90.0], min_length=1, max_length=6
    )
    ahead_degrees: float = Field(10.0, gt=0, le=90)
    most_scrambles: ScrambleCount = 20


class WindowRule(Checked):
    alpha: float = Field(0.05, gt=0, lt=1)
    cluster_seconds: float = Field(0.2, ge=0.02, le=2)


class Bootstrap(Checked):
    replicates: int = Field(500, ge=20, le=10_000)
    block_seconds: Seconds = 2.0
    seed: Seed = 0


class AnticipationMethod(Checked):
    """The settings of the anticipation ratio. Times are in s, lengths in m, and `rate` in Hz."""

    span: float = Field(1.2, ge=0.1, le=10)
    horizon: float = Field(1.5, ge=0.1, le=10)
    radius: Radius = 0.1
    rate: float = Field(5.0, ge=0.1, le=100)
    most_scrambles: ScrambleCount = 50
    block_seconds: Seconds = 2.0
    replicates: int = Field(500, ge=20, le=10_000)
    seed: Seed = 0


class VerdictRule(Checked):
    """When `analyze` decides a verdict. The target `verdict_errors` tests these values."""

    threshold: float = Field(0.7, gt=0, lt=1)  # a ratio below this shows avoidance
    widest: float = Field(0.6, gt=0)  # the largest ± of an exponent that is `consistent`
    margin: float = Field(0.2, ge=0)  # of the exponent; between `consistent` and `departs`
    fewest_samples: int = Field(5000, ge=0)  # in the bins, for either of those verdicts


class Method(Checked):
    """The settings that lead from velocities to an exponent with its error bar."""

    radius: Radius = 0.1
    scramble: Scramble = Scramble()
    bins: TauBins = TauBins()
    window: WindowRule = WindowRule()
    bootstrap: Bootstrap = Bootstrap()

    def with_scramble(self, **changes: Any) -> Self:
        return self.model_copy(update={"scramble": self.scramble.model_copy(update=changes)})
