"""`pedlaw.compare`: crowds ranked by their distance from a reference."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pedlaw.comparison.distance import SCORE_VERSION, Reference, ScoreVersion
from pedlaw.comparison.measures import MEASURES
from pedlaw.comparison.ranking import curve_table, ranking, verdict
from pedlaw.comparison.statistics import USUAL_RATE, common_rate
from pedlaw.crowd.scenario.schema import Line
from pedlaw.measure.settings import Seed
from pedlaw.support.errors import EmptySelectionError, InsufficientDataError, PedlawError
from pedlaw.support.files import PathLike, atomic_outputs, plain, write_csv, write_json, write_text
from pedlaw.support.notes import HasNotes, as_html, prefixed, with_doubt
from pedlaw.support.validation import Checked
from pedlaw.trajectories.reading import read_scenes
from pedlaw.trajectories.scenes import notes_of
from pedlaw.trajectories.source import input_files, is_path
from pedlaw.trajectories.table import Trajectories

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = ("summary.json", "ranking.csv", "curves.csv", "figure.png", "figure.pdf", "report.html")
SUMMARY = (
    "reference",
    "verdict",
    "ranking",
    "unranked",
    "values",
    "scatter",
    "rate",
    "notes",
    "score_version",
)


class _CompareOptions(Checked):
    seed: Seed
    line: Line | None
    score_version: ScoreVersion


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison(HasNotes):
    """Crowds ranked by their distance from a reference. At about 1, a crowd is as near to it as a
    second recording of the same people would be.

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

    Example:
        >>> result = pedlaw.compare("people.csv", "mine.csv", "theirs.sqlite")
        >>> result.ranking[0]["name"]
        >>> result.save("comparison")
    """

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

    def summary(self) -> dict[str, Any]:
        """Return plain values, as `pedlaw compare --json` prints them."""
        return dict(plain({name: getattr(self, name) for name in (*SUMMARY, "warnings")}))

    def plot(self) -> "Figure":
        """Draw the ranking, and each measure with the crowds laid over the reference."""
        from pedlaw.plots.comparison import comparison_figure  # slow to import

        return comparison_figure(self.summary(), self.curves)

    def save(self, folder: PathLike) -> Path:
        """Write the tables, the figure and the page into `folder`, and return the page's path."""
        from pedlaw.plots.pages import render
        from pedlaw.plots.style import save_figure

        paths = [Path(folder) / name for name in FILES]
        with atomic_outputs(paths, self.inputs) as (numbers, table, curves, png, pdf, page):
            write_json(self.summary(), numbers)
            write_csv(self.table, table)
            save_figure(self.plot(), self.curves, [curves, png, pdf], truetype=False)
            write_text(render("comparison.html", picture=png, **self._page_values()), page)
        return paths[-1]

    def _page_values(self) -> dict[str, Any]:
        return self.summary() | {"measures": {name: MEASURES[name] for name in self.values}}

    def _repr_html_(self) -> str:
        from pedlaw.plots.pages import render

        return as_html(self.warnings) + render("comparison_ranking.html", **self._page_values())


def compare(
    reference: Any,
    *others: Any,
    line: Sequence[Sequence[float]] | None = None,
    seed: int = 0,
    score_version: int = SCORE_VERSION,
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
        progress: Called now and then with the fraction done.
        **reading: The options of `read_scenes`. `fps` and `unit` apply only to sources that
            state none. A crowd that `format`, `columns`, `scene` or `where` do not fit is read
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
    crowds = [_read(source, reference, reading) for source in sources]
    first, *names = _names(sources, crowds, [None, *(label for label, _ in given)])
    notes = [
        note
        for name, scenes in zip([first, *names], crowds, strict=True)
        for note in prefixed(name, notes_of(scenes))
    ]

    rate = common_rate([scene for scenes in crowds for scene in scenes])
    if rate < USUAL_RATE:
        notes.append(
            f"All were resampled to {rate:g} frames a second, the lowest frame rate among them."
        )
    people = Reference(
        crowds[0], rate=rate, line=options.line, seed=options.seed, version=options.score_version
    )
    notes += [
        f"{first} holds too little to measure {MEASURES[name].title}, so that is left out."
        for name in people.left_out
    ]
    measured, unranked = {}, []
    for done, (name, scenes) in enumerate(zip(names, crowds[1:], strict=True), start=1):
        if progress:
            progress(done / len(crowds))
        try:
            measured[name] = people.measure(scenes)
        except InsufficientDataError as reason:
            unranked.append({"name": name, "reason": f"It {reason}."})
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
        inputs=input_files(sources, reading.get("homography")),
        score_version=people.version,
    )


def _labelled(other: Any) -> list[tuple[str | None, Any]]:
    if isinstance(other, Mapping):
        return [(str(label), source) for label, source in other.items()]
    return [(None, source) for source in (other if isinstance(other, list | tuple) else [other])]


def _read(source: Any, reference: Any, reading: Mapping[str, Any]) -> list[Trajectories]:
    """Return a crowd's scenes, read without those of the reference's options that do not fit it.

    A note names the options that were not applied. A `where` that leaves nobody is an error.
    """
    attempts = [()] if source is reference else _options_to_omit(source, reference, reading)
    errors: list[PedlawError] = []
    for omitted in attempts:
        empty = [error for error in errors if isinstance(error, EmptySelectionError)]
        if empty and "where" in omitted:
            raise empty[0]
        kept = {name: value for name, value in reading.items() if name not in omitted}
        try:
            first, *others = read_scenes(source, **{"prefer_stated": True, **kept})
        except PedlawError as error:
            errors.append(error)
            continue
        if omitted:
            why = f"({errors[0]})" if errors else "as it is of another kind than the reference"
            note = f"Read without {' and '.join(f'--{name}' for name in omitted)} {why}."
            first = replace(first, notes=(*first.notes, note))
        return [first, *others]
    raise errors[0]


def _options_to_omit(
    source: Any, reference: Any, reading: Mapping[str, Any]
) -> list[tuple[str, ...]]:
    """Return the sets of options to omit, in the order in which to try them: `where` last."""
    selections = ((), ("scene",), ("where",), ("scene", "where"))
    candidates = [(), *(("format", "columns", *names) for names in selections)]
    given = [tuple(n for n in names if reading.get(n) is not None) for names in candidates]
    attempts = list(dict.fromkeys(given))
    kinds = {Path(item).suffix if is_path(item) else type(item) for item in (source, reference)}
    # The reference's order of columns could misread another kind of file without any error.
    selects = reading.get("where") or reading.get("scene")
    return attempts if len(kinds) == 1 or selects else attempts[::-1]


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
    return names
