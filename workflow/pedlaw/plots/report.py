"""The study's page. Every number and conclusion in its text is looked up in the results."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from pedlaw.plots.model_labels import MODEL_NAMES
from pedlaw.plots.pages import render
from pedlaw.scorecard.claims import KINDS, Claim
from pedlaw.scorecard.departures import departures
from pedlaw.scorecard.table import tally
from pedlaw.scorecard.verdicts import VERDICTS
from pedlaw.study.cases import PAPER_SCENARIOS
from pedlaw.study.paper import PAPER_GROUPS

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
    **facts: Mapping[str, Any],
) -> str:
    """`facts` are the `paper`'s values, the `versions` and the `checksums`.

    `left_out` says what a partial study lacks. A section with nothing to show is left out too.
    `warnings` are those on the reading of the recordings.
    """
    # A stored scorecard may lack the last columns.
    card = pd.DataFrame(Claim(**row) for row in scorecard.to_dict("records"))
    scenarios = dict.fromkeys([*PAPER_SCENARIOS, *settings["simulations"]["more_scenarios"]])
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
        model_names=MODEL_NAMES,
        settings=settings,
        settings_text=yaml.safe_dump(dict(settings), sort_keys=False, default_flow_style=None),
        **facts,
    )
