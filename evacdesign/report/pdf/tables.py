"""Tables that run over pages, with pills for statuses and bars for sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from reportlab.platypus import Flowable, LongTable

from evacdesign.report.pdf.fonts import foreign, own_font, printable
from evacdesign.report.pdf.pen import Pen, Sketch
from evacdesign.report.pdf.text import ENDLESS, Align, Text, abridged, paragraph, width_of
from evacdesign.report.pdf.theme import BLUE, CELL, INK, MUTED, NAVY, RULE, TONES, Tone, Type

HEAD = Type(8, NAVY, bold=True, spacing=1.18)
NOTE = Type(7.8, MUTED, spacing=1.22)
PAD_X, PAD_Y = 4.0, 2.8
MOST_LINES = 24  # of the widest letters, in a cell: a row cannot run over pages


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


@dataclass(frozen=True)
class Note:
    """A row of small words across the table, about the row above."""

    words: Text


Cell: TypeAlias = Text | Pill | Bar
Row: TypeAlias = Sequence[Cell] | Note


def figures(title: str, share: float = 1.0) -> Column:
    """A column of numbers."""
    return Column(title, share, "right")


def table(columns: Sequence[Column], rows: Sequence[Row], width: float, *, total: bool = False) -> LongTable:
    """With `total`, the last row is set off. A table whose columns have no titles has no head."""
    widths = [width * column.share / sum(column.share for column in columns) for column in columns]
    headed = any(column.title for column in columns)
    lines: list[tuple[Row, Type]] = [([column.title for column in columns], HEAD)] if headed else []
    lines += [(row, replace(CELL, bold=total and row is rows[-1])) for row in rows]
    cells: list[list[str | Flowable]] = []
    heights, noted = [], []
    for number, (row, kind) in enumerate(lines):
        if isinstance(row, Note):
            cells.append(
                [paragraph(abridged(row.words, int(MOST_LINES * width / NOTE.size)), NOTE), *[""] * (len(columns) - 1)]
            )
            heights.append(cell_height(cells[-1][0], width) + PAD_Y + 1)
            first, last = (0, number), (-1, number)
            noted += [("SPAN", first, last), ("TOPPADDING", first, last, -1), ("NOSPLIT", (0, number - 1), last)]
        else:
            cells.append([content(*each, kind) for each in zip(row, columns, widths, strict=True)])
            heights.append(max(map(cell_height, cells[-1], widths)) + 2 * PAD_Y)
    ends = [
        number for number in range(len(lines)) if number + 1 == len(lines) or not isinstance(lines[number + 1][0], Note)
    ]
    style = [*(("LINEBELOW", (0, k), (-1, k), 0.35, RULE) for k in ends), *rules(columns, headed, total), *noted]
    if len(lines) > 6:  # no page ends with one row, or starts with one
        style += [("NOSPLIT", (0, 0), (-1, 2)), ("NOSPLIT", (0, len(lines) - 3), (-1, len(lines) - 1))]
    return LongTable(cells, widths, heights, style, repeatRows=int(headed), spaceAfter=9)


def rules(columns: Sequence[Column], headed: bool, total: bool) -> list[tuple[Any, ...]]:
    every = ((0, 0), (-1, -1))
    commands: list[tuple[Any, ...]] = [
        ("FONT", *every, own_font(False).fontName, CELL.size, CELL.leading),
        ("TEXTCOLOR", *every, INK),
        ("VALIGN", *every, "TOP"),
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
        return Sketch(width, CELL.leading, lambda pen: draw_pill(pen, cell, width if column.align == "right" else 0))
    if isinstance(cell, Bar):
        return Sketch(width, CELL.leading, lambda pen: pen.box(0, 1.5, width * min(cell.share, 1), 6.5, cell.colour))
    if type(cell) is str and kind == CELL and not foreign(cell) and width_of(cell, kind) <= width:
        return printable(cell)
    return paragraph(abridged(cell, int(MOST_LINES * width / kind.size)), kind, align=column.align)


def cell_height(cell: str | Flowable, width: float) -> float:
    return CELL.leading if isinstance(cell, str) else cell.wrap(width - 2 * PAD_X, ENDLESS)[1]


def draw_pill(pen: Pen, pill: Pill, right: float) -> None:
    """From the left, unless it is to end at `right`."""
    strong, pale = TONES[pill.tone]
    kind = Type(7.3, strong, bold=True)
    width = width_of(pill.text, kind) + 9
    left = max(right - width, 0)
    pen.box(left, -0.6, width, 10.6, pale, radius=2.5)
    pen.write(left + 4.5, 4.7, pill.text, kind)
