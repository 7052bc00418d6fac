"""The contracts of the target `other_crowds`."""

import numpy as np
import pytest

from pedlaw.pipeline.freshness import OTHER_CROWDS, digest_file
from tests.contracts.tables import assert_energy, assert_same, under


@pytest.fixture(scope="module", autouse=True)
def _not_in_the_default_study(study):
    """The later tests of the shared study expect a scorecard without this target."""
    yield
    for file in (OTHER_CROWDS, digest_file(OTHER_CROWDS)):
        (study.folder / file).unlink(missing_ok=True)


def test_measure_source(study):
    job = study.job("other_crowds/measure_source", source="door")
    row, energy = study.read(job.output.row), study.read(job.output.energy)
    assert_energy(energy, 0.01)
    assert_same(energy["observed"], study.read("results/energy/bottleneck.parquet")["observed"])
    assert row["low"] < row["exponent"] < row["high"]
    assert row["baseline"] == "scrambled_in_blocks"  # it fills and empties
    assert row["lane_order"] > 0.5  # all walk to one door
    ghosts = study.read(study.job("other_crowds/measure_source", source="ghosts").output.row)
    assert (ghosts["exponent"], ghosts["runs"]) == (None, 1)
    assert ghosts["anticipation"] == pytest.approx(1, abs=0.25)


def test_known_laws(study):
    """A hundred people are too few for any finding. The regression holds the full-sized control."""
    found = study.read(study.job("other_crowds/known_laws").output[0])
    assert {key.partition(".")[0] for key in found} == {"one_law", "different_laws", "exponential"}
    for key, value in found.items():
        assert bool(value) == key.endswith(".open")


def test_pool_sources(study):
    job = study.job("other_crowds/pool_sources")
    table, numbers = study.read(job.output.table), study.read(job.output.numbers)
    assert list(table)[:6] == ["source", "baseline", "exponent", "low", "high", "level"]
    assert dict(zip(table["source"], table["counts"], strict=True)) == {"door": 1, "ghosts": 0}
    found = under("other_crowds", numbers)
    assert found["source.door.exponent"] == pytest.approx(table["exponent"].max())
    assert (found["pooled.mean"], found["one_exponent"]) == (None, "open")  # too few sources


def test_source_figures(study):
    job = study.job("figures/source_figures")
    exponent = study.read(job.input.table)["exponent"].max()
    forest, energy, causes = (study.read(file) for file in job.output if file.endswith(".csv"))
    assert forest["x"].max() == pytest.approx(exponent)
    assert np.allclose(causes["y"], exponent)
    assert set(energy["series"]) == {"door"}
    assert energy["y"].iloc[0] > energy["y"].iloc[1:].max()
