"""`pedlaw.simulate_seeds`: one scenario with several seeds, on all cores."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
from pydantic import Field

from pedlaw.api.ensemble import Ensemble, notes_over
from pedlaw.crowd.observables.occupancy import people_remaining
from pedlaw.crowd.scenario.schema import Scenario, scenario_inputs
from pedlaw.crowd.simulation import Simulation, simulate
from pedlaw.support.cores import available_cores
from pedlaw.support.files import PathLike
from pedlaw.support.provenance import recorded
from pedlaw.support.validation import Checked
from pedlaw.support.workers import parallel_map

ONE_STEP = 1e-6  # s


class _SeedOptions(Checked):
    seeds: int = Field(ge=1, le=10_000)
    seed: int = Field(ge=0)
    cores: int = Field(ge=1)


@recorded
def simulate_seeds(
    scenario: PathLike | Scenario,
    *,
    seeds: int = 10,
    seed: int = 0,
    cores: int | None = None,
    variables: Mapping[str, Any] | None = None,
    progress: Callable[[float], object] | None = None,
    **options: Any,
) -> Ensemble:
    """Run a scenario with several seeds, for the mean and spread of its evacuation time.

    Args:
        scenario: The name of a built-in scenario, a YAML file, or a `Scenario`.
        seeds: The number of runs.
        seed: That of the first run. The others take the following numbers.
        cores: How many to use; by default, all. The result is the same.
        variables: Values in place of the defaults that the scenario's file declares.
        progress: Called now and then with the fraction done.
        **options: The other options of `simulate`, such as `model` and `parameters`.

    Returns:
        Each run's numbers, their means, and the seeds that jammed.

    Raises:
        PedlawError: As `simulate` does.

    Example:
        >>> result = pedlaw.simulate_seeds("evacuation", seeds=10, model="moussaid")
        >>> result.answer[0], result.summary()["spread"]["flow"]
    """
    cores = available_cores() if cores is None else cores
    chosen = _SeedOptions.check({"seeds": seeds, "seed": seed, "cores": cores}, source="simulate")
    report = progress or (lambda done: None)
    numbers = range(chosen.seed, chosen.seed + chosen.seeds)
    inputs = () if isinstance(scenario, Scenario) else tuple(scenario_inputs(scenario))
    options |= {"scenario": scenario, "variables": variables}
    workers = min(chosen.cores, len(numbers))
    if workers > 1:  # compiles once for all of them
        _run(options | {"duration": ONE_STEP}, numbers[0])
    elif len(numbers) == 1:
        options["progress"] = progress
    runs, curves, kept = [], [], dict[str, Simulation]()
    with parallel_map(partial(_run, options), workers) as each:
        for run, summary in each(numbers):
            runs.append({"seed": run.seed, **summary})
            curves.append(people_remaining(run).assign(seed=run.seed))
            kept.setdefault("first", run)
            if run.timed_out:
                kept.setdefault("jammed", run)
            report(len(runs) / len(numbers))
    return Ensemble(
        runs=runs,
        curves=pd.concat(curves, ignore_index=True),
        first=kept["first"],
        shown=kept.get("jammed", kept["first"]),
        notes=notes_over(runs),
        inputs=inputs,
    )


def _run(options: dict[str, Any], seed: int) -> tuple[Simulation, dict[str, Any]]:
    run = simulate(**options, seed=seed)
    return run, run.summary()
