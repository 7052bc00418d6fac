"""The contracts of workflow/scripts/report."""

import re
import shutil

from tests.contracts.study import run_script
from tests.contracts.tables import columns
from tests.workflow.project import queue


def test_merge(study):
    job = study.job("report/merge", rule="numbers")
    numbers, parts = study.read(job.output[0]), [*map(study.read, job.input)]
    assert all(isinstance(value, int | float | str | None) for value in numbers.values())
    assert all(part and part.items() <= numbers.items() for part in parts)
    assert len(numbers) == sum(map(len, parts))
    for crowd in ("outdoor", "matched.outdoor", "sim.moussaid.hallway"):
        assert f"{crowd}.exponent" in numbers


def test_scorecard(study):
    card = study.read(study.job("report/scorecard").output[0])
    assert columns(card) == {
        "str": "claim paper published_samples as_written matched_null verdict rule id source kind"
    }
    assert len(card) >= 30
    assert card["claim"].is_unique
    assert card[["paper", "rule", "kind"]].notna().all(axis=None)
    assert set(card["verdict"]) <= {"reproduced", "close", "differs", "not tested"}
    assert card.loc[card["verdict"] != "not tested", "as_written"].notna().all()
    # The samples were drawn with an exponent of 3, and the street's people avoid each other.
    verdicts = card.set_index("claim")["verdict"]
    assert verdicts["Bottleneck, from the authors' samples: the exponent"] == "differs"
    assert card.set_index("id").loc["outdoor.anticipation", "verdict"] == "reproduced"


def test_page(study):
    job = study.job("report/page")
    page = study.path(job.output[0]).read_text(encoding="utf-8")
    assert re.findall(r'(?:src|href)="(?!data:|#)', page) == []
    pictures = len(job.input.pictures) + len(job.input.animations)
    assert page.count("<figcaption>") == pictures - 1  # corridor_people replaces corridor
    exponent = study.read("results/numbers.json")["published.bottleneck.exponent"]
    assert f"{exponent:.2f} in a bottleneck" in page
    assert 'role="alert"' not in page


def test_a_doubtful_reading_reaches_the_top_of_the_page(study, tmp_path):
    page, parse = study.job("report/page"), study.job("measurement/parse", scene="queue")
    folder = shutil.copytree(study.folder, tmp_path / "study", symlinks=True)
    queue().data.eval("y = 30 * y").assign(fps=10, unit="m").to_csv(folder / "queue.csv")
    for job in (parse, page):
        run_script(job, folder)
    top = (folder / page.output[0]).read_text(encoding="utf-8").partition("<h1>")[0]
    assert "<b>Warning:</b> queue: People typically move at 24 m/s" in top
