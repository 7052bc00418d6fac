"""Another workflow imports this one."""

import pytest
import yaml

from tests.workflow.jobs import plan
from tests.workflow.project import Project

IMPORTER = """
configfile: "config.yaml"

module pedlaw:
    snakefile: {snakefile!r}
    config: config["pedlaw"]
    prefix: {prefix!r}

use rule * from pedlaw as pedlaw_*
"""


def importer(project, folder, prefix):
    """A folder whose own config.yaml has other keys, and changes one setting of the study."""
    folder.mkdir()
    for name in ("mirror", "sources.yaml", "my data", "queue.csv", "my env"):
        (folder / name).symlink_to(project.folder / name)
    snakefile = str(project.folder / "Snakefile")
    (folder / "Snakefile").write_text(IMPORTER.format(snakefile=snakefile, prefix=prefix))
    config = {"samples": ["a"], "pedlaw": {"pairs": {"radius": 0.2}}}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return Project(folder)


@pytest.mark.parametrize("prefix", ["", "law/"])
def test_an_importer_plans_the_whole_study_with_its_changes(project, tmp_path, prefix):
    jobs = plan(importer(project, tmp_path / "theirs", prefix).folder, "pedlaw_all")
    by_rule = {job.rule: job for job in jobs}
    assert by_rule["pedlaw_pairs"].params.radius == 0.2
    assert by_rule["pedlaw_null"].params.counting["scramble"]["count"] == 4
    assert by_rule["pedlaw_page"].output[0] == f"{prefix}results/report.html"


@pytest.mark.trial
def test_an_importer_runs_the_papers_chain(project, tmp_path):
    theirs = importer(project, tmp_path / "theirs", "law")
    theirs.run("--cores", "2", "law/results/fits/bottleneck.json")
    assert '"exponent"' in (theirs.folder / "law/results/fits/bottleneck.json").read_text()
