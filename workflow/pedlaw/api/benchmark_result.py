"""The result of `pedlaw.benchmark`, which shows and saves itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from pedlaw.api.benchmark_page import crowds_in_scene, directions, score_rows
from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.comparison.benchmark import SCORE_VERSION, kind_scores, overall_score
from pedlaw.comparison.benchmark_scenes import (
    TEST,
    TRAINING,
    VERSION,
    Suite,
    kind_title,
    load_suite,
)
from pedlaw.comparison.distance import Reference, Score
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.ranking import where_it_differs
from pedlaw.comparison.scoring import Outcome
from pedlaw.study.benchmark_tables import published_scenes, published_scores, scene_table
from pedlaw.support.files import PathLike, plain, write_csv
from pedlaw.support.notes import WarningNote, with_doubt
from pedlaw.trajectories.scenes import as_one_table
from pedlaw.trajectories.table import Trajectories, save

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = (PAGE, SUMMARY, "distances.csv", "figure.png", "tracks.png")
PEOPLE, RUNS = "people", "runs"  # the folders beside the page


class SceneTracks(NamedTuple):
    people: Trajectories
    run: Trajectories
    walls: list[Any]


def compared_scenes(suite: Suite, names: Sequence[str]) -> list[str]:
    """Return the scenes on which models are compared: the test scenes, or else all that are run."""
    tests = suite.names(TEST)
    return tests if tests and {*tests} <= {*names} else list(names)


@dataclass(frozen=True, eq=False, kw_only=True)
class Benchmark(Result):
    """A simulator's result on the benchmark. It shows itself in Jupyter.

    Attributes:
        name: The model, or the folder of runs.
        parameters: All of the model's parameters; none for a folder.
        seed: Of the free speeds, and of the model.
        suite: Its `name` tells which scenes these are.

    Example:
        >>> result = pedlaw.benchmark(model="mine.py")
        >>> result.score, result.score_ci, result.invalid
        >>> result.scenes.sort_values("distance")
    """

    _template = "benchmark"

    name: str
    parameters: dict[str, float]
    seed: int
    outcomes: Mapping[str, Outcome] = field(repr=False)
    tracks: Mapping[str, SceneTracks] = field(repr=False)
    other_notes: tuple[str, ...] = field(repr=False)
    inputs: Sequence[Path] = field(repr=False)
    version: int = VERSION
    suite: Suite = field(default_factory=load_suite, repr=False)
    people: Mapping[str, Reference] = field(default_factory=dict, repr=False)
    rival: str | None = None
    rival_outcomes: Mapping[str, Outcome] = field(default_factory=dict, repr=False)
    saves_runs: bool = field(default=False, repr=False)

    @property
    def score(self) -> float | None:
        """The mean over the kinds on the test scenes; None if any run is invalid."""
        score = self._overall(TEST)
        return score.distance if score else None

    @property
    def score_ci(self) -> tuple[float, float] | None:
        """The score's 95% interval, from resampling blocks of time."""
        score = self._overall(TEST)
        return score.interval if score else None

    @property
    def training(self) -> float | None:
        """The same score on the training scenes, which is the one to tune parameters by."""
        score = self._overall(TRAINING)
        return score.distance if score else None

    @property
    def kinds(self) -> dict[str, float | None]:
        """The mean distance on each kind's test scenes; None if one is invalid or was not run."""
        scores = kind_scores(self.suite, self._of(TEST))
        return {kind: score.distance if score else None for kind, score in scores.items()}

    @property
    def against(self) -> dict[str, Any] | None:
        """The `difference` in distance from another `model`, with its paired `difference_ci`.

        Below 0 this one is nearer. `kinds` has the same for each kind. They are of the test
        scenes or, if only some were run, of all that were. An invalid run leaves them None.
        """
        if self.rival is None:
            return None
        both = self._compared(), self.rival_outcomes
        ours, theirs = (kind_scores(self.suite, outcomes) for outcomes in both)
        whole = None if self.invalid else overall_score(self.suite, both[0])
        return {
            "model": self.rival,
            **_difference(whole, overall_score(self.suite, both[1])),
            "kinds": {kind: _difference(ours[kind], theirs[kind]) for kind in ours},
        }

    @property
    def directions(self) -> dict[str, dict[str, list[str]]]:
        """For each measure, the scenes in which the mean is clearly `higher` or `lower`."""
        return directions(self._compared(), self.people)

    @property
    def invalid(self) -> dict[str, str]:
        """The reason for each scene whose run is invalid."""
        return {name: f"{why}." for name, why in self.outcomes.items() if isinstance(why, str)}

    @property
    def scenes(self) -> pd.DataFrame:
        """A row for each scene: its distance, overall and by each measure, or why it has none.

        Each measure's typical value stands beside the people's, as `speed` and `speed_people`.
        """
        people = [
            {f"{key}_people": value for key, value in self.people[name].values.items()}
            if name in self.people
            else {}
            for name in self.outcomes
        ]
        return scene_table(self.suite, self.outcomes).join(pd.DataFrame(people))

    @property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """Each invalid run, as a warning, and what was odd about the others."""
        invalid = (WarningNote(f"{name} is invalid. {why}") for name, why in self.invalid.items())
        theirs = (
            f"{self.rival} is invalid in {name}. {why}."
            for name, why in self.rival_outcomes.items()
            if isinstance(why, str)
        )
        return (*invalid, *theirs, *self.other_notes)

    @property
    def verdict(self) -> str:
        """The result in words."""
        if self.invalid:
            count = f"{len(self.invalid)} of {len(self.outcomes)} scenes"
            words = f"{self.name} gets no score: its run is invalid in {count}."
            return with_doubt(words, self.notes)
        why = "not every test scene was run" if self.suite.names(TEST) else "no scene is for a test"
        words = f"{self.name} gets no score, as {why}."
        kinds = kind_scores(self.suite, self._compared())
        if score := overall_score(self.suite, self._compared()):
            parts = (f"{kind_title(k).lower()} {s.distance:.1f}" for k, s in kinds.items() if s)
            value = f"{score.distance:.2f} {_interval(score.interval)}"
            words = (
                f"{self.name} scores {value} on the test scenes"
                if self.score is not None
                else f"{words} On those that were run, its distance is {value}"
            )
            words += f"; lower is better. By kind: {', '.join(parts)}."
        if self.training is not None:
            words += f" On the training scenes it scores {self.training:.2f}."
        if (against := self.against) and against["difference"] is not None:
            low, high = against["difference_ci"]
            relation = "is significantly nearer than" if high < 0 else "cannot be told apart from"
            relation = "is significantly farther than" if low > 0 else relation
            words += f" It {relation} {self.rival}: the difference is {against['difference']:+.2f}"
            words += f" {_interval((low, high))}."
        elif against:
            words += f" There is no difference to give, as {self.rival} has an invalid run."
        return with_doubt(words, self.notes)

    def save(self, folder: PathLike) -> Path:
        """Write the page, the tables and a model's runs; return the page's path.

        Runs of this suite that an earlier result saved there are removed, so that none are mixed.
        """
        page, written = super().save(folder), self._files
        inputs = {path.resolve() for path in self.inputs}
        for scene in self.suite.scenes.values() if self.saves_runs else ():
            for name in {scene.name, *scene.run_names}:
                pair = [Path(folder, side, f"{name}.parquet") for side in (PEOPLE, RUNS)]
                is_earlier = f"{RUNS}/{name}.parquet" not in written
                if is_earlier and all(p.is_file() and p.resolve() not in inputs for p in pair):
                    for path in pair:
                        path.unlink()
        return page

    @property
    def _files(self) -> tuple[str, ...]:  # type: ignore[override]
        return (*FILES, *self._crowd_files())

    def _crowd_files(self) -> dict[str, Trajectories]:
        """Return each run and its people. Repeats are also joined, for `compare` to pool them."""
        files: dict[str, Trajectories] = {}
        for scene in self.suite.scenes.values() if self.saves_runs else ():
            tracks = {run: self.tracks[run] for run in scene.run_names if run in self.tracks}
            for side, folder in enumerate((PEOPLE, RUNS)):
                crowds = {run: both[:2][side] for run, both in tracks.items()}
                if len(crowds) > 1 and len({crowd.fps for crowd in crowds.values()}) == 1:
                    crowds[scene.name] = as_one_table([*crowds.values()], scene.name)
                files |= {f"{folder}/{name}.parquet": crowd for name, crowd in crowds.items()}
        return files

    def _values(self) -> dict[str, Any]:
        keys = ("version", "name", "parameters", "seed", "score", "score_ci", "kinds", "training")
        test = self._overall(TEST)
        return (
            {key: getattr(self, key) for key in (*keys, "invalid", "verdict")}
            | {"suite": self.suite.name, "against": self.against, "directions": self.directions}
            | {"score_version": SCORE_VERSION, "measures": test.measures if test else None}
            | {"scenes": self.scenes.set_index("scene")["distance"].to_dict()}
        )

    def plot(self) -> "Figure":
        """Draw the score and each kind's distance beside those of the built-in models."""
        from pedlaw.plots.benchmark import benchmark_figure  # slow to import

        crowds = [(self.name, self._compared()), (self.rival, self.rival_outcomes)]
        rows = score_rows(self.suite, [(name, some) for name, some in crowds if name])
        return benchmark_figure(rows, self._scope())

    def _figures(self) -> dict[str, "Figure"]:
        from pedlaw.plots.benchmark import worst_scene_figure

        worst = self.tracks.get(self._worst() or "")
        return {"figure": self.plot(), "tracks": worst_scene_figure(self.name, worst)}

    def _write_data(self, files: Mapping[str, Path]) -> None:
        write_csv(self.scenes, files["distances.csv"])
        for file, crowd in self._crowd_files().items():
            save(crowd, files[file])

    def _page_values(self) -> dict[str, Any]:
        by_kind, stored = kind_scores(self.suite, self._compared()), published_scenes(self.suite)
        shown = [m for m in MEASURES if any(s and m in s.measures for s in by_kind.values())]
        rows, rival = plain(self.scenes.to_dict("records")), f"{self.rival} (against)"
        for row in rows:
            name, outcome = row["scene"], self.outcomes[row["scene"]]
            if (people := self.people.get(name)) and isinstance(outcome, Score):
                own = [(self.name, outcome), (rival, self.rival_outcomes.get(name))]
                row["sentence"] = where_it_differs(outcome, people.values, people.scatter_p95)
                row["crowds"] = crowds_in_scene(own, stored[stored["scene"] == name])
        return {
            "worst": self._worst(),
            "scope": self._scope(),
            "titles": {scene.kind: kind_title(scene.kind) for scene in self.suite.scenes.values()},
            "by_kind": by_kind,
            "shown": shown,
            "all_measures": MEASURES,
            "people": self.people,
            "rows": rows,
            "saves_runs": self.saves_runs,
            "published": plain(published_scores(self.suite).to_dict("records")),
        }

    def _of(self, split: str) -> dict[str, Outcome]:
        return {name: self.outcomes.get(name, "not run") for name in self.suite.names(split)}

    def _overall(self, split: str) -> Score | None:
        return None if self.invalid else overall_score(self.suite, self._of(split))

    def _compared(self) -> dict[str, Outcome]:
        return {name: self.outcomes[name] for name in compared_scenes(self.suite, [*self.outcomes])}

    def _scope(self) -> str:
        is_whole = [*self._compared()] == self.suite.names(TEST)
        return "the test scenes" if is_whole else "the scenes that were run"

    def _worst(self) -> str | None:
        """Return a run of an invalid scene, or else of the farthest, which a test scene leads."""
        scenes = {run: scene for scene in self.suite.scenes.values() for run in scene.run_names}

        def badness(run: str) -> tuple[bool, bool, float]:
            outcome = self.outcomes[scenes[run].name]
            distance = outcome.distance if isinstance(outcome, Score) else math.inf
            return isinstance(outcome, str), scenes[run].split == TEST, distance

        return max(self.tracks, key=badness, default=None)


def _difference(ours: Score | None, theirs: Score | None) -> dict[str, Any]:
    difference, interval = ours.minus(theirs) if ours and theirs else (None, None)
    return {"difference": difference, "difference_ci": interval}


def _interval(ends: tuple[float, float]) -> str:
    return f"(95% interval {ends[0]:z.2f} to {ends[1]:z.2f})"
