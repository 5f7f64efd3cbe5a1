"""Texts and dimensions, without their formatting codes. No font is opened: widths are estimates."""

import math
import re

from ezdxf import entities
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import fast_plain_mtext

from evacdesign.drawing.sheet import Dimension, Origin, Text

LETTER_WIDTH = 0.8  # of the text height, on average
LINE_PITCH = 5 / 3  # of the text height, as AutoCAD sets it

_ROTATED, _ALIGNED = 0, 1  # the kinds of dimension that measure a length


def decoded(text: str) -> str:
    """Text with its escapes for letters outside the file's code page resolved."""
    if "\\" in text:
        text = re.sub(r"\\[Uu]\+([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), decode_mif_to_unicode(text))
    return text if text.isascii() else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def single_line(entity: entities.Text, origin: Origin) -> Text:
    """A TEXT or an attribute."""
    words, height = decoded(entity.plain_text()).strip(), entity.dxf.height
    alignment, anchor, end = entity.get_placement()
    rotation = math.radians(entity.dxf.rotation)
    width = len(words) * height * LETTER_WIDTH * entity.dxf.width
    if alignment == TextEntityAlignment.MIDDLE:
        offset = Vec3()
    else:
        across = {0: 0.5, 2: -0.5}.get(entity.dxf.halign, 0.0)
        offset = Vec3(across * width, {2: 0.0, 3: -0.5}.get(entity.dxf.valign, 0.5) * height).rotate(rotation)
    ocs = entity.ocs()
    middle = ocs.to_wcs((anchor if end is None else anchor.lerp(end)) + offset)
    return Text(words, (middle.x, middle.y), height, origin, ocs.to_wcs(Vec3.from_angle(rotation)).angle)


def paragraph(entity: entities.MText, origin: Origin) -> Text:
    """An MTEXT, its lines parted by line feeds."""
    words, height = str(fast_plain_mtext(decoded(entity.text))).strip(), entity.dxf.char_height
    lines = words.split("\n")
    width = min(max(map(len, lines)) * height * LETTER_WIDTH, entity.dxf.get("width") or math.inf)
    depth = height * (1 + LINE_PITCH * (len(lines) - 1))
    row, column = divmod(entity.dxf.attachment_point - 1, 3)
    along = Vec3(entity.dxf.get("text_direction") or Vec3.from_deg_angle(entity.dxf.rotation)).normalize()
    up = Vec3(entity.dxf.extrusion).cross(along)
    middle = entity.dxf.insert + along * (1 - column) * width / 2 + up * (row - 1) * depth / 2
    return Text(words, (middle.x, middle.y), height, origin, along.angle)


def dimension(entity: entities.Dimension, shown: list[Text]) -> Dimension | None:
    """A linear dimension, which reads what its picture shows, or else what its style would make of its length."""
    if entity.dimtype not in (_ROTATED, _ALIGNED):
        return None
    first, second = (Vec3(entity.dxf.get(name, (0, 0))) for name in ("defpoint2", "defpoint3"))
    span = (second - first).vec2
    along = entity.ocs().to_wcs(Vec3.from_deg_angle(entity.dxf.get("angle", 0.0))).vec2
    length = span.magnitude if entity.dimtype == _ALIGNED else abs(span.dot(along))
    reads = " ".join(text.text for text in shown)
    if not reads:
        value = f"{length * entity.override().get('dimlfac', 1.0):.6g}"
        reads = str(fast_plain_mtext(decoded(entity.dxf.get("text") or "<>"))).replace("<>", value)
    middle = first.lerp(second)
    return Dimension(length, reads, (middle.x, middle.y)) if length > 0 else None
