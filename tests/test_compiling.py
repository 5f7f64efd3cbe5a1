"""Compiled code is kept outside the package, so that a read-only install has a cache too."""

import os
import subprocess
import sys

from evacdesign import compiling

KERNEL = """
from evacdesign.compiling import entry

@entry
def double(number):
    return 2 * number

print(double(21), len(double.stats.cache_hits))
"""


def test_second_start_finds_the_code_in_the_users_cache(tmp_path):
    (tmp_path / "install").mkdir()
    script = tmp_path / "install" / "kernel.py"
    script.write_text(KERNEL, encoding="utf-8")
    settings = {"EVACDESIGN_CACHE": str(tmp_path / "cache"), "PYTHONPATH": os.pathsep.join(sys.path)}
    starts = [subprocess.check_output([sys.executable, script], env=os.environ | settings) for _ in range(2)]
    assert [start.split() for start in starts] == [[b"42", b"0"], [b"42", b"1"]]
    assert list(script.parent.iterdir()) == [script]


def test_cache_that_cannot_be_made_gives_way_to_a_temporary_one(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("EVACDESIGN_CACHE", str(tmp_path / "file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = compiling.cache_folder.__wrapped__()
    assert folder.is_dir() and folder.is_relative_to(tmp_path)
