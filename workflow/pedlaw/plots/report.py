"""The study's page. Every number in its text is looked up in the results."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from pedlaw.plots.pages import render
from pedlaw.plots.simulated import MODEL_NAMES

VERDICTS = ("reproduced", "close", "differs")


def report_page(
    *,
    numbers: Mapping[str, Any],
    scorecard: pd.DataFrame,
    scenes: pd.DataFrame,
    pictures: Sequence[Path],
    settings: Mapping[str, Any],
    **facts: Mapping[str, Any],
) -> str:
    """`facts` are the `paper`'s values, the `versions` and the `checksums`."""
    claims = scorecard.to_dict("records")
    cases = [
        key.split(".")[1:3] for key in numbers if key.startswith("sim.") and key.endswith(".seeds")
    ]
    return render(
        "report.html",
        n=numbers,
        scorecard=claims,
        by_verdict={name: [row for row in claims if row["verdict"] == name] for name in VERDICTS},
        scenes=scenes.to_dict("records"),
        pictures={path.stem: path for path in pictures},
        animations=[path.stem for path in pictures if path.suffix == ".gif"],
        cases=[(model, case) for model, case in cases if "_" not in case],
        model_names=MODEL_NAMES,
        settings=settings,
        settings_text=yaml.safe_dump(dict(settings), sort_keys=False, default_flow_style=None),
        **facts,
    )
