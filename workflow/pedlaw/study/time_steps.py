"""How the power law's flow through the bottleneck depends on the integrator's step."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from pedlaw.crowd.observables.flow import steady_flow
from pedlaw.crowd.result import Simulation
from pedlaw.crowd.simulation import simulate
from pedlaw.pipeline.numbers import Numbers, prefixed


def with_shorter_steps(run: Simulation, halvings: int) -> Iterator[Simulation]:
    """Yield the same run again, each time with half the previous time step."""
    for times in range(1, halvings + 1):
        parameters = run.parameters | {"time_step": run.parameters["time_step"] / 2**times}
        yield simulate(
            run.scenario, model=run.model, seed=run.seed, fps=run.fps, parameters=parameters
        )


def flows(runs: Iterable[Simulation]) -> pd.DataFrame:
    """Return a row for each run: `time_step`, `seed`, `flow` and `capped_share`."""
    rows = [
        {
            "time_step": run.parameters["time_step"],
            "seed": run.seed,
            "flow": steady_flow(run, run.scenario.observe.flow or ()),
            "capped_share": run.capped_share,
        }
        for run in runs
    ]
    return pd.DataFrame(rows, dtype=float)


def settling_numbers(runs: pd.DataFrame, tolerance: float) -> Numbers:
    """Return the flow at the default time step, the shortest, and the one where it has settled.

    `settled` is the longest step whose mean flow is within the share `tolerance` of that of every
    shorter step. It is None if there is none; the shortest step does not count.
    """
    by_step = runs.groupby("time_step")
    means = by_step[["flow", "capped_share"]].mean().assign(flow_se=by_step["flow"].sem())
    steps, flow = means.index.to_numpy(), means["flow"].to_numpy()
    agree = [n for n in range(1, len(flow)) if np.all(np.abs(flow[:n] / flow[n] - 1) < tolerance)]
    chosen = {"default": len(steps) - 1, "shortest": 0, "settled": max(agree, default=None)}
    numbers: Numbers = {"seeds": runs["seed"].nunique()}
    for name, row in chosen.items():
        numbers[name] = None if row is None else steps[row]
        numbers |= {f"{name}_{key}": None if row is None else means[key].iloc[row] for key in means}
    return prefixed("time_step", numbers)
