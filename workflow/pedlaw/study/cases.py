"""Which simulations the study runs. Cases come in batches, as starting a job costs seconds."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from pedlaw.crowd.scenario.schema import load_scenario
from pedlaw.support.files import PathLike

PAPER_MODELS = ("helbing", "moussaid", "least_effort", "powerlaw")  # as in Figure S6
PAPER_SCENARIOS = ("evacuation", "hallway", "bottleneck", "crossing", "collective")
COMPARED_SCENARIOS = ("hallway", "bottleneck")
LAW_SCENARIOS = ("hallway", "bottleneck", "evacuation")  # where the paper measures E(τ)
DIAGRAM_NECK = 1.0
COUNTERPARTS = {"hallway": "outdoor", "bottleneck": "bottleneck"}  # the most similar recordings

# A batch maps each case's label to its arguments for `simulate`.
CaseBatch = dict[str, dict[str, Any]]
Models = dict[str, dict[str, float]]


def neck_label(width: float) -> str:
    return f"bottleneck_{round(width * 100)}cm"


@cache
def usual_neck() -> str:
    """Return the label of the width that the case `bottleneck` has, which is not run again."""
    return neck_label(load_scenario("bottleneck").variables["neck_width"])


def is_neck(label: str) -> bool:
    """Return whether the case only varies the bottleneck's width, and so is run for its flow."""
    return re.fullmatch(r"bottleneck_\d+cm", label) is not None


def body_label(scenario: str, radius: float) -> str:
    return f"{scenario}_body_{round(radius * 100)}cm"


def body_cases(usual: float, radii: list[float]) -> dict[str, dict[float, str]]:
    """Return, for each scenario, the label of the power law's case at each body radius."""
    return {
        name: {
            radius: name if radius == usual else body_label(name, radius)
            for radius in sorted({usual, *radii})
        }
        for name in LAW_SCENARIOS
    }


def run_file(folder: PathLike, label: str, seed: int) -> Path:
    return Path(folder) / f"{label}.{seed}.parquet"


def stored_runs(folder: PathLike, label: str) -> list[Path]:
    """Return a case's files, in the order of their seeds."""
    return sorted(
        Path(folder).glob(f"{label}.*.parquet"), key=lambda path: int(path.suffixes[0][1:])
    )


def paper_batches(models: Models, neck_widths: list[float]) -> dict[str, CaseBatch]:
    """Return the simulations behind the paper's figures, by `model/batch`."""
    others = {model: values for model, values in models.items() if model in PAPER_MODELS}
    law = others.pop("powerlaw")
    batches = {f"powerlaw/{name}": {name: _case("powerlaw", name, law)} for name in PAPER_SCENARIOS}
    batches["powerlaw/necks"] = _necks("powerlaw", law, [*neck_widths, DIAGRAM_NECK])
    halved = law | {"time_step": law["time_step"] / 2}
    batches["powerlaw/half_step"] = {
        f"{name}_half_step": _case("powerlaw", name, halved) for name in COMPARED_SCENARIOS
    }
    for model, parameters in others.items():
        batches[f"{model}/compared"] = {
            name: _case(model, name, parameters) for name in COMPARED_SCENARIOS
        }
    return batches


def further_batches(
    models: Models, neck_widths: list[float], scenarios: list[str], body_radii: list[float]
) -> dict[str, CaseBatch]:
    """Return the simulations that only the tests of robustness need.

    A model that is not in the paper has all its cases here, in one batch.
    """
    others = dict(models)
    law = others.pop("powerlaw")
    bodies = {
        body_label(name, radius): _case("powerlaw", name, law | {"radius": radius})
        for name in LAW_SCENARIOS
        for radius in body_radii
    }
    new = {name: _case("powerlaw", name, law) for name in scenarios if name not in PAPER_SCENARIOS}
    batches = {"powerlaw/further": bodies | new}
    for model, parameters in others.items():
        done = COMPARED_SCENARIOS if model in PAPER_MODELS else ()
        batches[f"{model}/further"] = _necks(model, parameters, neck_widths) | {
            name: _case(model, name, parameters)
            for name in [*COMPARED_SCENARIOS, *scenarios]
            if name not in done
        }
    return {name: batch for name, batch in batches.items() if batch}


def _case(
    model: str, scenario: str, parameters: dict[str, float], **variables: float
) -> dict[str, Any]:
    return {"model": model, "scenario": scenario, "parameters": parameters, "variables": variables}


def _necks(model: str, parameters: dict[str, float], widths: list[float]) -> CaseBatch:
    return {
        neck_label(width): _case(model, "bottleneck", parameters, neck_width=width)
        for width in widths
        if neck_label(width) != usual_neck()
    }
