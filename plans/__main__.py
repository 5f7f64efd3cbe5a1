"""Redraw the sample plans, beside this file."""

from pathlib import Path

import ezdxf

from plans import hall, office
from plans.dxf import write_dxf
from plans.marks import Placement
from plans.svg import write_svg

IN_MILLIMETRES = Placement(scale=1000)


def draw_all(folder: Path) -> None:
    write_dxf(folder / "hall.dxf", IN_MILLIMETRES.marks(hall.whole_sheet()))
    write_dxf(folder / "office.dxf", IN_MILLIMETRES.marks(office.whole_sheet()))
    for floor in office.TITLES:
        write_svg(folder / f"office-{floor}.svg", IN_MILLIMETRES.marks(office.floor_sheet(floor)))


if __name__ == "__main__":
    ezdxf.options.write_fixed_meta_data_for_testing = True  # no dates or random ids, so that the files do not change
    draw_all(Path(__file__).parent)
