import copy
import re

import pytest
import yaml
from snakemake.utils import update_config

from pedlaw.crowd.models import load_model, model_names
from pedlaw.measure.settings import Method
from pedlaw.pipeline.settings import load_settings
from pedlaw.pipeline.settings.measurement import Recording, format_aliases
from pedlaw.support.errors import PedlawError
from pedlaw.support.locations import STUDY
from pedlaw.support.validation import Checked
from pedlaw.trajectories.formats import format_named, format_names

CONFIG = (STUDY / "config.yaml").read_text(encoding="utf-8")
STUDYS_VALUES = yaml.safe_load(CONFIG)


def settings_with(changes="{}"):
    config = copy.deepcopy(STUDYS_VALUES)
    update_config(config, yaml.safe_load(changes))
    return load_settings(config)


def departures(section, prefix=""):
    """Yield the settings whose value is not the default of their class."""
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, Checked):
            yield from departures(value, f"{prefix}{name}.")
        elif not field.is_required():
            default = field.get_default(call_default_factory=True)
            if default not in (value, {}, []):  # an empty table is no second copy
                yield prefix + name


def test_every_default_in_a_class_is_the_value_in_the_studys_file():
    """The library does not read config.yaml, and earlier releases' files lack later settings."""
    settings = settings_with()
    assert list(departures(settings)) == []
    assert Method(**settings.method) == Method()


def test_a_value_that_leaves_its_default_is_found():
    changed = settings_with("{models: {helbing: {mass: 70}}, robustness: {sway: {rms: 0.1}}}")
    assert list(departures(changed)) == ["models.helbing.mass", "robustness.sway.rms"]


def test_the_studys_file_lists_every_setting():
    sections = {"recordings", "further_recordings", "other_recordings"}  # entries name only some
    settings = settings_with()
    given = settings.model_dump(exclude=sections, exclude_unset=True)
    assert given == settings.model_dump(exclude=sections)


@pytest.mark.parametrize("name", model_names())
def test_the_settings_hold_a_model_to_its_own_limits(name):
    assert type(getattr(settings_with().models, name)) is load_model(name).Parameters


def test_the_settings_know_each_format_by_all_its_names():
    aliases = [alias for name in format_names() for alias in format_named(name).aliases]
    assert sorted(format_aliases()) == sorted(aliases)
    for name in format_names() + aliases:
        assert Recording(file="a", format=name).format == name


def test_every_setting_has_a_comment():
    without_recordings = re.sub(r"(?s)\n(other_)?recordings:.*?\n\n", "\n", CONFIG)
    assert re.findall(r"(?m)^ +\w+: [^#\n]+$", without_recordings) == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ("window: {alpah: 0.01}", r"window\.alpah: unknown key \(did you mean alpha\?\)"),
        ("windows: {}", "windows: unknown key"),
        ("window: {alpha: 1.5}", r"window\.alpha: .*less than 1"),
        ("window: {alpha: high}", r"window\.alpha: .*number"),
        ("pairs: {radius: .nan}", r"pairs\.radius"),
        ("bins: {width: 0.2}", r"window\.cluster_seconds.*bins\.width"),
        ("curves: {approach_edges: [2, 1]}", r"curves\.approach_edges: must rise"),
        ("models: {powerlaw: {tau0: -1}}", r"models\.powerlaw\.tau0"),
        ("kinematics: {cutoff: {outdor: 0.5}}", r"kinematics\.cutoff\.outdor"),
        ("recordings: {mine: {file: a.csv, group: sim}}", r"recordings\.mine\.group"),
        ("recordings: {mine: {file: a.csv, unit: furlong}}", r"recordings\.mine.*unit"),
        ("recordings: {mine: {file: a.csv, format: pdf}}", r"recordings\.mine.*format"),
        ("recordings: {'../up': {file: a.csv}}", r"recordings\.\.\./up"),
        ("recordings: {zara01: null}", r"figures\.example_scene"),
        ("replays: {walls: {b205: b250}}", r"replays\.walls: .*b205"),
        ("replays: {group: indoor}", r"replays\.group: .*indoor"),
        ("model_files: [absent.py]", r"model_files.*absent\.py: no such file"),
        ("benchmark: {fit: {mine.py: [k]}}", r"model_files: has no file called mine\.py"),
        ("benchmark: {fit: {powerlaw: [kk]}}", r"benchmark\.fit\.powerlaw: kk"),
        ("benchmark: {scenes: [b25]}", r"benchmark: .*no scene called b25"),
        ("benchmark: {scenes: [b250]}", r"benchmark: scenes: needs a training scene"),
        ("fitted_models: {scenes: [zara]}", r"fitted_models\.scenes: .*zara"),
        ("models: {helbing: {min_radius: 0.4}}", r"models\.helbing: min_radius is larger"),
        ("recordings: {mine: {file: a.csv, fps: 1.0e+9}}", r"recordings\.mine: fps must"),
        ("replays: {walls: {b250: b205}}", r"replays\.walls\.b250: b205: No such file"),
        ("simulations: {corridor: {recordings: [uo]}}", r"corridor\.recordings: .*called uo"),
        ("fitted_models: {fit: {powerlaw: [kk]}}", r"fit\.powerlaw: kk: powerlaw has only"),
        ("fitted_models: {fit: {powerlaw: [k, k]}}", r"fit\.powerlaw: k: is named twice"),
        ("fitted_models: {fit: {powerlaw: ['k=2:1']}}", r"fit\.powerlaw: k=2:1: write"),
        ("fitted_models: {fit: {powerlaw: []}}", r"fit\.powerlaw: name some of"),
        ("fitted_models: {fit: {helbingg: [strength]}}", r"fitted_models\.fit.*helbingg"),
        ("fitted_models: {fit: {helbingg: null}}", r"fit\.helbingg: .*mean helbing"),
        ("fitted_models: {recovery: {truths: {waek: null}}}", r"truths\.waek: .*mean weak"),
        ("recordings: {zara3: null}", r"recordings\.zara3: .*mean zara03"),
        ("fitted_models: {fit: {none: [radius]}}", r"fitted_models\.fit.*called none"),
        ("fitted_models: {fit: {jupedsim.social_force: [kk]}}", r"fit\.jupedsim\.social_force"),
        ("fitted_models: {recovery: {model: law}}", r"recovery\.model: .*called law"),
        ("fitted_models: {recovery: {model: helbing}}", r"truths\.weak: model helbing: k: unknown"),
        ("fitted_models: {recovery: {scenes: [zara]}}", r"recovery\.scenes: .*called zara"),
        ("fitted_models: {recovery: {truths: {a: {kk: 1}}}}", r"truths\.a: .*kk: unknown key"),
        ("fitted_models: {recovery: {truths: {a: {k: 5000}}}}", r"truths\.a: .*k: .*1000"),
        ("fitted_models: {recovery: {truths: {a: {k: 0}}}}", r"truths\.a\.k: .*greater than 0"),
        ("fitted_models: {recovery: {truths: {a: {}}}}", r"truths\.a: name some of"),
        ("simulations: {more_scenarios: [party]}", r"simulations\.more_scenarios"),
        ("robustness: {calibration: {crowds: [ghost/hallway]}}", r"calibration\.crowds"),
    ],
)
def test_a_bad_setting_is_refused_by_its_name(changes, message):
    with pytest.raises(PedlawError, match=message):
        settings_with(changes)


@pytest.mark.parametrize(
    "changes",
    [
        "recordings: {zara02: null, mine: null, uo-180-180-120: null, bo-360-090-090: null}",
        "models: {powerlaw: {k: 0}}",
        "fitted_models: {fit: {powerlaw: ['k=1:2', tau0], helbing: null}}",
        "fitted_models: {recovery: {truths: {weak: null, late: {tau0: 6}}}}",
        "replays: {walls: {b250: bottleneck}}",
    ],
)
def test_a_sound_change_is_not_refused(changes):
    assert settings_with(changes).model_dump() != settings_with().model_dump()


def test_walls_are_checked_with_the_floor_that_they_name(tmp_path):
    (tmp_path / "walls.yaml").write_text("floor: f.wkt")
    changes = f"replays: {{walls: {{b250: '{tmp_path}/walls.yaml'}}}}"
    with pytest.raises(PedlawError, match=r"replays\.walls\.b250: .*f\.wkt: No such file"):
        settings_with(changes)
    (tmp_path / "f.wkt").write_text("POLYGON ((0 0, 1 0, 1 1, 0 0))")
    assert settings_with(changes).replays.walls["b250"].endswith("walls.yaml")


def test_text_from_the_command_line_becomes_values():
    settings = settings_with(
        "{window: {alpha: '1e-3'}, density: {cells: '[2]'}, scramble: {block_seconds: 'null'}}"
    )
    assert (settings.window.alpha, settings.density.cells) == (0.001, [2])
    assert settings.scramble.block_seconds is None


def test_a_scenes_cutoff_is_its_own_or_its_groups_or_in_hertz():
    cutoffs = [settings_with().filtering(scene) for scene in ("zara03", "l4", "b090")]
    assert [(one.get("cutoff"), one.get("cutoff_hz")) for one in cutoffs] == [
        (0.8, None),
        (0.24, None),
        (None, 3),
    ]


def test_the_sweep_is_a_valid_set_of_changes():
    sweep = settings_with((STUDY / "resources/sweep.yaml").read_text(encoding="utf-8"))
    assert sweep.simulations.seeds > settings_with().simulations.seeds


def test_every_fitted_model_has_the_same_number_of_trials_in_all():
    benchmark = settings_with().benchmark
    earlier = benchmark.earlier_trials
    assert earlier["headway"] > 0
    totals = {benchmark.evaluations_left(name) + earlier.get(name, 0) for name in benchmark.fit}
    assert totals == {benchmark.evaluations}
