"""Running the standard cases with every model, and judging the runs."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pedlaw.crowd.simulation import simulate
from pedlaw.study.standard_cases import CASES
from pedlaw.support.notes import code_of
from pedlaw.support.workers import parallel_map

CONTROL = "control"

Models = Mapping[str, Mapping[str, float]]


def run_cases(
    cases: Sequence[str], models: Models, seeds: Sequence[int], *, cores: int = 1
) -> pd.DataFrame:
    """Return a row for each `case`, `model`, `seed` and `variant`, with the run's `measure`.

    `models` has each model's parameters. Each case's control has one seed, as the model `control`.
    """
    runs = [(model, seed) for model in models for seed in seeds] + [(CONTROL, seeds[0])]
    tasks = [
        {"case": case, "model": model, "seed": seed, "variant": variant}
        for case in cases
        for model, seed in runs
        for variant in range(len(CASES[case].variants))
    ]
    with parallel_map(partial(_run, models), min(cores, len(tasks))) as each:
        return pd.DataFrame(each(tasks))


def _run(models: Models, task: dict[str, Any]) -> dict[str, Any]:
    case, model = CASES[task["case"]], task["model"]
    drawn = case.scenarios()
    run = simulate(
        (case.spoil(drawn) if model == CONTROL else drawn)[task["variant"]],
        model=case.control_model if model == CONTROL else model,
        parameters=models.get(model),
        seed=task["seed"],
        fps=case.fps,
    )
    return task | {
        "measure": case.measure(run, drawn[task["variant"]]),
        "remaining": run.remaining,
        "warnings": " ".join(filter(None, map(code_of, run.warnings))),
    }


def judge(runs: pd.DataFrame) -> pd.DataFrame:
    """Return, by `case` and `model`, the mean `value` over seeds and whether every seed `passed`.

    Also the seeds' `lowest` and `highest` value, and how many have none, being `stuck`. The mean
    is NaN if any has none. `measures` lists each variant's mean, likewise.
    """
    rows = []
    for (name, model), some in runs.groupby(["case", "model"], sort=False):
        case = CASES[str(name)]
        measures = some.pivot(index="seed", columns="variant", values="measure").to_numpy()
        values = pd.Series([case.value_of(row) for row in measures])
        rows.append(
            {"case": name, "model": model, "value": values.mean(skipna=False)}
            | {"passed": all(map(case.passes, values)), "stuck": int(values.isna().sum())}
            | {"lowest": values.min(), "highest": values.max()}
            | {"measures": np.mean(measures, axis=0).tolist()}
        )
    return pd.DataFrame(rows)
