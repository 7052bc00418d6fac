import sys

import pytest

from pedlaw import PedlawError
from pedlaw.pipeline.archives import unpack
from pedlaw.pipeline.readings import read_recordings
from tests.synthetic import rar_archive

pytest.importorskip("unrar.cffi")
MEMBERS = {"runs/a.txt": b"first", "../../b.txt": b"second", "other.txt": b"third"}


@pytest.fixture
def archive(tmp_path):
    (tmp_path / "runs.rar").write_bytes(rar_archive(MEMBERS))
    return tmp_path / "runs.rar"


def test_only_the_named_members_are_written_and_only_in_the_folder(archive, tmp_path):
    folder = tmp_path / "deep/down"
    files = unpack(archive, ["runs/a.txt", "../../b.txt"], folder, max_bytes=11)
    assert files == [folder / "a.txt", folder / "b.txt"]
    assert [file.read_bytes() for file in files] == [b"first", b"second"]
    assert set(tmp_path.rglob("*.*")) == {archive, *files}


@pytest.mark.parametrize(
    ("second", "spoil", "cause"),
    [
        ("absent.txt", bytes, "has no file 'absent.txt'"),
        ("runs/..", bytes, "cannot name a file"),
        ("runs/a.txt", bytes, "named for two outputs"),
        ("../../b.txt", bytes, "would unpack to 11 bytes, over 10"),
        ("other.txt", lambda rar: rar.replace(b"third", b"thirx"), "is damaged"),
        ("other.txt", lambda rar: rar[:-3], "is damaged"),
        ("other.txt", lambda rar: b"<html>", "no RAR archive"),
    ],
)
def test_a_fault_gives_one_error_and_no_file(archive, tmp_path, second, spoil, cause):
    archive.write_bytes(spoil(archive.read_bytes()))
    with pytest.raises(PedlawError, match=cause):
        unpack(archive, ["runs/a.txt", second], tmp_path / "out", max_bytes=10)
    assert list(tmp_path.rglob("*.*")) == [archive]


def test_without_the_library_the_error_says_what_to_install(archive, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "unrar.cffi.rarfile", None)
    with pytest.raises(PedlawError, match="pip install unrar2-cffi"):
        unpack(archive, ["other.txt"], tmp_path)


def test_each_member_is_a_scene_of_its_sources_table(tmp_path):
    walk = "".join(f"1 {frame} {frame / 10} 0\n" for frame in range(20))
    (tmp_path / "runs.rar").write_bytes(rar_archive(dict.fromkeys("abc", walk.encode())))
    (tmp_path / "walk.txt").write_text(walk)
    plain = {"source": tmp_path / "walk.txt", "fps": 10, "unit": "m", "columns": "id frame x y"}
    packed = plain | {"source": tmp_path / "runs.rar", "members": ["a", "c"]}
    data = read_recordings([packed, plain], "lab").data
    assert data.groupby(["entry", "scene"]).size().to_dict() == {(0, 1): 20, (0, 2): 20, (1, 3): 20}
    with pytest.raises(PedlawError, match="lab: its recordings differ in frame rate"):
        read_recordings([packed, plain | {"fps": 5}], "lab")
