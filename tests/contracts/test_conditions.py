"""The contract of the target `conditions`."""

import shlex

import numpy as np
import pytest
import yaml
from PIL import Image

import pedlaw
from pedlaw.support.digests import sha256_of
from tests.workflow.jobs import plan


def test_conditions(study):
    job = study.job("report/conditions")
    found = study.read(job.output.summary)
    files = {"bottleneck": "results/raw/door.txt", "mine": "my data/=ghosts.csv"}
    assert {*job.input.recordings} == {*files.values()}
    same = pedlaw.analyze({name: study.path(file) for name, file in files.items()}, scrambles=2)
    assert found["differences"] == same.summary()["differences"]
    for name, one in same.conditions.items():
        assert found["conditions"][name] == one.summary()
    assert found["conditions"]["bottleneck"]["exponent"] > 0
    assert found["conditions"]["mine"]["exponent"] is None  # these walk through each other
    assert "kinematics.cutoff.bottleneck" in " ".join(found["warnings"])  # which does not apply
    assert {*study.read("results/conditions/fig1.csv")["condition"]} == {*files}
    line = study.read("results/conditions/panel_energy.csv").query("series == 'bottleneck fit'")
    slope = np.polyfit(np.log(line["x"]), np.log(line["y"]), 1)[0]
    assert -slope == pytest.approx(found["conditions"]["bottleneck"]["exponent"])
    with Image.open(study.path("results/conditions/panel_energy.png")) as picture:
        assert picture.width / picture.info["dpi"][0] == pytest.approx(3.4, abs=0.01)  # inches

    record, page = found["provenance"], study.path(job.output.page).read_text(encoding="utf-8")
    for file in record["inputs"]:
        assert file["sha256"] == sha256_of(study.path(file["path"]))
        assert file["sha256"] in page
    command = shlex.split(record["command"])
    assert command[:4] == ["pedlaw", "study", "conditions", "--config"]
    # Snakemake reads every value of --config as text.
    pairs = (word.split("=", 1) for word in command[4:])
    config = {name: yaml.load(value, yaml.BaseLoader) for name, value in pairs}
    assert (
        plan(study.folder, "conditions", config=config)[-1].params.settings == job.params.settings
    )
