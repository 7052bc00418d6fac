"""`pedlaw.compare`: crowds ranked by their distance from a reference."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pedlaw.api.compare_reading import read_crowds
from pedlaw.api.result import PAGE, SUMMARY, Result
from pedlaw.comparison.distance import SCORE_VERSION, Reference, ScoreVersion
from pedlaw.comparison.geometry import SceneGeometry, geometry_files, load_geometry
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.ranking import curve_table, ranking, verdict
from pedlaw.comparison.statistics import SHORTEST, USUAL_RATE, common_rate
from pedlaw.comparison.validity import fewer_people_notes, mismatch_reason, wall_reason
from pedlaw.crowd.scenario.schema import Line
from pedlaw.measure.settings import Seed
from pedlaw.support.errors import InsufficientDataError, PedlawError
from pedlaw.support.files import PathLike, write_csv
from pedlaw.support.notes import WarningNote, notes_about, with_doubt
from pedlaw.support.provenance import recorded
from pedlaw.support.validation import Checked
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.source import input_files, is_path
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = (SUMMARY, "ranking.csv", "curves.csv", "figure.png", "figure.pdf", PAGE)
HEADLINES = (
    *("reference", "verdict", "ranking", "unranked", "values", "scatter", "rate"),
    *("score_version", "invalid"),
)


class _CompareOptions(Checked):
    seed: Seed
    line: Line | None
    score_version: ScoreVersion


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison(Result):
    """Crowds ranked by their distance from a reference. At about 1, a crowd differs from it by no
    more than sampling noise.

    Attributes:
        reference: The reference's name.
        ranking: A dict for each crowd, nearest first: its `name`, `rank`, `distance`, 95% interval
            `distance_ci`, the distance by each of the `measures`, their typical `values`, the
            crowds that it is `tied_with`, and a `sentence` on where it differs most.
        unranked: The `name` of each crowd that has no rank, and the `reason`.
        values: The reference's typical value of each measure, in SI units.
        scatter: Its sampling noise in each, which is the unit of distance.
        curves: Every crowd's curve of every measure.
        rate: The frame rate to which all were resampled, in 1/s.
        notes: What was odd about the inputs, or left out.
        score_version: Which measures make up the distance.
        invalid: For each ranked crowd that is no whole run of the reference's scene, the reason.

    Example:
        >>> result = pedlaw.compare("people.csv", "mine.csv", "theirs.sqlite")
        >>> result.ranking[0]["name"]
        >>> result.save("comparison")
    """

    _template = "comparison"
    _files = FILES

    reference: str
    ranking: list[dict[str, Any]]
    unranked: list[dict[str, str]]
    values: dict[str, float]
    scatter: dict[str, float]
    curves: pd.DataFrame = field(repr=False)
    rate: float
    notes: tuple[str, ...]
    inputs: Sequence[Path] = ()
    score_version: int = SCORE_VERSION
    invalid: dict[str, str] = field(default_factory=dict)

    @property
    def verdict(self) -> str:
        """Which crowd is nearest, and whether significantly, in words."""
        return with_doubt(verdict(self.ranking, self.reference), self.notes)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each crowd, with a column for the distance by each measure."""
        rows = [
            {name: entry[name] for name in ("name", "rank", "distance")}
            | dict(zip(("distance_low", "distance_high"), entry["distance_ci"], strict=True))
            | entry["measures"]
            | {"tied_with": ", ".join(entry["tied_with"]), "remark": entry["sentence"]}
            for entry in self.ranking
        ]
        return pd.DataFrame(
            rows + [{"name": c["name"], "remark": c["reason"]} for c in self.unranked]
        )

    def plot(self) -> "Figure":
        """Draw the ranking, and each measure with the crowds laid over the reference."""
        from pedlaw.plots.comparison import comparison_figure  # slow to import

        return comparison_figure(self.summary(), self.curves)

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in HEADLINES}

    def _page_values(self) -> dict[str, Any]:
        return {"measures": {name: MEASURES[name] for name in self.values}}

    def _write_data(self, files: Mapping[str, Path]) -> None:
        write_csv(self.table, files["ranking.csv"])
        write_csv(self.curves, files["curves.csv"])


@recorded
def compare(
    reference: Any,
    *others: Any,
    line: Sequence[Sequence[float]] | None = None,
    seed: int = 0,
    score_version: int = SCORE_VERSION,
    walls: PathLike | None = None,
    per_file: Mapping[Any, Mapping[str, Any]] | None = None,
    progress: Callable[[float], object] | None = None,
    **reading: Any,
) -> Comparison:
    """Rank crowds by how near they are to a reference, with intervals.

    The measures are speed, the distance to the nearest neighbour, contact, g(τ), the anticipation
    ratio, swerve and speed against density. They weigh the same. Acceleration is only shown.

    Args:
        reference: The people: a file, a DataFrame or anything else that `read_scenes` takes.
        *others: The crowds to rank, one by one, as a list, or as a dict that names them.
        line: Two points `((x, y), (x, y))` in metres. The flow between them is a further measure.
        seed: Of the scrambles and of the resampling behind the intervals.
        score_version: 1 gives the earlier distance: with acceleration, without contact and swerve.
        walls: A file of walls, as in `replay`. A crowd that walks through them is invalid.
        per_file: Reading options for single crowds, by path or name: `{"a.csv": {"unit": "m"}}`.
        progress: Called now and then with the fraction done.
        **reading: The options of `read_scenes`. `fps` and `unit` apply only to sources that
            state none, and another crowd's unit is then chosen by its walking speed.
            A crowd that `format`, `columns`, `scene` or `where` do not fit is read
            without them, and a note says so.

    Returns:
        The ranking. A crowd that is too short has no rank, and `unranked` says why.

    Raises:
        PedlawError: If a source cannot be read, or the reference is too short.

    Example:
        >>> runs = [pedlaw.replay("street.csv", model=name) for name in ("powerlaw", "none")]
        >>> print(pedlaw.compare("street.csv", runs).verdict)
    """
    chosen = {"seed": seed, "line": line, "score_version": score_version}
    options = _CompareOptions.check(chosen, source="compare")
    given = [pair for other in others for pair in _labelled(other)]
    if not given:
        raise PedlawError("compare: give at least one crowd besides the reference")
    sources = [reference, *(source for _, source in given)]
    labels = [None, *(label for label, _ in given)]
    geometry = None if walls is None else load_geometry(walls)
    crowds = read_crowds(sources, labels, reading, per_file or {})
    first, *names = _names(sources, crowds, labels)
    notes = [
        note
        for name, scenes in zip([first, *names], crowds, strict=True)
        for note in notes_about(name, notes_of(scenes))
    ]

    rate = _rate(crowds[0], crowds[1:], options.score_version)
    if rate < USUAL_RATE:
        notes.append(f"All were resampled to {rate:g} frames a second.")
    if through := next(filter(None, (wall_reason(s, geometry) for s in crowds[0])), None):
        notes.append(WarningNote(f"{first}: It {through}, so --walls does not fit this scene."))
    people = Reference(
        crowds[0], rate=rate, line=options.line, seed=options.seed, version=options.score_version
    )
    notes += [
        f"{first} holds too little to measure {MEASURES[name].title}, so that is left out."
        for name in people.left_out
    ]
    notes += notes_about(first, people.doubts())
    measured, unranked, invalid = {}, [], {}
    for done, (name, scenes) in enumerate(zip(names, crowds[1:], strict=True), start=1):
        if progress:
            progress(done / len(crowds))
        try:
            measured[name] = people.measure(scenes)
        except InsufficientDataError as reason:
            unranked.append({"name": name, "reason": f"It {reason}."})
            continue
        if why := _why_invalid(scenes, crowds[0], geometry):
            invalid[name] = f"It {why}."
            notes.append(WarningNote(f"{name}: Invalid as a run of this scene. It {why}."))
        else:
            for scene, recording in zip(scenes, cycle(crowds[0])):
                notes += notes_about(name, fewer_people_notes(scene, recording))
        if (fps := common_rate(scenes)) < rate:
            notes.append(f"{name}: Interpolated from {fps:g} to {rate:g} frames a second.")
    scores = {name: people.score(statistics) for name, statistics in measured.items()}
    return Comparison(
        reference=first,
        ranking=ranking(scores, people.values, people.scatter_p95),
        unranked=unranked,
        values=people.values,
        scatter=people.scatter,
        curves=curve_table((first, people.statistics), measured, people.names),
        rate=rate,
        notes=tuple(notes),
        inputs=[
            *input_files(
                sources, [o.get("homography") for o in (reading, *(per_file or {}).values())]
            ),
            *(geometry_files(walls) if walls else ()),
        ],
        invalid=invalid,
        score_version=people.version,
    )


def _labelled(other: Any) -> list[tuple[str | None, Any]]:
    if isinstance(other, Mapping):
        return [(str(label), source) for label, source in other.items()]
    return [(None, source) for source in (other if isinstance(other, list | tuple) else [other])]


def _why_invalid(
    scenes: Sequence[Trajectories], recorded: Sequence[Trajectories], geometry: SceneGeometry | None
) -> str | None:
    """Return why a crowd is no whole run of the reference's scenes, taken in order, or None."""
    if len(recorded) not in (1, len(scenes)):
        return f"has {len(scenes)} scenes, and the reference {len(recorded)}"
    reasons = (
        mismatch_reason(scene, recording) or wall_reason(scene, geometry)
        for scene, recording in zip(scenes, cycle(recorded))
    )
    return next(filter(None, reasons), None)


def _rate(
    reference: Sequence[Trajectories], others: Iterable[Sequence[Trajectories]], version: int
) -> float:
    """Return the reference's frame rate, up to 5 a second, so that no crowd affects another.

    Version 1 takes the lowest among the crowds that are long enough for a rank.
    """
    ranked = (
        scenes
        for scenes in others
        if version == 1 and sum(s.data["frame"].nunique() / s.fps for s in scenes) >= SHORTEST
    )
    return common_rate([*reference, *chain.from_iterable(ranked)])


def _names(
    sources: Sequence[Any], crowds: Sequence[list[Trajectories]], labels: Sequence[str | None]
) -> list[str]:
    """Return a distinct name for each crowd: its file's name, else its path, else with a number."""
    short = [
        label or (Path(source).name if is_path(source) else "") or scenes[0].name
        for source, scenes, label in zip(sources, crowds, labels, strict=True)
    ]
    names, seen = short[:1], Counter[str]()
    for name, source, label in zip(short[1:], sources[1:], labels[1:], strict=True):
        if short[1:].count(name) > 1 and is_path(source) and not label:
            name = str(source)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    if names[0] in names[1:] and is_path(sources[0]):
        names[0] = str(sources[0])
    return names
