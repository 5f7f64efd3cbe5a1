import errno
from itertools import count
from pathlib import Path

import pytest

from evacdesign.errors import InputError
from evacdesign.files import discard, pending, replacing, safe_stem, together, write_text


@pytest.mark.parametrize("mishap", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_interrupted_write_leaves_the_earlier_file_whole(tmp_path, mishap):
    path = tmp_path / "new folder" / "result.txt"
    write_text(path, "earlier")
    with pytest.raises(type(mishap)) as raised, replacing(path) as draft:
        draft.write_text("half of the lat", encoding="utf-8")
        raise mishap
    assert [(file.name, file.read_bytes()) for file in path.parent.iterdir()] == [("result.txt", b"earlier")]
    assert getattr(raised.value, "filename", str(path)) == str(path)


@pytest.mark.parametrize(
    ("name", "stem"), [("1er étage", "1er-étage"), ("../a/b:c", "a-b-c"), ("???", "unnamed"), ("Aux", "Aux-")]
)
def test_any_name_makes_a_file_name(name, stem):
    assert safe_stem(name) == stem


def contents(folder):
    return {file.name: file.read_text(encoding="utf-8") for file in folder.iterdir()}


def write_all(folder, text):
    for name in "abc":
        write_text(folder / name, text)


def test_results_appear_together(tmp_path):
    write_all(tmp_path, "earlier")
    with together():
        write_all(tmp_path, "draft")
        write_all(tmp_path, "later")
        assert (tmp_path / "a").read_text(encoding="utf-8") == "earlier"
    assert contents(tmp_path) == dict.fromkeys("abc", "later")


def test_interrupted_batch_leaves_no_mixture(tmp_path):
    write_all(tmp_path, "earlier")
    with pytest.raises(KeyboardInterrupt), together():
        write_text(tmp_path / "a", "later")
        raise KeyboardInterrupt
    assert contents(tmp_path) == dict.fromkeys("abc", "earlier")


@pytest.mark.parametrize("failing", range(5))
def test_file_that_cannot_be_moved_brings_the_earlier_ones_back(tmp_path, monkeypatch, failing):
    write_all(tmp_path, "earlier")
    (tmp_path / "a").unlink()
    moves, move = count(), Path.replace

    def locked(path, target):
        if next(moves) == failing:
            raise PermissionError(errno.EACCES, "In use", str(path))
        return move(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError, match=r"[abc]'$"), together():
        write_all(tmp_path, "later")
    assert contents(tmp_path) == dict.fromkeys("bc", "earlier")


def test_input_is_not_overwritten_under_another_name(tmp_path):
    write_all(tmp_path, "mine")
    with pytest.raises(InputError, match="one of the inputs"), together(keep=[tmp_path / "c"]):
        write_all(tmp_path / ".." / tmp_path.name, "results")
    assert contents(tmp_path) == dict.fromkeys("abc", "mine")


def test_stale_results_go_with_the_batch_but_inputs_stay(tmp_path):
    write_all(tmp_path, "earlier")
    with together(keep=[tmp_path / "c"]):
        write_text(tmp_path / "a", "later")
        for name in "abcd":
            discard(tmp_path / name)
        assert pending() == [tmp_path / "a"]
    assert contents(tmp_path) == {"a": "later", "c": "earlier"}


def test_name_keeps_only_what_the_file_system_can_spell(monkeypatch):
    monkeypatch.setattr("sys.getfilesystemencoding", lambda: "ascii")
    assert safe_stem("Café 1") == "Caf-1"
