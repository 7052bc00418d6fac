"""A model replays a scene, and its run is checked and scored.

Calibration, the benchmark and the study's replays all go this way, so none scores an invalid run.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from pedlaw.comparison.distance import SCORE_VERSION, Reference, Score
from pedlaw.comparison.geometry import SceneGeometry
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

    `seed` goes to the model. In a mean, each `kind` of scene weighs the same.
    """

    plan: ReplayPlan
    reference: Reference
    seed: int
    kind: str = ""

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

    @property
    def name(self) -> str:
        return self.plan.recording.name

    def run(self, model: ReplayModel, parameters: Parameters = None) -> Run:
        return attempt_replay(self.plan, model, parameters, self.seed)

    def measure(self, run: Run) -> BlockStatistics | str:
        """Return the statistics of a valid run, or the reason why it is invalid."""
        if isinstance(run, str):
            return run
        try:
            reason = invalid_reason(run, self.plan)
            return f"The run {reason}" if reason else self.reference.measure([run])
        except InsufficientDataError as error:
            return f"The run {error}"

    def notes(self, run: Run, outcome: Outcome) -> list[str]:
        """Return what a run's outcome does not tell: how it was read, and whom it lacks."""
        if isinstance(run, str):
            return []
        notes = [n for n in run.notes if code_of(n) in TOLD or isinstance(n, ReadingWarning)]
        notes += [] if isinstance(outcome, str) else shortfall_notes(run, self.plan)
        return notes_about(self.name, map(without_options, notes))

    def outcome(self, run: Run) -> Outcome:
        """Return a run's score, or the reason why it is invalid."""
        measured = self.measure(run)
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
            outcome = scene.outcome(run := scene.run(model, parameters))
            told += [] if notes is None else scene.notes(run, outcome)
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
