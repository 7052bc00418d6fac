"""Every setting in config.yaml reaches a job, and so does every file that a setting points to."""

import subprocess
import sys
from collections import defaultdict
from copy import deepcopy
from functools import reduce
from itertools import chain, combinations, count
from math import comb
from operator import getitem

import pytest

from pedlaw.pipeline.settings import load_settings
from pedlaw.support.errors import PedlawError
from tests.workflow.jobs import opened, plan, with_all_after
from tests.workflow.real_study import CONFIG, TARGETS, changes_to, keys_in, settings_to_change

pytestmark = pytest.mark.slow

# Params that are no evidence. Some show whole sections, so even a dead setting would change them.
# The last three belong to jobs that exist only while a file is absent.
IGNORED = dict.fromkeys(["crowd_figures", "method_figures", "matched_figure"], "robustness")
IGNORED |= {
    "page": "settings",
    "download": "data",
    "copy_from_mirror": "data",
    "copy_more_from_mirror": "data",
}
# How a file is fetched cannot change a result, as its checksum is fixed.
WITHOUT_EFFECT = {"data.mirror", "data.retries", "data.timeout_seconds"}
# The user names these entries, so a misspelt name is a new entry.
FREELY_NAMED = (
    "recordings",
    "further_recordings",
    "other_recordings",
    "fitted_models.recovery.truths",
)


def tracked(real_study, changed=(), **config):
    """Return what Snakemake watches: each single input and value in the params of each job."""
    found = {}
    for job in plan(real_study, *TARGETS, config=changes_to(changed) | config):
        if job.script:
            watched = {"input": list(job.input), **dict(job.params.items())}
            for name in (IGNORED.get(job.rule), "digest"):
                watched.pop(name, None)
            found |= single_values(watched, (job.rule, job.output[0]))
    return found


def single_values(value, path):
    """Return all that a nested value holds by its path, with the length of each list."""
    if isinstance(value, list):
        value = {"length": len(value), **dict(enumerate(value))}
    if not isinstance(value, dict):
        return {path: value}
    parts = (single_values(item, (*path, key)) for key, item in value.items())
    return dict(chain.from_iterable(map(dict.items, parts)))


def differences(before, after):
    absent = object()
    return {key for key in before | after if before.get(key, absent) != after.get(key, absent)}


@pytest.mark.trial
def test_changing_any_setting_reruns_something(real_study):
    # A plan takes a second, so each changes half of the settings, and each setting is changed in
    # its own half of the plans. A value that differs in just those plans follows that setting.
    names = [name for name in settings_to_change() if name != "fitted_models.recovery.model"]
    usual = tracked(real_study)
    plans = next(n for n in count() if comb(n, n // 2) >= len(names))
    turns = dict(zip(names, combinations(range(plans), plans // 2), strict=False))
    differs_in = defaultdict(tuple)
    for turn in range(plans):
        changed = tracked(real_study, [name for name in names if turn in turns[name]])
        for key in differences(usual, changed):
            differs_in[key] += (turn,)
    # What is only ever used together with another setting needs a plan of its own.
    unclear = {name for name in names if turns[name] not in differs_in.values()}
    assert unclear >= WITHOUT_EFFECT
    assert tracked(real_study, WITHOUT_EFFECT) == usual
    assert not [name for name in unclear - WITHOUT_EFFECT if tracked(real_study, [name]) == usual]


@pytest.mark.trial
def test_changing_the_model_of_the_recovery_reruns_it(real_study):
    """It cannot change alone, as the study's truths name parameters of the power law."""
    truths = dict.fromkeys(CONFIG["fitted_models"]["recovery"]["truths"])
    truths["slow"] = {"relaxation_time": 1}
    plans = [
        tracked(real_study, fitted_models={"recovery": {"model": model, "truths": truths}})
        for model in ("powerlaw", "helbing")
    ]
    assert {rule for rule, *_ in differences(*plans)} == {"recover_parameters"}


@pytest.mark.trial
def test_the_curves_leave_the_null_the_energy_and_the_fit_alone(real_study):
    usual = tracked(real_study)
    changed = tracked(real_study, [f"curves.{name}" for name in CONFIG["curves"]])
    jobs = plan(real_study, "measurements")
    rules = with_all_after({rule for rule, *_ in differences(usual, changed)}, jobs)
    assert "fig1" in rules
    assert {"null", "energy", "fit"} <= {job.rule for job in jobs} - rules


def test_every_misspelt_key_is_refused_by_its_name():
    for (*sections, key), value in keys_in(CONFIG):
        if ".".join(sections) not in FREELY_NAMED:
            config, misspelt = deepcopy(CONFIG), f"{key}x"
            reduce(getitem, sections, config)[misspelt] = value
            with pytest.raises(PedlawError, match=misspelt):
                load_settings(config)


def test_every_misspelt_name_in_a_value_is_refused():
    accepted = set()
    for name, value in settings_to_change().items():
        if isinstance(last := value[-1] if isinstance(value, list) else value, str):
            *sections, key = name.split(".")
            config = deepcopy(CONFIG)
            misspelt = [*value[:-1], f"{last}q"] if isinstance(value, list) else f"{last}q"
            reduce(getitem, sections, config)[key] = misspelt
            try:
                load_settings(config)
                accepted.add(key)
            except PedlawError:
                pass
    # Paths and columns are checked when they are read, and any name makes a group or the like.
    assert accepted == {"mirror", "file", "group", "source", "experiment"}


def test_the_workflow_stops_at_a_refused_setting(real_study, capsys):
    with pytest.raises(SystemExit):
        plan(real_study, "fitted_models", config={"fitted_models": {"fit": {"powerlaw": ["kk"]}}})
    assert "fitted_models.fit.powerlaw: kk" in capsys.readouterr().err


def test_settings_that_replace_the_studys_are_not_laid_over_them(real_study, capsys):
    replacing = opened(real_study, {"pairs": {"radius": 0.2}}, replace_workflow_config=True)
    with pytest.raises(SystemExit), replacing as workflow:
        workflow.list_rules()
    assert "data: " in capsys.readouterr().err


def test_files_that_are_read_along_with_a_named_one_are_inputs(real_study):
    (real_study / "lab").mkdir()
    (real_study / "lab/walls.yaml").write_text("floor: f.wkt")
    (real_study / "lab/f.wkt").write_text("POLYGON ((0 0, 1 0, 1 1, 0 0))")
    recording = [f"lab/07_{name}.csv" for name in ("tracks", "recordingMeta", "tracksMeta")]
    for path in recording:
        (real_study / path).touch()
    config = {
        "recordings": {"lab": {"file": recording[0]}},
        "replays": {"walls": {"lab": "lab/walls.yaml", "b250": "bottleneck"}},
    }
    inputs = defaultdict(set)
    for job in plan(real_study, "replays", config=config):
        inputs[job.rule] |= {*job.input}
    assert inputs["parse"] >= {*recording}
    for rule in ("replay", "replay_scores"):
        assert inputs[rule] >= {"lab/walls.yaml", "lab/f.wkt"}


def test_a_model_file_is_an_input_of_every_job_that_runs_it(real_study):
    (real_study / "lab").mkdir()
    (real_study / "lab/my-model.py").write_text("raise RuntimeError('only a job may run this')")
    fit = {"fit": {"my-model.py": ["radius"]}}
    config = {"model_files": ["lab/my-model.py"], "benchmark": fit, "fitted_models": fit}
    jobs = plan(real_study, "replays", "fitted_models", "benchmark", config=config)
    own = [job for job in jobs if job.wildcards.get("model") == "my-model.py"]
    assert {job.rule for job in own} == {"replay", "fit_model", "benchmark_fit", "benchmark_run"}
    assert all(job.params.model == "lab/my-model.py" in job.input for job in own)


@pytest.mark.trial
def test_planning_the_study_imports_no_heavy_library(real_study):
    """On a cluster, two processes that have read the Snakefile wait beside every job."""
    command = [sys.executable, "-X", "importtime", "-m", "snakemake", "-n", "-c1", *TARGETS]
    log = subprocess.run(command, cwd=real_study, capture_output=True, text=True, check=True).stderr
    own = log[log.index("pedlaw.") :]  # before that, Snakemake's Slurm plugin may import pandas
    imported = {line.rpartition("|")[2].strip() for line in own.splitlines()}
    assert "pedlaw.pipeline.settings.simulations" in imported
    heavy = {"numba", "pandas", "scipy", "pyarrow", "matplotlib", "statsmodels", "jupedsim"}
    assert not imported & heavy
