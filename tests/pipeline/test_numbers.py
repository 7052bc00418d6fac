import pytest

from pedlaw.pipeline.freshness import NUMBERS, keep_current
from pedlaw.pipeline.numbers import gather_finished, read_numbers
from pedlaw.support.errors import PedlawError
from pedlaw.support.files import read_json, write_json


def test_parts_merge_unless_two_write_the_same_key(tmp_path):
    first, second, third = (tmp_path / f"{name}.json" for name in ("first", "second", "third"))
    for path, numbers in ((first, {"b": 1}), (second, {"a": None}), (third, {"b": 1})):
        write_json(numbers, path)
    assert list(read_numbers([first, second]).items()) == [("a", None), ("b", 1)]
    with pytest.raises(PedlawError, match=r"third\.json: the number b is also in .*first\.json"):
        read_numbers([first, second, third])


def test_only_parts_that_are_built_and_current_are_kept(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parts = ["new.json", "stale.json", "absent.json"]
    write_json({"a": 2}, parts[0])
    write_json({"b": 1}, parts[1])
    keep_current(parts, [], {})
    assert read_json(NUMBERS) == {"a": 2, "b": 1}
    keep_current(parts, ["stale.json"], {"mark": "x"})
    assert read_json(NUMBERS) == {"a": 2, "mark": "x"}
    keep_current(parts, parts, {})
    assert not NUMBERS.exists()


def test_gather_finished_skips_parts_that_do_not_exist(tmp_path):
    write_json({"a": 1}, tmp_path / "built.json")
    gather_finished([tmp_path / "built.json", tmp_path / "absent.json"], tmp_path / "all.json")
    assert read_json(tmp_path / "all.json") == {"a": 1}
