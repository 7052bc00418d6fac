"""The study's page. Every number and conclusion in its text is looked up in the results."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from pedlaw.measure.fit import fit_window
from pedlaw.measure.settings import WindowRule
from pedlaw.plots.model_labels import MODEL_NAMES
from pedlaw.plots.pages import render
from pedlaw.scorecard.claims import KINDS, Claim
from pedlaw.scorecard.departures import departures
from pedlaw.scorecard.table import tally
from pedlaw.scorecard.verdicts import VERDICTS
from pedlaw.study.cases import PAPER_SCENARIOS, neck_label
from pedlaw.study.paper import PAPER_GROUPS

CLEAR_BEND = 4  # standard errors, and not 2, since the fit's own are too small
DOUBT = (
    "Every result and verdict below that uses such a recording is in doubt. An option such as "
    "--fps is set as the key fps of the recording in config.yaml."
)


def report_page(
    *,
    numbers: Mapping[str, Any],
    scorecard: pd.DataFrame,
    scenes: pd.DataFrame,
    pictures: Sequence[Path],
    settings: Mapping[str, Any],
    left_out: Sequence[str] = (),
    warnings: Sequence[str] = (),
    energies: Mapping[str, pd.DataFrame] | None = None,
    defaults: Mapping[str, Any] | None = None,
    **facts: Mapping[str, Any],
) -> str:
    """`facts` are the `paper`'s values, the `versions` and the `checksums`.

    `left_out` says what a partial study lacks. A section with nothing to show is left out too.
    `warnings` are those on the reading of the recordings, `energies` has each group's E(τ), and
    `defaults` are the settings that need no stating.
    """
    # A stored scorecard may lack the last columns.
    card = pd.DataFrame(Claim(**row) for row in scorecard.to_dict("records"))
    scenarios = dict.fromkeys([*PAPER_SCENARIOS, *settings["simulations"]["more_scenarios"]])
    rule = WindowRule(**settings["window"])
    bends = {
        group: bend(energy, (numbers[f"{group}.window_low"], numbers[f"{group}.window_high"]), rule)
        for group, energy in (energies or {}).items()
        if numbers.get(f"{group}.exponent") is not None
    }
    changes = changed_settings(settings, defaults or settings)
    return render(
        "report.html",
        n=numbers,
        measured=not left_out or any(key.startswith(("scene.", "published.")) for key in numbers),
        recorded=[
            name
            for name in settings["recordings"]
            if f"scene.{name}.anticipates" in numbers or not left_out
        ],
        left_out=left_out,
        warnings=[*warnings, DOUBT] if warnings else [],
        departures=departures(settings, facts["paper"]),
        scorecard=card.to_dict("records"),
        verdict_of=dict(zip(card["id"], card["verdict"], strict=True)),
        verdicts=VERDICTS,
        kinds=KINDS,
        tally=tally(card).to_dict("index"),
        paper_groups=PAPER_GROUPS,
        scenes=scenes.to_dict("records"),
        pictures={path.stem: path for path in pictures if path.suffix != ".gif"},
        animations={path.stem: path for path in pictures if path.suffix == ".gif"},
        cases=[
            (model, scenario)
            for model in settings["models"]
            for scenario in scenarios
            if f"sim.{model}.{scenario}.seeds" in numbers
        ],
        necks={width: neck_label(width) for width in settings["simulations"]["neck_widths"]},
        seconds_tried=lambda stem: sorted(
            (key.removeprefix(stem) for key in numbers if key.startswith(stem)), key=float
        ),
        bends={group: halves for group, halves in bends.items() if halves},
        model_names=MODEL_NAMES,
        settings=settings,
        settings_text=_as_yaml(settings),
        changes_text=_as_yaml(changes) if changes else "",
        **facts,
    )


def bend(
    energy: pd.DataFrame, window: tuple[float, float], rule: WindowRule
) -> tuple[float, float] | None:
    """Return the exponents over the window's two halves, if they clearly differ."""
    low, high = window
    middle = (low + high) / 2
    first, second = (fit_window(energy, half, rule) for half in ((low, middle), (middle, high)))
    if first.exponent is None or second.exponent is None:
        return None
    error = math.sqrt(first.covariance[1][1] + second.covariance[1][1])
    is_clear = abs(first.exponent - second.exponent) > CLEAR_BEND * error
    return (first.exponent, second.exponent) if is_clear else None


def changed_settings(settings: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """Return what a `config.yaml` must hold to turn the defaults into the settings."""
    changes: dict[str, Any] = {key: None for key in defaults if key not in settings}
    for key, value in settings.items():
        usual = defaults.get(key)
        if value != usual:
            # A recording that is given another file keeps nothing of its default entry.
            is_section = isinstance(value, Mapping) and isinstance(usual, Mapping)
            is_merged = is_section and value.get("file") == defaults[key].get("file")
            changes[key] = changed_settings(value, defaults[key]) if is_merged else value
    return changes


def _as_yaml(settings: Mapping[str, Any]) -> str:
    return yaml.safe_dump(dict(settings), sort_keys=False, default_flow_style=None)
