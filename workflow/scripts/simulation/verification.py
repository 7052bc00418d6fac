"""Judge the runs of the standard cases, and write the table and the page."""

from typing import TYPE_CHECKING

from prelude import running

import pandas as pd

from pedlaw.plots.model_labels import model_label
from pedlaw.plots.pages import render
from pedlaw.study.standard_cases import CASES
from pedlaw.study.verification import CONTROL, judge
from pedlaw.support.files import write_csv, write_text
from pedlaw.support.provenance import provenance, study_command

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake):
    runs = pd.read_csv(snakemake.input.runs)
    verdicts = judge(runs)
    table = verdicts.loc[verdicts["model"] != CONTROL, ["case", "model", "value", "passed"]]
    write_csv(table, snakemake.output.table)
    settings = snakemake.params.settings
    command = study_command("verification", settings)
    page = render(
        "verification.html",
        cases={name: CASES[name] for name in table["case"]},
        models={model: model_label(model) for model in table["model"]},
        verdicts=verdicts.set_index(["case", "model"]).to_dict("index"),
        control=CONTROL,
        seeds=runs["seed"].nunique(),
        provenance=provenance(command, settings, snakemake.input.cases),
    )
    write_text(page, snakemake.output.page)
