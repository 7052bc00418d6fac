"""The real study, to be planned but not run, and another valid value for each of its settings."""

import hashlib
import socket
from functools import reduce

import pytest
import yaml

from pedlaw.pipeline.sources import read_sources
from pedlaw.support.locations import STUDY

CONFIG = yaml.safe_load((STUDY / "config.yaml").read_bytes())
TARGETS = ("all", "floors", "fitted_models", "verdict_errors", "benchmark")
TARGETS += ("block_bias", "camera_errors", "all_ratios", "verification", "conditions")
TARGETS += ("other_crowds",)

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
recordings.b250.source: other
further_recordings.bo-360-050-050.source: other
other_recordings.lyon-2D.file: other.txt
other_recordings.lyon-2D.source: other
other_recordings.circle-5m-8.experiment: other
kinematics.difference: central
scramble.block_seconds: 10
figures.example_scene: zara02
conditions.groups: [bottleneck, outdoor]
conditions.window: [0.4, 2]
conditions.bin_width: 0.02
conditions.scrambles: 10
conditions.approach_classes: [1]
conditions.pairs: same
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
benchmark.suites: [resources/suites/version1.yaml]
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
def real_study(tmp_path, monkeypatch):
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
