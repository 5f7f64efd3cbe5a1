"""Parse an SVG's XML, in any encoding, without following references or letting entities multiply."""

import codecs
import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from evacdesign.drawing import limits
from evacdesign.errors import InputError

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (b"<\x00", "utf-16-le"),
    (b"\x00<", "utf-16-be"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
_REFERENCE = re.compile(r"&(?!#|lt;|gt;|amp;|quot;|apos;)")
_KEPT_PREFIXES = {"inkscape", "serif", "vectornator"}  # editors keep names and layers under these


def parse(content: bytes) -> Element:
    """The root element. Tags lose their prefix, and so do attributes, but for editors' names."""
    text = _decoded(content).lstrip()
    builder = _Builder(text)
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.tree.data
    parser.EntityDeclHandler = builder.declare
    try:
        parser.Parse(text.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = "cut off" if "svg>" not in text[-200:] else "not well-formed XML"
        place = f"line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"it is {cause} ({expat.ErrorString(error.code)}, at {place}). Export it again.") from None
    root = builder.tree.close()
    if root.tag != "svg":
        raise InputError(f"it is XML, but begins with <{root.tag}>, not <svg>. Export the plan as DXF or SVG.")
    return root


def _decoded(content: bytes) -> str:
    declared = _DECLARED_ENCODING.match(content)
    encoding = declared[1].decode("ascii") if declared else "utf-8"
    if encoding.lower().startswith(("utf-16", "utf-32")):  # it could not be, since the declaration was legible
        encoding = "utf-8"
    encoding = next((name for mark, name in _MARKED_ENCODINGS if content.startswith(mark)), encoding)
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f'it declares the unknown encoding "{encoding}". Save it as UTF-8.') from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is cut off or is not in the encoding {encoding}. Save it as UTF-8.") from None


class _Builder:
    """Builds the tree, and holds it to the limits as it grows."""

    def __init__(self, text: str) -> None:
        self.tree = TreeBuilder()
        self._size = len(text)
        self._references = text.count("&")
        self._depth = self._count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._count += 1
        limits.check_nesting(self._depth, "groups")
        limits.check_expansion(self._count, 0)
        self.tree.start(tag.rpartition(":")[2], {_attribute_name(key): value for key, value in attributes.items()})

    def end(self, tag: str) -> None:
        self._depth -= 1
        self.tree.end(tag.rpartition(":")[2])

    def declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        """Allow only plain abbreviations, such as Illustrator writes."""
        if is_parameter or value is None or _REFERENCE.search(value):
            raise InputError(
                f'its XML entity "{name}" refers to a file or to other entities, which is not allowed. '
                "Save it as plain SVG."
            )
        limits.check_size(self._size + len(value) * self._references)


def _attribute_name(key: str) -> str:
    prefix, _, name = key.rpartition(":")
    return name if name == "href" or (prefix in _KEPT_PREFIXES and name != "id") else key
