"""Every setting in config.yaml reaches a job, and so does every file that a setting points to."""

import hashlib
import socket
import subprocess
import sys
from collections import defaultdict
from copy import deepcopy
from functools import reduce
from itertools import chain, combinations, count
from math import comb
from operator import getitem

import pytest
import yaml

from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.sources import read_sources
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import STUDY
from tests.workflow.jobs import plan, with_all_after

pytestmark = pytest.mark.slow

CONFIG = yaml.safe_load((STUDY / "config.yaml").read_bytes())
TARGETS = ("all", "floors", "fitted_models", "verdict_errors", "benchmark")
TARGETS += ("block_bias", "all_ratios")
# Params that are no evidence. Two show whole sections, so even a dead setting would change them.
# The third belongs to a job that exists only while its file is absent.
IGNORED = {"page": "settings", "robustness_figures": "robustness", "download": "data"}
# How a file is fetched cannot change a result, as its checksum is fixed.
WITHOUT_EFFECT = {"data.mirror", "data.retries", "data.timeout_seconds"}
# The user names these entries, so a misspelt name is a new entry.
FREELY_NAMED = ("recordings", "further_recordings", "fitted_models.recovery.truths")

# Another valid value of each setting for which `nudged` finds none.
OTHER_VALUES = yaml.safe_load("""
data.mirror: other_mirror
data.sources: other_sources.yaml
recordings.b250.columns: frame id x y
recordings.b250.file: other.txt
recordings.b250.flow: street
recordings.b250.group: outdoor
recordings.b250.unit: m
recordings.zara01.format: eth
recordings.zara01.homography: other.txt
further_recordings.bo-360-050-050.columns: frame id x y
further_recordings.bo-360-050-050.file: other.txt
further_recordings.bo-360-050-050.flow: street
further_recordings.bo-360-050-050.unit: m
kinematics.difference: central
scramble.block_seconds: 10
figures.example_scene: zara02
floors.scenarios: [crossing]
floors.model: helbing
simulations.duration: 30
simulations.neck_widths: [1, 2]
robustness.necks.line: [[-4, 1], [4, 1]]
replays.group: bottleneck
replays.walls.b250: bo-360
replays.walls.bo-360-090-090: b250
fitted_models.scenes: [zara01, zara02]
fitted_models.evaluations: 10
model_files: [other.py]
benchmark.scenes: [zara01, zara02]
benchmark.jupedsim: []
""")


def keys_in(section, above=()):
    """Yield the path of every key, with its value."""
    for key, value in section.items():
        yield (*above, key), value
        if isinstance(value, dict):
            yield from keys_in(value, (*above, key))


def settings_to_change():
    """Return each value by its dotted key; of the recordings, the first with each option."""
    found = {}
    for path, value in keys_in(CONFIG):
        if not isinstance(value, dict):
            found.setdefault(path[::2] if path[0].endswith("recordings") else path, (path, value))
    return {".".join(path): value for path, value in found.values()}


def nudged(value):
    match value:
        case bool():
            return not value
        case int() if value < 2:
            return value + 1
        case int():
            return value + 1 if value < 8 else value - 1
        case float():
            return value * 0.9
        case [*others, int() | float() as last]:
            return [*others, last * 0.99 if last < 4 else last - 1]
        case [_, _, *_]:
            return value[:-1]
    raise AssertionError(f"{value!r} needs an entry in OTHER_VALUES")


def changes_to(names):
    values, config = settings_to_change(), {}
    for name in names:
        *sections, key = name.split(".")
        section = reduce(lambda parent, child: parent.setdefault(child, {}), sections, config)
        section[key] = OTHER_VALUES[name] if name in OTHER_VALUES else nudged(values[name])
    return config


@pytest.fixture
def study(tmp_path, monkeypatch):
    """The real study, with empty files for its recordings and a closed port for their URLs."""
    monkeypatch.setattr("pedlaw.comparison.jupedsim_models.installed_version", lambda: "1.0")
    monkeypatch.setenv("PEDLAW_DATA", "")
    for name in ("Snakefile", "workflow", "envs", "resources"):
        (tmp_path / name).symlink_to(STUDY / name)
    with socket.create_server(("127.0.0.1", 0)) as closed:
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/file"
    pin = {"url": url, "sha256": hashlib.sha256().hexdigest()}
    sets = {name: {one.path: pin for one in some} for name, some in read_sources(None).items()}
    (tmp_path / "sources.yaml").write_text(yaml.safe_dump(sets))
    (tmp_path / "other_sources.yaml").write_text(yaml.safe_dump(sets).replace(url, f"{url}2"))
    for path in ["../other.txt", "../other.py", *(path for pins in sets.values() for path in pins)]:
        (tmp_path / "mirror" / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "mirror" / path).touch()
    (tmp_path / "other_mirror").symlink_to("mirror")
    data = CONFIG["data"] | {"mirror": "mirror", "sources": "sources.yaml"}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(CONFIG | {"data": data}, sort_keys=False))
    return tmp_path


def tracked(study, changed=(), **config):
    """Return what Snakemake watches: each single input and value in the params of each job."""
    found = {}
    for job in plan(study, *TARGETS, config=changes_to(changed) | config):
        if job.script:
            watched = {"input": list(job.input), **dict(job.params.items())}
            watched.pop(IGNORED.get(job.rule), None)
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


def test_changing_any_setting_reruns_something(study):
    # A plan takes a second, so each changes half of the settings, and each setting is changed in
    # its own half of the plans. A value that differs in just those plans follows that setting.
    names = [name for name in settings_to_change() if name != "fitted_models.recovery.model"]
    usual = tracked(study)
    plans = next(n for n in count() if comb(n, n // 2) >= len(names))
    turns = dict(zip(names, combinations(range(plans), plans // 2), strict=False))
    differs_in = defaultdict(tuple)
    for turn in range(plans):
        changed = tracked(study, [name for name in names if turn in turns[name]])
        for key in differences(usual, changed):
            differs_in[key] += (turn,)
    # What is only ever used together with another setting needs a plan of its own.
    unclear = {name for name in names if turns[name] not in differs_in.values()}
    assert unclear >= WITHOUT_EFFECT
    assert tracked(study, WITHOUT_EFFECT) == usual
    assert not [name for name in unclear - WITHOUT_EFFECT if tracked(study, [name]) == usual]


def test_changing_the_model_of_the_recovery_reruns_it(study):
    """It cannot change alone, as the study's truths name parameters of the power law."""
    truths = dict.fromkeys(CONFIG["fitted_models"]["recovery"]["truths"])
    truths["slow"] = {"relaxation_time": 1}
    plans = [
        tracked(study, fitted_models={"recovery": {"model": model, "truths": truths}})
        for model in ("powerlaw", "helbing")
    ]
    assert {rule for rule, *_ in differences(*plans)} == {"recover_parameters"}


def test_the_curves_leave_the_null_the_energy_and_the_fit_alone(study):
    usual = tracked(study)
    changed = tracked(study, [f"curves.{name}" for name in CONFIG["curves"]])
    jobs = plan(study, "measurements")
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
    # Paths and columns are checked when they are read, and any name makes a group.
    assert accepted == {"mirror", "file", "homography", "columns", "group"}


def test_the_workflow_stops_at_a_refused_setting(study, capsys):
    with pytest.raises(SystemExit):
        plan(study, "fitted_models", config={"fitted_models": {"fit": {"powerlaw": ["kk"]}}})
    assert "fitted_models.fit.powerlaw: kk" in capsys.readouterr().err


def test_files_that_are_read_along_with_a_named_one_are_inputs(study):
    (study / "lab").mkdir()
    (study / "lab/walls.yaml").write_text("floor: f.wkt")
    (study / "lab/f.wkt").write_text("POLYGON ((0 0, 1 0, 1 1, 0 0))")
    recording = [f"lab/07_{name}.csv" for name in ("tracks", "recordingMeta", "tracksMeta")]
    for path in recording:
        (study / path).touch()
    config = {
        "recordings": {"lab": {"file": recording[0]}},
        "replays": {"walls": {"lab": "lab/walls.yaml", "b250": "bottleneck"}},
    }
    inputs = defaultdict(set)
    for job in plan(study, "replays", config=config):
        inputs[job.rule] |= {*job.input}
    assert inputs["parse"] >= {*recording}
    for rule in ("replay", "replay_scores"):
        assert inputs[rule] >= {"lab/walls.yaml", "lab/f.wkt"}


def test_a_model_file_is_an_input_of_every_job_that_runs_it(study):
    (study / "lab").mkdir()
    (study / "lab/my-model.py").write_text("raise RuntimeError('only a job may run this')")
    fit = {"fit": {"my-model.py": ["radius"]}}
    config = {"model_files": ["lab/my-model.py"], "benchmark": fit, "fitted_models": fit}
    jobs = plan(study, "replays", "fitted_models", "benchmark", config=config)
    own = [job for job in jobs if job.wildcards.get("model") == "my-model.py"]
    assert {job.rule for job in own} == {"replay", "fit_model", "benchmark_fit", "benchmark_run"}
    assert all(job.params.model == "lab/my-model.py" in job.input for job in own)


def test_planning_the_study_imports_no_heavy_library(study):
    """On a cluster, two processes that have read the Snakefile wait beside every job."""
    command = [sys.executable, "-X", "importtime", "-m", "snakemake", "-n", "-c1", *TARGETS]
    log = subprocess.run(command, cwd=study, capture_output=True, text=True, check=True).stderr
    own = log[log.index("pedlaw.") :]  # before that, Snakemake's Slurm plugin may import pandas
    imported = {line.rpartition("|")[2].strip() for line in own.splitlines()}
    assert "pedlaw.pipeline.settings.simulations" in imported
    heavy = {"numba", "pandas", "scipy", "pyarrow", "matplotlib", "statsmodels", "jupedsim"}
    assert not imported & heavy
