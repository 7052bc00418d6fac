import json

from pedlaw.crowd.models import model_names
from pedlaw.crowd.scenario.schema import load_scenario
from pedlaw.study.cases import further_batches, paper_batches


def test_no_case_is_simulated_twice():
    models, necks = {name: {"time_step": 0.005} for name in model_names()}, [1, 2, 2.5]
    batches = paper_batches(models, necks) | further_batches(models, necks, ["crossing"], [0.2])
    cases = [
        json.dumps(
            case | {"variables": load_scenario(case["scenario"], case["variables"]).variables}
        )
        for batch in batches.values()
        for case in batch.values()
    ]
    assert len(set(cases)) == len(cases)
    assert "bottleneck_200cm" in batches["helbing/further"]


def test_our_model_joins_the_study_but_not_the_papers_figures():
    models = {name: {"time_step": 0.005} for name in model_names()}
    assert {name.split("/")[0] for name in paper_batches(models, [1])} == {*models} - {"headway"}
    ours = further_batches(models, [1], ["crossing"], [])["headway/further"]
    assert set(ours) == {"bottleneck_100cm", "hallway", "bottleneck", "crossing"}
