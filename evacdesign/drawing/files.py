"""Tell what a file is from its content, and hand it to the reader of that format."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path

import numpy as np

from evacdesign.drawing import limits
from evacdesign.drawing.dxf import read_dxf
from evacdesign.drawing.sheet import Sheet
from evacdesign.drawing.svg import read_svg
from evacdesign.errors import InputError

_FROM_CAD = "Export the floor plans from the CAD program as DXF."
_OTHER_FORMATS = (
    (
        rb"AC[12][0-9.]{3}",
        "a DWG file",
        "In the CAD program choose Save As and the type DXF, or convert it with the free ODA File Converter.",
    ),
    (rb"%PDF", "a PDF", f"{_FROM_CAD} If the PDF holds linework, Inkscape can also save a page as DXF or SVG."),
    (rb"\s*ISO-10303", "an IFC model", "Open it in a BIM program, and export each floor's plan view as DXF."),
    (rb"\xd0\xcf\x11\xe0", "a Revit or Office file", "In Revit, choose File, Export, CAD Formats, DXF."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*", "a picture, which has no linework", _FROM_CAD),
    (rb"PK\x03\x04", "a ZIP archive", "Unpack it, and give the DXF or SVG file inside."),
)
_HEAD_BYTES = 4096


def read(path: Path | str) -> Sheet:
    """Read a DXF (text or binary) or an SVG (plain or gzipped). No other file is opened, and nothing is fetched."""
    path = Path(path)
    try:
        with np.errstate(all="ignore"):  # impossible numbers are counted when the marks are gathered
            sheet = _parse(path, _content(path))
        if not (sheet.strokes or sheet.arcs or sheet.fills):
            raise InputError(" ".join(["it holds no linework.", *sheet.problems, _FROM_CAD]))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return sheet


def _content(path: Path) -> bytes:
    if not path.is_file():
        cause = "it is not a file" if path.exists() else "there is no such file"
        raise InputError(f"{cause}. Give the path of a DXF or SVG drawing.")
    try:
        limits.check_size(path.stat().st_size)
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"it cannot be opened ({error.strerror}). Check its permissions.") from None
    return _unpacked(content) if content.startswith(b"\x1f\x8b") else content


def _unpacked(content: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as packed:
            limits.check_size(packed.seek(limits.FILE_BYTES + 1))  # seeking keeps nothing in memory
        return gzip.decompress(content)
    except (OSError, EOFError, zlib.error):
        raise InputError("its compressed data is damaged or cut off. Copy or export it again.") from None


def _parse(path: Path, content: bytes) -> Sheet:
    head = content[:_HEAD_BYTES].removeprefix(codecs.BOM_UTF8)
    if not content.removeprefix(codecs.BOM_UTF8).strip():
        raise InputError("it is empty. Copy or export it again.")
    for signature, kind, advice in _OTHER_FORMATS:
        if re.match(signature, head):
            raise InputError(f"it is {kind}. Only DXF and SVG can be read. {advice}")
    letters = head.replace(b"\x00", b"").lstrip(b"\xff\xfe \t\r\n")
    if letters.startswith(b"<"):
        return read_svg(path, content)
    if b"SECTION" in letters.upper() or letters.startswith(b"999"):
        return read_dxf(path, content)
    raise InputError(f"it is neither a DXF nor an SVG drawing. {_FROM_CAD} A project file's name ends in .toml.")
