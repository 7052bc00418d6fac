import numpy as np
import pytest
from PIL import Image, ImageColor

from pedlaw.crowd.simulation import simulate
from pedlaw.plots.animation import MAX_FRAMES, write_gif, write_side_by_side
from pedlaw.plots.style import BLUE, VERMILION
from pedlaw.support.errors import PedlawError
from pedlaw.trajectories.table import Trajectories
from tests.crowd.scenes import scenario, staged


def mean_column(gif, frame, colour):
    gif.seek(frame)
    matches = np.all(np.array(gif.convert("RGB")) == ImageColor.getrgb(colour), axis=2)
    return np.nonzero(matches)[1].mean()


def test_the_hallway_is_small_and_shows_the_groups_passing(tmp_path):
    path = tmp_path / "hallway.gif"
    write_gif(simulate("hallway", duration=32), path)
    assert path.stat().st_size < 2e6
    with Image.open(path) as gif:
        last = gif.n_frames - 1
        assert mean_column(gif, 0, BLUE) < mean_column(gif, 0, VERMILION)
        assert mean_column(gif, last, BLUE) > mean_column(gif, last, VERMILION)


@pytest.mark.parametrize("frames", [1, 2001])
def test_any_length_gives_a_bounded_number_of_frames(tmp_path, frames):
    scene = scenario({"positions": [(0, 0)]}, obstacles=[[(30, 0), (31, 1)]])
    write_gif(staged(scene, np.zeros((1, frames, 2))), tmp_path / "one.gif")
    with Image.open(tmp_path / "one.gif") as gif:
        assert 1 <= gif.n_frames <= MAX_FRAMES


def test_a_path_that_cannot_be_written_leaves_nothing(tmp_path):
    (tmp_path / "taken.gif").mkdir()
    with pytest.raises(PedlawError, match="cannot write"):
        write_gif(simulate("crossing", duration=0.2), tmp_path / "taken.gif")
    assert [path.name for path in tmp_path.iterdir()] == ["taken.gif"]


def test_two_crowds_stand_side_by_side_until_each_ends(tmp_path):
    run = simulate("crossing", duration=2)
    short = Trajectories(data=run.data.query("frame < 10"), fps=10)
    write_side_by_side({"model": run, "people": short}, tmp_path / "both.gif", [[(0, 0), (1, 0)]])
    with Image.open(tmp_path / "both.gif") as gif:
        apart = mean_column(gif, 0, VERMILION) - mean_column(gif, 0, BLUE)
        assert apart == pytest.approx(gif.width / 2, abs=2)
        gif.seek(gif.n_frames - 1)
        assert ImageColor.getrgb(VERMILION) not in dict(
            map(reversed, gif.convert("RGB").getcolors())
        )
