"""A drawing's scale, as the user gives it."""

import re
from dataclasses import dataclass
from pathlib import Path

METRES_IN = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
METRES_PER_UNIT = (1e-9, 1e4)  # far beyond any drawing's, both ways


@dataclass(frozen=True)
class Scale:
    """Metres per drawing unit; or, `on_paper`, the 50 of 1:50."""

    factor: float
    on_paper: bool = False

    def metres_per_unit(self, drawing: Path) -> float:
        """A drawing made at paper size is in the unit that its file declares, or else in millimetres."""
        if not self.on_paper:
            return self.factor
        from evacdesign.drawing import read

        return self.factor * (read(drawing).declared_metres_per_unit or METRES_IN["mm"])


def parse_scale(value: object) -> Scale:
    if isinstance(value, Scale):
        return value
    text = str(value).strip().lower()
    if text in METRES_IN:
        return Scale(METRES_IN[text])
    ratio = re.fullmatch(r"1\s*:\s*(.+)", text)
    try:
        factor = float(ratio[1] if ratio else text)
    except ValueError:
        factor = 0.0
    if not METRES_PER_UNIT[0] <= factor <= METRES_PER_UNIT[1]:
        raise ValueError(
            f'"{value}" is no scale. Give the metres in one drawing unit (0.001), '
            f"a unit ({', '.join(METRES_IN)}), or a paper scale (1:50)"
        )
    return Scale(factor, on_paper=bool(ratio))
