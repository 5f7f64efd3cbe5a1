import errno

import pytest

from evacdesign.files import replacing, safe_stem, write_text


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
