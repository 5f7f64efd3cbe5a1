"""Tables that run over pages, with pills for statuses and bars for sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from reportlab.platypus import Flowable, LongTable

from evacdesign.report.pdf.fonts import foreign, own_font, printable
from evacdesign.report.pdf.pen import Pen, Sketch
from evacdesign.report.pdf.text import ENDLESS, Align, Strong, Text, paragraph, width_of
from evacdesign.report.pdf.theme import BLUE, CELL, INK, NAVY, RULE, TONES, Tone, Type

HEAD = Type(8, NAVY, bold=True, spacing=1.18)
PAD_X, PAD_Y = 4.0, 2.8


@dataclass(frozen=True)
class Column:
    title: str
    share: float = 1.0  # of the table's width, against the other columns' shares
    align: Align = "left"


@dataclass(frozen=True)
class Pill:
    text: str
    tone: Tone


@dataclass(frozen=True)
class Bar:
    share: float  # of the column's width
    colour: str = BLUE


Cell: TypeAlias = Text | Pill | Bar


def figures(title: str, share: float = 1.0) -> Column:
    """A column of numbers."""
    return Column(title, share, "right")


def table(columns: Sequence[Column], rows: Sequence[Sequence[Cell]], width: float, *, total: bool = False) -> LongTable:
    """With `total`, the last row is set off. A table whose columns have no titles has no head."""
    widths = [width * column.share / sum(column.share for column in columns) for column in columns]
    headed = any(column.title for column in columns)
    lines: list[tuple[Sequence[Cell], Type]] = [([column.title for column in columns], HEAD)] if headed else []
    lines += [(row, replace(CELL, bold=total and row is rows[-1])) for row in rows]
    cells = [[content(*each, kind) for each in zip(row, columns, widths, strict=True)] for row, kind in lines]
    heights = [max(map(cell_height, row, widths)) + 2 * PAD_Y for row in cells]
    return LongTable(cells, widths, heights, rules(columns, headed, total), repeatRows=int(headed), spaceAfter=9)


def rules(columns: Sequence[Column], headed: bool, total: bool) -> list[tuple[Any, ...]]:
    every = ((0, 0), (-1, -1))
    commands: list[tuple[Any, ...]] = [
        ("FONT", *every, own_font(False).fontName, CELL.size, CELL.leading),
        ("TEXTCOLOR", *every, INK),
        ("VALIGN", *every, "TOP"),
        ("LINEBELOW", *every, 0.35, RULE),
        *((f"{side}PADDING", *every, PAD_X) for side in ("LEFT", "RIGHT")),
        ("TOPPADDING", *every, PAD_Y - 0.5),
        ("BOTTOMPADDING", *every, PAD_Y + 0.5),
        *(("ALIGN", (k, 0), (k, -1), column.align.upper()) for k, column in enumerate(columns)),
    ]
    if headed:
        commands += [("LINEBELOW", (0, 0), (-1, 0), 0.8, NAVY), ("VALIGN", (0, 0), (-1, 0), "BOTTOM")]
    if total:
        commands.append(("LINEABOVE", (0, -1), (-1, -1), 0.6, NAVY))
    return commands


def content(cell: Cell, column: Column, width: float, kind: Type) -> str | Flowable:
    """A plain string wherever one will do: a paragraph costs twenty times as much."""
    width -= 2 * PAD_X
    if isinstance(cell, Pill):
        return Sketch(width, CELL.leading, lambda pen: draw_pill(pen, cell))
    if isinstance(cell, Bar):
        return Sketch(width, CELL.leading, lambda pen: pen.box(0, 1.5, width * min(cell.share, 1), 6.5, cell.colour))
    if type(cell) is str and kind == CELL and not foreign(cell) and width_of(cell, kind) <= width:
        return printable(cell)
    return paragraph(Strong(cell) if kind.bold and isinstance(cell, str) else cell, kind, align=column.align)


def cell_height(cell: str | Flowable, width: float) -> float:
    return CELL.leading if isinstance(cell, str) else cell.wrap(width - 2 * PAD_X, ENDLESS)[1]


def draw_pill(pen: Pen, pill: Pill) -> None:
    strong, pale = TONES[pill.tone]
    kind = Type(7.3, strong, bold=True)
    pen.box(0, -0.6, width_of(pill.text, kind) + 9, 10.6, pale, radius=2.5)
    pen.write(4.5, 4.7, pill.text, kind)
