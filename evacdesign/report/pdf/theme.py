"""Colours and type. Series are Okabe and Ito's, and each map's scale darkens steadily, so both suit colour-blind
readers and grey print. No status is told by colour alone."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

INK, MUTED, FAINT, RULE, WHITE = "#1C2733", "#566370", "#9AA5B1", "#D5DBE1", "#FFFFFF"
NAVY = "#14375A"
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
SERIES = (BLUE, GREEN, VERMILION, PURPLE, ORANGE, SKY, INK)
HEAT = ("#FDF3CF", "#FBDC82", "#F7AB52", "#E66D3E", "#B3304B", "#571560")
DEPTH = ("#EFF7D9", "#C4E6BC", "#83CDBC", "#43A8C2", "#2A72B0", "#253B8C")

Tone: TypeAlias = Literal["good", "warning", "bad", "plain"]
TONES: dict[Tone, tuple[str, str]] = {  # the strong colour, and the pale one behind it
    "good": ("#00694D", "#E1F2EC"),
    "warning": ("#8A5300", "#FDF0D5"),
    "bad": ("#B0271A", "#FBE6E2"),
    "plain": (MUTED, "#E9EDF1"),
}


@dataclass(frozen=True)
class Type:
    """A way of setting text."""

    size: float
    colour: str = INK
    bold: bool = False
    spacing: float = 1.3  # from line to line, as a multiple of the size

    @property
    def leading(self) -> float:
        return self.size * self.spacing


TITLE = Type(25, NAVY, bold=True, spacing=1.12)
CHAPTER = Type(16, NAVY, bold=True, spacing=1.2)
SECTION = Type(11.5, NAVY, bold=True)
BODY = Type(9.8, spacing=1.4)
SMALL = Type(8.3, MUTED)
CELL = Type(8.5, spacing=1.24)
TICK = Type(7.5, MUTED)
