"""Do these walkers anticipate, and do they obey the law? The whole measurement in one call."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, overload

from pedlaw.api.analysis_result import Analysis
from pedlaw.api.analysis_sources import conditions_in, read_experiments
from pedlaw.api.analysis_steps import AnalysisOptions, choose_method, conclude, count, prepare
from pedlaw.api.conditions import compare_conditions
from pedlaw.api.conditions_result import Conditions
from pedlaw.measure.pair_choice import PairChoice
from pedlaw.support.errors import PedlawError
from pedlaw.support.provenance import recorded
from pedlaw.trajectories.reading import input_files, name_of, read_scenes

__all__ = ["Analysis", "Conditions", "analyze"]


@overload
def analyze(sources: Mapping[str, Any], **options: Any) -> Conditions: ...
@overload
def analyze(sources: Any, *, by: str, **options: Any) -> Conditions: ...
@overload
def analyze(sources: Any, *, by: None = None, **options: Any) -> Analysis: ...
@recorded
def analyze(
    sources: Any,
    *,
    fps: float | None = None,
    unit: str | None = None,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    homography: Any = None,
    radius: float = 0.1,
    cutoff_hz: float | None = None,
    bin_width: float | None = None,
    scrambles: int | None = None,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
    repeats: bool = False,
    labels: Any = None,
    pairs: PairChoice | None = None,
    by: str | None = None,
    window: str | Sequence[float] | None = None,
    approach_classes: str | Sequence[float] | None = None,
    **reading: Any,
) -> Analysis | Conditions:
    """Tell whether walkers anticipate, and fit E ∝ 1/τ^p to their interaction energy.

    τ is the time until two people would collide, and E(τ) = ln(1/g(τ)) says how much rarer a τ
    is than among the same people with time scrambled. Each scene is scrambled on its own, and
    the scenes are pooled. Controls tell how much of the ratio is lanes, and how far drift, the
    level of g, tracking noise and the frame rate can move the exponent.

    Args:
        sources: A file, a folder, a DataFrame or trajectories, or a list of them. A dict of those
            compares the conditions that its keys name.
        fps: The frame rate, if the source does not say.
        unit: The unit of the positions, such as "m" or "cm".
        format: The files' format, if it is not detected.
        columns: Which column is which, such as "id,frame,x,y".
        homography: A 3 × 3 matrix, or its file, that takes pixels to metres.
        radius: The radius in m of the discs whose τ gives the energy. The anticipation ratio
            keeps 0.1 m, for which its threshold holds.
        cutoff_hz: The cutoff of the low-pass filter on positions; 0 for none. By default 3 Hz, or
            0.4 of the frame rate if that is lower. The anticipation ratio is never filtered.
        bin_width: The width in s of the bins of τ. By default 0.01, or wider if samples are few.
        scrambles: How many permutations the time-scrambled baseline averages. By default 100, or
            fewer for a large input. The local exponent gets at most 20.
        seed: The seed of the scrambles and the bootstrap.
        progress: Is called with the fraction done.
        repeats: Scenes that share a folder or a file, or that are in memory, are runs of one
            experiment. The baseline then mixes the runs, in place of scrambling time.
        labels: A file with a line of ids for each party, or the name of a column. Whoever has no
            label has one of their own.
        pairs: Count only pairs of people with the "same" or with "different" `labels`.
        by: Compare conditions: each "folder", each "file", or each value of the column so named.
        window: The lowest and highest τ in s that are fitted. By default the paper's tests choose.
        approach_classes: The edges in m/s between the classes of the rate of approach, for the
            curves of g. By default the paper's 1 and 2, or thirds if a class would be nearly empty.
        **reading: The other options of `read_scenes`: `scale`, `where`, `scene`, `join`,
            `start`, `end` and `area`.

    Returns:
        The numbers, the two verdicts, and the tables behind them. For conditions, those of
        each, and their differences.

    Raises:
        PedlawError: If a source cannot be read, an option is out of range, or runs are no repeats.

    Example:
        >>> result = pedlaw.analyze("corridor.txt", fps=25, unit="cm", start=10)
        >>> print(result.verdict)
        >>> figure = result.plot()
        >>> pedlaw.analyze(["narrow", "wide"], by="folder").differences
    """
    given = {
        name: value for name, value in locals().items() if name in AnalysisOptions.model_fields
    }
    options = AnalysisOptions.check(given, source="analyze")
    if (labels is None) != (pairs is None):
        raise PedlawError("analyze: --labels and --pairs same|different go together; give both")
    reading |= {"fps": fps, "unit": unit, "format": format, "columns": columns}
    read = partial(read_scenes, homography=homography, labels=labels, **reading)
    named = [*sources.values()] if isinstance(sources, Mapping) else sources
    inputs = input_files(named, homography, labels if Path(str(labels)).is_file() else None)
    if isinstance(named, list | tuple) and not named:
        raise PedlawError("analyze: no trajectories were given")
    if by is not None or isinstance(sources, Mapping):
        conditions = conditions_in(sources, by, read, repeats=repeats)
        return compare_conditions(conditions, options, inputs, progress)
    crowd = prepare(read_experiments(sources, read, repeats=repeats), options, name_of(sources))
    shared = choose_method([crowd], options)
    counted = count(crowd, shared, progress or (lambda _: None))
    return conclude(crowd, counted, shared, options.given_window, inputs).analysis


Options = AnalysisOptions  # the released name
