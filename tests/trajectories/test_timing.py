import numpy as np
import pandas as pd
import pytest

from tests.trajectories.samples import FPS, assert_same, crowd, notes, position, timed

START = pd.Timestamp("2024-01-31 12:59:57")


def walking_at(data):
    """Put people where they truly are at the table's times."""
    x, y = position(data["id"], data["time"])
    return data.assign(x=x, y=y)


def assert_on_their_paths(found):
    """Everybody is where they were at one common time per frame."""
    data = found.data
    x, y = position(data["id"], data["frame"] / found.fps)
    delay = (data["y"] - y) / 0.3125
    assert np.ptp(delay) < 1e-6
    assert abs(delay[0]) <= 0.5 / found.fps
    np.testing.assert_allclose(np.abs(data["x"] - x), 1.25 * abs(delay[0]), atol=1e-6)


@pytest.mark.parametrize("fps", [0.5, 2.5, 12.5, 16, 29.97, 30, 60])
@pytest.mark.parametrize("decimals", [3, 9])
def test_the_rate_is_derived_and_not_rounded(fps, decimals, read):
    data = crowd(frames=300, fps=fps)
    assert_same(read(timed(data, fps).round({"time": decimals})), data, fps)


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.%f",
        "%Y-%m-%d %H:%M:%S.%f+02:00",
        "%d/%m/%Y %H:%M:%S.%f",
        "%m/%d/%Y %I:%M:%S.%f %p",
        "%d.%m.%Y %H:%M:%S,%f",
        "%d %b %Y %H:%M:%S.%f",
    ],
)
def test_dates_and_times(spelling, read):
    data = timed(crowd())
    data["time"] = (START + pd.to_timedelta(data["time"], unit="s")).dt.strftime(spelling)
    assert_same(read(data), crowd().eval("frame = frame - 2"))


@pytest.mark.parametrize("spelling", ["%H:%M:%S.%f", "%M:%S.%f"])
def test_times_of_day(spelling, read):
    data = timed(crowd())
    data["time"] = pd.to_datetime(data["time"] + 58, unit="s").dt.strftime(spelling)
    assert_same(read(data), crowd().eval("frame = frame + 145"))


@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
def test_unix_times_in_any_unit(per_second, read):
    data = timed(crowd()).eval("time = (time + 1.7e9) * @per_second")
    assert_same(read(data), crowd().eval("frame = frame - 2"))


def test_milliseconds_must_be_named(read, refusal):
    data = timed(crowd()).eval("time = time * 1000").round({"time": 0})
    assert "time[ms]" in refusal(data)
    assert_same(read(data, columns="time[ms]=time"), crowd())
    assert_same(read(data, fps=FPS), crowd())
    assert_same(read(data.rename(columns={"time": "t (ms)"})), crowd())


def test_frame_numbers_called_t_are_not_stretched_into_seconds(read):
    assert_same(read(crowd().rename(columns={"frame": "t"}), fps=FPS), crowd())


@pytest.mark.parametrize("jitter", [0.02, 0.2])
def test_jitter_in_the_stamps_alone_leaves_the_positions_as_they_are(jitter, read):
    data = crowd(frames=200, fps=25)
    noise = np.random.default_rng(1).uniform(-jitter, jitter, len(data)) / 25
    found = read(timed(data, 25).assign(time=data["frame"] / 25 + noise))
    assert_same(found, data, 25)
    assert "irregular" in notes(found)


@pytest.mark.parametrize("jitter", [0.05, 0.2, 0.45])
def test_irregular_samples_are_resampled(jitter, read):
    data = timed(crowd(frames=200))
    data["time"] += np.random.default_rng(1).uniform(-jitter, jitter, len(data)) / FPS
    found = read(walking_at(data))
    assert found.fps == pytest.approx(FPS, rel=jitter / 20)
    assert found.track_starts().sum() == 4
    assert len(found.data) / found.fps == pytest.approx(len(data) / FPS, rel=0.01)
    assert_on_their_paths(found)
    assert "were resampled" in notes(found)


def test_resampling_bridges_only_missed_samples(read):
    data = timed(crowd(people=1, frames=60))
    data["time"] += np.random.default_rng(2).uniform(-0.03, 0.03, len(data))
    data = walking_at(data).drop(index=[10, 30, 31, 32])
    data.loc[45, "x"] = np.nan
    found = read(data)
    assert set(range(2, 62)) - set(found.data["frame"]) == {32, 33, 34}
    assert "1 gap" in notes(found)
    assert "2 missed samples" in notes(found)


@pytest.mark.parametrize("fps", [1.25, 10])
def test_another_rate_for_timed_rows_resamples_them(fps, read):
    found = read(timed(crowd(frames=30)).drop(index=15), fps=fps)
    assert found.fps == fps
    assert found.track_starts().sum() == 5
    assert_on_their_paths(found)


@pytest.mark.parametrize("step", [2, 6, 10])
def test_the_step_of_frame_numbers_is_found(step, read):
    data = crowd().drop(index=[5, 6, 20, 21])
    stepped = data.eval("frame = frame * @step + 1")
    found = read(stepped, fps=FPS)
    assert_same(found, data)
    assert f"person 1 after frame {6 * step + 1}" in notes(found)
    # A rate in the file is that of the frame counter.
    assert_same(read(f"# framerate: {FPS * step}\n{stepped.to_csv(index=False)}"), data)


def test_people_sampled_out_of_step_are_brought_to_common_frames(read):
    data = crowd().eval("frame = 10 * frame + id")
    data["x"], data["y"] = position(data["id"], data["frame"] / 25)
    found = read(data, fps=FPS)
    assert len(found.data) == len(data)
    assert_on_their_paths(found)


def test_frames_that_step_by_two_and_three_in_turn(read):
    data = crowd(frames=100).eval("frame = frame * 5 // 2")
    data["x"], data["y"] = position(data["id"], data["frame"] / 25)
    found = read(data, fps=10)
    assert found.track_starts().sum() == 4
    assert_on_their_paths(found)


@pytest.mark.parametrize("with_times", [False, True])
def test_many_lost_samples_do_not_change_the_rate(with_times, read):
    data = crowd(frames=200).sample(frac=0.55, random_state=3).sort_index()
    found = read(timed(data)) if with_times else read(data, fps=FPS)
    assert found.fps == FPS
    assert len(found.data.merge(data)) == len(data)


def test_frames_and_times_together(read):
    data = crowd(frames=100)
    assert_same(read(data.assign(time=data["frame"] / FPS + 7)), data)
    coarse = read(data.assign(time=data["frame"] // FPS))
    assert_same(coarse, data, pytest.approx(FPS, rel=0.01))
    restarting = data.assign(time=data["frame"] / FPS, frame=data.groupby("id").cumcount())
    assert_same(read(restarting), data)
    assert_same(read(restarting, fps=FPS), data)
    assert_same(read(data.assign(time=data["frame"] ** 1.1), fps=FPS), data)
    assert_same(read(data.assign(time="00:00:01:12"), fps=FPS), data)


def test_a_spreadsheets_days_must_be_named(read, refusal):
    data = timed(crowd()).eval("time = 45296.5 + time / 86400")
    assert "time[day]" in refusal(data)
    assert_same(read(data, columns="time[day]=time"), crowd().eval("frame = frame - 2"))


def test_no_rate_is_refused(refusal):
    assert "--fps" in refusal(crowd())
    assert "--fps" in refusal(timed(crowd(frames=1)))
    assert "--fps" in refusal("# framerate: 0\n" + crowd().to_csv(index=False))


def test_the_option_overrules_a_stated_rate_and_says_so(read):
    found = read("# framerate: 25\n" + crowd().to_csv(index=False), fps=FPS)
    assert_same(found, crowd())
    assert "implies 25 fps" in notes(found)


def test_bad_times_name_their_line(refusal):
    rows = "id,time,x,y\n1,2024-01-31 10:00:00,0,0\n1,{},1,1\n"
    assert "line 3" in refusal(rows.format("noon"))
    assert "line 3" in refusal(rows.format("2024-02-31 10:00:01"))
    assert "no seconds" in refusal(rows.format("31/01/2024 10:00"))
