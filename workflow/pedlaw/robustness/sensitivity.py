"""The exponent as each choice of the method varies, one at a time."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from pedlaw.measure.energy import as_densities
from pedlaw.measure.estimate import count_scenes, estimate
from pedlaw.measure.fit import Fit, find_power_law, fit_window
from pedlaw.measure.frames import Frames
from pedlaw.measure.histograms import TauCounts, pooled_energy
from pedlaw.measure.resolution import with_bin_width
from pedlaw.measure.settings import Method
from pedlaw.measure.stored_scene import StoredScene
from pedlaw.pipeline.numbers import only
from pedlaw.trajectories.kinematics import STENCILS, kinematics_of
from pedlaw.trajectories.table import Trajectories

Variant = tuple[str, str, Fit]  # the choice, its value, and the result
BASELINE = "as written"
FILTER = "filter cutoff"


def specifications(
    scenes: Mapping[str, Trajectories],
    filtering: Sequence[Mapping[str, Any]],
    method: Method,
    *,
    paper_window: tuple[float, float] | None,
    choices: Mapping[str, Any],
    stored: Sequence[StoredScene] | None = None,
    kinematics: Sequence[Trajectories] = (),
    fitted: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Return a row per variant: `choice`, `value`, `exponent`, its window, or why none is found.

    What earlier stages found under `method` is not worked out again: the scenes' `stored` counts,
    their filtered `kinematics`, and the numbers of the group's fit, as `fitted`.
    """
    quick = method.with_scramble(count=min(method.scramble.count, choices["scrambles"]))

    def frames_with(**changes: Any) -> list[Frames]:
        return [
            Frames.of(kinematics_of(scene, **{**usual, **changes}))
            for scene, usual in zip(scenes.values(), filtering, strict=True)
        ]

    as_usual = [*map(Frames.of, kinematics)] or frames_with()
    counts = count_scenes(as_usual, method, stored=stored)

    def fit(other: Method, **changes: Any) -> Fit:
        if all(changes.items() <= usual.items() for usual in filtering):
            found = count_scenes(as_usual, other, stored=stored)
        else:
            found = count_scenes(frames_with(**changes), other)
        return estimate(found, other, interval=False).fit

    by_scene = dict(zip(scenes, counts, strict=True))
    variants = [
        *_refits(by_scene, method, paper_window, choices["alphas"], fitted),
        *((choice, value, fit(other)) for choice, value, other in _methods(quick, choices)),
        *(
            (choice, value, fit(quick, **changes))
            for choice, value, changes in _kinematics(filtering[0]["difference"], choices)
        ),
    ]
    names = ("exponent", "window_low", "window_high", "no_power_law")
    return pd.DataFrame(
        {"choice": choice, "value": value} | only(names, result.numbers())
        for choice, value, result in variants
    ).astype({"exponent": float})


def _kinematics(difference: str, choices: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    """Yield the variants that change the velocities, with their arguments of `kinematics_of`."""
    for cutoff in choices["cutoffs"]:
        yield FILTER, f"{cutoff:g}" if cutoff else "none", {"cutoff": cutoff}
    for hertz in choices.get("cutoffs_hz", ()):
        yield FILTER, f"{hertz:g} Hz", {"cutoff": None, "cutoff_hz": hertz}
    for scheme in STENCILS:
        if scheme != difference:
            yield "difference", scheme, {"difference": scheme}


def _methods(method: Method, choices: Mapping[str, Any]) -> Iterator[tuple[str, str, Method]]:
    """Yield the variants that count the same velocities differently."""
    for radius in choices["radii"]:
        yield "disc radius", f"{radius:g} m", method.model_copy(update={"radius": radius})
    for width in choices["bin_widths"]:
        yield "bin width", f"{width:g} s", with_bin_width(method, width)
    for seconds in choices["null_blocks"]:
        yield "null", f"{seconds:g} s blocks", method.with_scramble(block_seconds=seconds)
    yield "null", "one scramble", method.with_scramble(count=1)
    yield "null", f"{method.scramble.count} scrambles", method
    yield "null", "next seed", method.with_scramble(seed=method.scramble.seed + 1)


def _refits(
    counts: Mapping[str, TauCounts],
    method: Method,
    paper_window: tuple[float, float] | None,
    alphas: list[float],
    fitted: Mapping[str, Any] | None,
) -> Iterator[Variant]:
    """Yield the variants that only fit the same counts differently."""
    energy, rule = pooled_energy(list(counts.values())), method.window

    def fit(table: pd.DataFrame, **changes: float) -> Fit:
        return find_power_law(table, rule.model_copy(update=changes))

    baseline = Fit.from_numbers(fitted) if fitted else fit(energy)
    yield BASELINE, "", baseline
    yield "normalisation", "as densities", fit(as_densities(energy))
    for alpha in alphas:
        yield "window", f"α = {alpha:g}", fit(energy, alpha=alpha)
    if paper_window:
        stored = fitted and Fit.from_numbers(fitted, "paper_window.")
        yield "window", "the paper's", stored or fit_window(energy, paper_window, rule)
    if baseline.window:
        (low, high), step = baseline.window, rule.cluster_seconds
        yield "window", f"starts {step:g} s later", fit_window(energy, (low + step, high), rule)
        yield "window", f"ends {step:g} s earlier", fit_window(energy, (low, high - step), rule)
        yield "window", f"ends {step:g} s later", fit_window(energy, (low, high + step), rule)
    for name in counts if len(counts) > 1 else ():
        rest = pooled_energy([scene for other, scene in counts.items() if other != name])
        yield "left out", name, fit(rest)


def sensitivity_numbers(table: pd.DataFrame) -> dict[str, Any]:
    """Return the exponent's range over all variants and over the radii, and its value by cutoff."""
    radii = table.loc[table["choice"] == "disc radius", "exponent"]
    in_hertz = table[(table["choice"] == FILTER) & table["value"].str.endswith(" Hz")]
    return {
        **{f"by_cutoff_hz.{row.value[:-3]}": row.exponent for row in in_hertz.itertuples()},
        "variants": len(table),
        "not_found": table["exponent"].isna().sum(),
        "lowest": table["exponent"].min(),
        "highest": table["exponent"].max(),
        "radius_not_found": radii.isna().sum(),
        "radius_lowest": radii.min(),
        "radius_highest": radii.max(),
    }
