"""An SVG `text` element as one text, its lines parted by line feeds. No font is opened: widths are estimates."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from evacdesign.drawing.sheet import Origin, Text
from evacdesign.drawing.svg.shapes import length
from evacdesign.drawing.svg.styles import Style, inherit

CAPITAL_HEIGHT = 0.7  # of the font size; a DXF gives the height of capitals
LETTER_WIDTH = 0.55  # of the font size, on average

_SPANS = {"tspan", "textPath", "a", "flowPara", "flowSpan"}


def text_of(element: Element, style: Style, styles: Mapping[Element, Style], origin: Origin) -> list[Text]:
    """The element's text, if it has any, in its own coordinates."""
    lines = [" ".join(line.split()) for line in _words(element).split("\0")]
    lines = [line for line in lines if line]
    if not lines:
        return []
    first = next((child for child in element if child.tag in _SPANS), None)
    holders = [element, *element.findall("flowRegion/rect")]
    if first is not None and not (element.text or "").strip():
        style, holders = inherit(style, styles[first]), [*holders, first]
    x, y = (next((length(part.get(axis)) for part in holders[::-1] if axis in part.attrib), 0.0) for axis in "xy")
    size = length(style["font-size"], 16.0) or 16.0
    x += {"middle": 0.0, "end": -0.5}.get(style["text-anchor"], 0.5) * max(map(len, lines)) * size * LETTER_WIDTH
    y += {"middle": 0.0, "central": 0.0, "hanging": 0.5}.get(style["dominant-baseline"], -0.5) * size * CAPITAL_HEIGHT
    return [Text("\n".join(lines), (x, y + (len(lines) - 1) * size / 2), size * CAPITAL_HEIGHT, origin)]


def _words(element: Element) -> str:
    """The characters within an element, with a null before each span that starts a line."""
    parts, level = [element.text or ""], element.get("y")
    for child in element:
        if child.tag in _SPANS:
            moved = child.get("y", level) != level or length(child.get("dy")) != 0
            parts += ["\0" if moved or child.tag == "flowPara" else "", _words(child)]
            level = child.get("y", level)
        parts.append(child.tail or "")
    return "".join(parts)
