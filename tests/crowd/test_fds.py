"""A small FDS output, written here in FDS's own format."""

import struct

import numpy as np
import pytest

from evacdesign.crowd.fds import read_extinction
from evacdesign.errors import InputError
from tests import buildings
from tests.crowd.scenes import exits_used, simulation, spot

TIMES = (0.0, 10.0, 20.0)
CELLS = 5  # of 2 m, each way, in each of two meshes that lie side by side


def fortran(data):
    return struct.pack("<i", len(data)) + data + struct.pack("<i", len(data))


def mesh_lines(number):
    origins = {"X": 10 * number, "Y": 0, "Z": 0}
    lines = [
        f"GRID   mesh{number}",
        f"{CELLS} {CELLS} {CELLS} 0",
        "",
        "PDIM",
        f"{10 * number} {10 * number + 10} 0 10 0 10",
    ]
    for axis, origin in origins.items():
        lines += ["", f"TRN{axis}", "0", *(f"{k} {origin + 2 * k}" for k in range(CELLS + 1))]
    return [*lines, "", "OBST", "0", "", "VENT", "0 0", "", "CVENT", "0", ""]


@pytest.fixture
def fire(tmp_path):
    """Clear air in the east half. In the south of the west half, 0.1 /m more every second."""
    lines = ["CHID", " fire", "", "TIMES", "0 20", "", *mesh_lines(0), *mesh_lines(1)]
    quantity = ("SOOT EXTINCTION COEFFICIENT", "ext_coef", "1/m")
    for number in range(2):
        lines += [f"SLCF {number + 1} # STRUCTURED & 0 {CELLS} 0 {CELLS} 1 1 ! 1 0", f" {number}.sf", *quantity]
        data = b"".join(fortran(text.ljust(30).encode()) for text in quantity)
        data += fortran(struct.pack("<6i", 0, CELLS, 0, CELLS, 1, 1))
        for time in TIMES:
            values = np.zeros((CELLS + 1, CELLS + 1), "<f4")  # x runs fastest
            values[:4] = 0.1 * time * (number == 0)
            data += fortran(struct.pack("<f", time)) + fortran(values.tobytes())
        (tmp_path / f"{number}.sf").write_bytes(data)
    (tmp_path / "fire.smv").write_text("\n".join(lines) + "\n")
    return tmp_path


def test_the_slices_of_all_meshes_are_joined(fire):
    found = read_extinction(fire, None)
    assert (found.corner, found.cell_m, tuple(found.times)) == ((0, 0), 2, TIMES)
    assert found.values[2, 0].tolist() == [2] * 5 + [0] * 5
    assert not found.values[:, -1].any()


def test_people_keep_out_of_simulated_smoke(fire):
    ready = simulation(buildings.two_exits(), spot(9, 5), smoke=[{"fds": fire}], pre_movement=12)
    run = ready.run(1)
    assert exits_used(ready, run) == ["East"]
    assert run.people["blinded_time"][0] == pytest.approx(3, abs=1)  # 10 m of visibility is 0.3 /m


def test_a_cache_in_the_folder_is_neither_loaded_nor_deleted(fire):
    (fire / "fire.pickle").write_bytes(b"not a pickle")
    before = sorted(fire.iterdir())
    read_extinction(fire, None)
    assert sorted(fire.iterdir()) == before


def test_a_missing_slice_file_is_an_error_and_not_clear_air(fire):
    (fire / "1.sf").unlink()
    with pytest.raises(InputError, match=r"1\.sf"):
        read_extinction(fire, None)


def test_a_folder_without_fds_output_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"Give the folder with the \.smv"):
        read_extinction(tmp_path, None)
