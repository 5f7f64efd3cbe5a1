"""Figures as a reader sees them, in metres or feet. Everything comes in as metres, seconds and newtons."""

import re
from dataclasses import dataclass

from evacdesign.words import duration

FOOT_M, INCH_M, POUND_N = 0.3048, 0.0254, 4.44822
NO_FIGURE = "–"


@dataclass(frozen=True)
class Unit:
    name: str
    size: float = 1.0  # in metres, seconds and newtons
    decimals: int = 0

    def number(self, value: float | None) -> str:
        if value is None:
            return NO_FIGURE
        return f"{round(value / self.size, self.decimals) + 0.0:,.{self.decimals}f}".replace("-", "−")

    def __call__(self, value: float | None) -> str:
        """With the unit's name, which never parts from it at the end of a line."""
        return NO_FIGURE if value is None else f"{self.number(value)}\u00a0{self.name}".rstrip()


@dataclass(frozen=True)
class Units:
    length: Unit
    width: Unit
    area: Unit
    area_each: Unit
    density: Unit
    force: Unit
    specific_flow: Unit
    time: Unit = Unit("s")
    flow: Unit = Unit("persons/s", decimals=2)

    def prose(self, text: str) -> str:
        """A sentence with its measurements in these units. Names in quotes, and coordinates, stay as they are."""

        return MEASURE.sub(self._converted, text)

    def _converted(self, match: re.Match[str]) -> str:
        if not match["unit"]:
            return match[0]
        length = self.width if CLEAR_WIDTH.fullmatch(match["last"]) else self.length
        units = {"m": length, "m2": self.area, "N": self.force, "persons/m2": self.density}
        unit, numbers = units[match["unit"].replace("²", "2")], list(filter(None, match.group("first", "last")))
        if unit.size != 1:
            numbers = [unit.number(float(number.replace(",", ""))) for number in numbers]
        return f"{(match['between'] or '').join(numbers)}\u00a0{unit.name}"


CLEAR_WIDTH = re.compile(r"[0-4]\.\d\d+")  # small, and given to the centimetre
NUMBER = r"\d(?:[\d,]*\d)?(?:\.\d+)?"
MEASURE = re.compile(
    rf'"[^"]*"|(?<![\w.=])(?:(?P<first>{NUMBER})(?P<between> (?:to|x|by) ))?(?P<last>{NUMBER}) '
    r"(?P<unit>persons/m[2²]|m[2²]|m|N)(?![\w/])(?! per (?:drawing )?unit)"
)
UNITS = {
    "metres": Units(
        length=Unit("m", decimals=1),
        width=Unit("m", decimals=2),
        area=Unit("m²"),
        area_each=Unit("m²", decimals=1),
        density=Unit("persons/m²", decimals=2),
        force=Unit("N"),
        specific_flow=Unit("persons/s/m", decimals=2),
    ),
    "feet": Units(
        length=Unit("ft", FOOT_M, 1),
        width=Unit("in", INCH_M, 1),
        area=Unit("ft²", FOOT_M**2),
        area_each=Unit("ft²", FOOT_M**2),
        density=Unit("persons/ft²", FOOT_M**-2, 3),
        force=Unit("lbf", POUND_N),
        specific_flow=Unit("persons/min/ft", 1 / 60 / FOOT_M, 1),
    ),
}


def clock(seconds: float) -> str:
    """A duration that is never broken over two lines."""
    return duration(seconds).replace(" ", "\u00a0")
