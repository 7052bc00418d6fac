"""What all figures share."""

import warnings

import pandas as pd

from pedlaw.plots import style


def test_letters_that_the_font_lacks_give_one_note_and_no_warning(tmp_path, caplog):
    style._note_missing_letters.cache_clear()
    for name, notes in (("Zürich", 0), ("渋谷", 1), ("दिल्ली", 1)):
        (figure := style.new_figure(1, 1)).suptitle(name)
        with warnings.catch_warnings(action="error"):
            style.save_figure(figure, pd.DataFrame(), [tmp_path / "a.png"])
        assert caplog.text.count("font lacks") == notes
