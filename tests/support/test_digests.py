"""Which modules a script's digest covers."""

from pedlaw.support.digests import modules_used
from pedlaw.support.locations import PACKAGE


def used_by(source, folder):
    (script := folder / "script.py").write_text(source)
    return {file.relative_to(PACKAGE).as_posix() for file in modules_used(script) - {script}}


def test_a_simulation_depends_on_every_model_and_on_no_figure(tmp_path):
    used = used_by("from pedlaw.crowd.simulation import simulate", tmp_path)
    assert used >= {"crowd/result.py", "trajectories/table.py", "crowd/models/helbing.py"}
    assert "crowd/models/parameters/helbing.py" in used
    assert not [name for name in used if name.startswith("plots/")]


def test_any_other_import_inside_a_function_counts(tmp_path):
    assert "plots/animation.py" in used_by("from pedlaw.cli.simulate import simulate", tmp_path)


def test_a_figure_depends_on_the_style_file(tmp_path):
    assert "plots/style.mplstyle" in used_by("from pedlaw.plots.maps import figure_s1", tmp_path)
