"""A model replays a scene, and its run is checked and scored.

Calibration, the benchmark and the study's replays all go this way, so none scores an invalid run.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from pedlaw.comparison.distance import SCORE_VERSION, Reference, Score
from pedlaw.comparison.geometry import SceneGeometry
from pedlaw.comparison.journeys import repeat_statistics
from pedlaw.comparison.models import Parameters, ReplayModel
from pedlaw.comparison.plan import ReplayPlan
from pedlaw.comparison.statistics import BlockStatistics, common_rate
from pedlaw.comparison.validity import invalid_reason, shortfall_notes
from pedlaw.support.errors import InsufficientDataError, PedlawError, SimulationError
from pedlaw.support.notes import ReadingWarning, code_of, notes_about
from pedlaw.support.workers import call_apart
from pedlaw.trajectories.table import Trajectories
from pedlaw.trajectories.tidying.continuity import BRIDGES, COMMON, CUTS
from pedlaw.trajectories.tidying.rows import UNPLACED
from pedlaw.trajectories.wording import without_options

Run = Trajectories | str  # a run, or the reason why there is none
Outcome = Score | str  # a score, or the reason why a run has none
TOLD = (UNPLACED, BRIDGES, CUTS, *COMMON)  # the notes that a run was mended on reading


def attempt_replay(plan: ReplayPlan, model: ReplayModel, parameters: Parameters, seed: int) -> Run:
    """Return a model's run at the frame rate of scoring, or the reason why it broke down.

    A model that cannot start, as when its package is missing, raises: that is no result about it.
    """
    try:
        return model.replay(plan, parameters, fps=common_rate([plan.recording]), seed=seed)
    except SimulationError as error:
        return f"The run broke down: {str(error).removeprefix(f'{plan.recording.name}: ')}"


@dataclass(frozen=True, eq=False)
class ScoredScene:
    """A recorded scene as the plan that a model replays, and the reference that scores it.

    `seed` goes to the model. In a mean, each `kind` of scene weighs the same. A scene with
    `further_plans` was repeated, and takes a run for each of its `plans`.
    """

    plan: ReplayPlan
    reference: Reference
    seed: int
    kind: str = ""
    further_plans: Sequence[ReplayPlan] = ()

    @classmethod
    def of(
        cls,
        recording: Trajectories,
        geometry: SceneGeometry | None = None,
        *,
        seed: int,
        stream: int = 0,
        version: int = SCORE_VERSION,
    ) -> Self:
        rate, line = common_rate([recording]), geometry.flow if geometry else None
        reference = Reference(
            [recording], rate=rate, line=line, seed=seed, stream=stream, version=version
        )
        return cls(ReplayPlan.of(recording, geometry, seed), reference, seed)

    @staticmethod
    def seeds(seed: int, repeats: int) -> list[int]:
        """Return a seed for each repeat, of which the first is `seed` itself."""
        return [seed ^ (number << 20) for number in range(repeats)]

    @property
    def plans(self) -> list[ReplayPlan]:
        return [self.plan, *self.further_plans]

    @property
    def name(self) -> str:
        return self.plan.recording.name.removesuffix("-1" if self.further_plans else "")

    def run(self, model: ReplayModel, parameters: Parameters = None) -> Run:
        return attempt_replay(self.plan, model, parameters, self.seed)

    def runs(self, model: ReplayModel, parameters: Parameters = None) -> list[Run]:
        seeded = zip(self.plans, self.seeds(self.seed, len(self.plans)), strict=True)
        return [attempt_replay(plan, model, parameters, seed) for plan, seed in seeded]

    def measure(self, *runs: Run) -> BlockStatistics | str:
        """Return the statistics of valid runs, or the reason why the first is invalid."""
        crowds, people = [], self.reference
        for number, (run, plan) in enumerate(zip(runs, self.plans, strict=True), start=1):
            which = f"Repeat {number}: " if self.further_plans else ""
            if isinstance(run, str):
                return which + run
            if reason := invalid_reason(run, plan):
                return f"{which}The run {reason}"
            crowds.append(run)
        try:
            if self.further_plans:
                return repeat_statistics(crowds, self.plans, people.rate, people.line, people.seed)
            return people.measure(crowds)
        except InsufficientDataError as error:
            return f"The run {error}"

    def notes(self, runs: Sequence[Run], outcome: Outcome) -> list[str]:
        """Return what the runs' outcome does not tell: how they were read, and whom they lack."""
        told = []
        for run, plan in zip(runs, self.plans, strict=True):
            if isinstance(run, str):
                continue
            notes = [n for n in run.notes if code_of(n) in TOLD or isinstance(n, ReadingWarning)]
            notes += [] if isinstance(outcome, str) else shortfall_notes(run, plan)
            told += notes_about(plan.recording.name, map(without_options, notes))
        return told

    def outcome(self, *runs: Run) -> Outcome:
        """Return the score of a run of each plan, or the reason why one is invalid."""
        measured = self.measure(*runs)
        return measured if isinstance(measured, str) else self.reference.score(measured)


def mean_score(
    scenes: Sequence[ScoredScene],
    model: ReplayModel,
    parameters: Mapping[str, Any],
    notes: list[str] | None = None,
) -> Outcome:
    """Return the model's mean score over the scenes, or the reason of its first invalid run.

    The notes on its runs are added to `notes`, if that is given.
    """
    model.checked()  # a missing package or a fault in a file is an error, never a bad score
    try:
        model.checked(parameters)
    except PedlawError as error:  # values that are each in range can contradict each other
        return str(error)

    def score_all() -> tuple[Outcome, list[str]]:
        scores, told = [], []
        for scene in scenes:
            outcome = scene.outcome(*(runs := scene.runs(model, parameters)))
            told += [] if notes is None else scene.notes(runs, outcome)
            if isinstance(outcome, str):
                return f"{scene.name}: {outcome}", told
            scores.append((scene.kind, outcome))
        return Score.mean([score for score in means_by_kind(scores).values() if score]), told

    mean, told = call_apart(score_all) if model.runs_apart else score_all()
    if notes is not None:
        notes += told
    return mean


def means_by_kind(outcomes: Iterable[tuple[str, Outcome]]) -> dict[str, Score | None]:
    """Return the mean of each kind's outcomes; None if one of them is invalid."""
    kinds: dict[str, list[Outcome]] = {}
    for kind, outcome in outcomes:
        kinds.setdefault(kind, []).append(outcome)
    return {kind: mean_or_none(some) for kind, some in kinds.items()}


def mean_or_none(outcomes: Sequence[Outcome | None]) -> Score | None:
    scores = [outcome for outcome in outcomes if isinstance(outcome, Score)]
    return Score.mean(scores) if outcomes and len(scores) == len(outcomes) else None
