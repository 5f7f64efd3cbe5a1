"""Open a DXF document, repairing what can be repaired and refusing a file that is not whole."""

import codecs
import io
import logging
import re

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from evacdesign.errors import InputError

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # what matters of its warnings is in `Sheet.problems`

_BINARY = b"AutoCAD Binary DXF"
_END = re.compile(rb"(?:\n\s*0\s*\n\s*|\x00)EOF\b", re.IGNORECASE)
_AGAIN = "Copy it again, or open it in the CAD program (with RECOVER, if need be) and save a new DXF."
_LOSSES = {AuditError.UNDEFINED_BLOCK: "block references name a block that the file does not define"}
_METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}


def open_document(content: bytes) -> tuple[Drawing, list[str]]:
    """The document, and what was lost in repairing it."""
    binary = content.startswith(_BINARY)
    content = content if binary else _plain_lines(content)
    if not _END.search(content):
        raise InputError(f"it is cut off after {len(content):,} bytes: the end-of-file mark is missing. {_AGAIN}")
    try:
        if binary:
            document = Drawing.load(binary_tags_loader(content))
            auditor = document.audit()
        else:
            document, auditor = recover.read(io.BytesIO(content))
    except Exception as error:  # on damaged data the library raises nearly every built-in kind
        raise InputError(f"it is damaged ({str(error).strip() or type(error).__name__}). {_AGAIN}") from None
    repairs = [entry.code for entry in (*auditor.fixes, *auditor.errors)]
    lost = [f"{repairs.count(code)} {cause}, and were left out." for code, cause in _LOSSES.items() if code in repairs]
    return document, lost


def _plain_lines(content: bytes) -> bytes:
    """The text as an editor may have left it, in the form that CAD programs write."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
        content = re.sub(r"[^\x00-\x7f]", lambda letter: f"\\U+{ord(letter[0]):04X}", text).encode("ascii")
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    return content if b"\n" in content[:100] else content.replace(b"\r", b"\n")


def declared_metres_per_unit(document: Drawing) -> float | None:
    return _METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0))
