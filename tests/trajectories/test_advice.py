"""An option is advised only if people then walk."""

import re

import pytest

from pedlaw.trajectories.table import overview
from tests.trajectories import samples
from tests.trajectories.samples import FPS, assert_same, crowd, notes, timed


def scaled(factor):
    return crowd().eval(f"x = x * {factor}\ny = y * {factor}")


@pytest.mark.parametrize("factor", [0.001, 0.005, 7, 10, 20, 40, 100, 250, 1000, 10**5])
@pytest.mark.parametrize("step", [1, 10])
def test_whatever_is_advised_gives_a_walking_speed(factor, step, read, refusal):
    data = scaled(factor).eval(f"frame = frame * {step}")
    message = refusal(data, fps=FPS)
    advised = re.findall(r"--(unit|fps) (\S+) fits", message)
    assert advised or factor not in (0.001, 100, 1000)
    assert advised or "could each be the cause" in message
    for option, value in advised:
        assert 0.4 <= overview(read(data, **{"fps": FPS, option: value}))["mean_speed"] <= 2


def test_the_videos_rate_for_frames_that_step(refusal):
    message = refusal(crowd().eval("frame = frame * 10"), fps=25)
    assert "--fps 2.5 fits" in message
    assert "--unit" not in message


def test_where_no_option_fits_all_causes_are_named(refusal):
    assert re.search("rate.*unit.*pixels.*could each be the cause", refusal(scaled(10), fps=FPS))


@pytest.mark.parametrize(("factor", "word"), [(1.8, "fast"), (0.1, "slow"), (1.4, ""), (0.4, "")])
def test_an_odd_pace_is_noted(factor, word, read):
    found = re.search(r"too (\w+) for walking", notes(read(scaled(factor), fps=FPS)))
    assert (found[1] if found else "") == word


@pytest.mark.parametrize("name", ["eth", "trajnetpp", "sumo_xml", "mot", "crowdit", "ind"])
def test_pixels_in_a_format_of_metres_are_refused_like_any_others(name, tmp_path, read, refusal):
    options = samples.WRITERS[name](tmp_path / "a", scaled(40))
    assert "--homography or --scale" in refusal((tmp_path / "a").read_bytes(), **options)
    if name != "mot":
        found = read((tmp_path / "a").read_bytes(), **options, scale=1 / 40)
        assert_same(found, crowd(), tolerance=1e-6)


def test_the_unit_of_time_is_named_only_if_it_fits(refusal):
    assert "time[us]" in refusal(timed(crowd()).eval("time = time * 1e6"))
    assert "time[UNIT]" in refusal(timed(crowd()).eval("time = time * 1e9 / 130").assign(x=0, y=0))


def test_two_mappings_are_refused(refusal):
    assert "give one" in refusal(crowd(), scale=1, homography=samples.PIXELS_TO_METRES)
    assert "--unit cm cannot apply" in refusal(crowd(), scale=1, unit="cm")
