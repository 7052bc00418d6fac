"""The anticipation ratio of the study's crowds, and how it depends on horizon and span."""

from collections.abc import Mapping, Sequence

import pandas as pd

from pedlaw.measure.anticipation import (
    Anticipation,
    anticipation_of,
    count_by_horizon,
    pooled_anticipation,
)
from pedlaw.measure.control_settings import LaneControl
from pedlaw.measure.density import density_and_speed, edie_cells
from pedlaw.measure.lanes import beyond_lanes, count_shifted, pooled_shifted, share_beyond_lanes
from pedlaw.measure.settings import AnticipationMethod, VerdictRule
from pedlaw.measure.verdicts import anticipates
from pedlaw.pipeline.numbers import Numbers, prefixed
from pedlaw.trajectories.kinematics import kinematics_of
from pedlaw.trajectories.table import Trajectories

COLUMNS = ["crowd", "varied", "seconds", "ratio", "low", "high", "observed", "expected"]


def ratio_table(
    scenes: Mapping[str, Trajectories],
    groups: Mapping[str, Sequence[str]],
    method: AnticipationMethod,
    *,
    horizons: Sequence[float],
    spans: Sequence[float] = (),
) -> pd.DataFrame:
    """Return the ratio of each `crowd` (a scene or a group) as horizon or span is `varied`.

    Scenes and groups get every horizon, from one count of each scene. Groups get the spans too.
    """
    limits = sorted({method.horizon, *horizons})
    counts = {name: count_by_horizon(scene, method, limits) for name, scene in scenes.items()}
    found: dict[tuple[str, str, float], Anticipation] = {}
    for crowd, members in ({name: [name] for name in scenes} | dict(groups)).items():
        for k, horizon in enumerate(limits):
            pooled = [counts[name][k] for name in members]
            found[crowd, "horizon", horizon] = pooled_anticipation(pooled, method)
    for group, members in groups.items():
        for span in sorted({method.span, *spans}) if spans else ():
            other = method.model_copy(update={"span": span})
            found[group, "span", span] = (
                found[group, "horizon", method.horizon]
                if span == method.span
                else anticipation_of([scenes[name] for name in members], other)
            )
    rows = [(*key, *vars(ratio).values()) for key, ratio in found.items()]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[2:], float))


def ratio_numbers(table: pd.DataFrame, horizon: float, rule: VerdictRule) -> Numbers:
    """Return each crowd's ratio at the method's own horizon, with its verdict."""
    numbers: Numbers = {}
    for crowd, found in _ratios_at(table, horizon).items():
        verdict = {"anticipates": anticipates(found.low, found.high, rule)}
        numbers |= prefixed(crowd, found.numbers() | verdict)
    return numbers


def shifted_numbers(
    table: pd.DataFrame,
    scenes: Mapping[str, Trajectories],
    groups: Mapping[str, Sequence[str]],
    method: AnticipationMethod,
    control: LaneControl,
) -> Numbers:
    """Return each crowd's ratio with its tracks shifted, set against its ratio in `table`."""
    counts = {name: count_shifted(scene, method, control) for name, scene in scenes.items()}
    numbers: Numbers = {}
    for crowd, found in _ratios_at(table, method.horizon).items():
        names = groups.get(crowd, [crowd])
        shifted, reason = pooled_shifted(
            [scenes[name] for name in names], [counts[name] for name in names], method, control
        )
        numbers |= {
            f"{crowd}.anticipation_shifted": shifted.ratio,
            f"{crowd}.anticipation_shifted_low": shifted.low,
            f"{crowd}.anticipation_shifted_high": shifted.high,
            f"{crowd}.anticipation_shifted_reason": reason,
            f"{crowd}.share_beyond_lanes": share_beyond_lanes(found, shifted),
            f"{crowd}.beyond_lanes": beyond_lanes(found, shifted, control),
        }
    return numbers


def _ratios_at(table: pd.DataFrame, horizon: float) -> dict[str, Anticipation]:
    usual = table[(table["varied"] == "horizon") & (table["seconds"] == horizon)]
    rows = usual[["crowd", *COLUMNS[3:]]].itertuples(index=False)
    return {crowd: Anticipation(*values) for crowd, *values in rows}


def varied_numbers(table: pd.DataFrame, crowds: Sequence[str]) -> Numbers:
    """Return the ratios of these crowds at every horizon and span."""
    return {
        f"{row.crowd}.anticipation_by_{row.varied}.{row.seconds:g}": row.ratio
        for row in table[table["crowd"].isin(crowds)].itertuples()
    }


def density_of(walk: Trajectories, *, cell: float, seconds: float) -> float:
    """Return Edie's density in 1/m², as the mean over the boxes that anybody enters."""
    cells = edie_cells(kinematics_of(walk, cutoff=0), cell=cell, seconds=seconds)
    return density_and_speed(cells)[0]
