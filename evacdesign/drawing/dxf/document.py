"""Open a DXF document, repairing what can be repaired and refusing a file that is not whole."""

import io
import logging
import re
from collections import Counter

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from evacdesign.drawing.dxf.spelling import regular
from evacdesign.errors import InputError

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # what matters of its warnings is in `Sheet.problems`

_BINARY = b"AutoCAD Binary DXF"
_END = re.compile(rb"(?:\n\s*0\s*\n\s*|\x00)EOF\b", re.IGNORECASE)
_AGAIN = "Copy it again, or open it in the CAD program (with RECOVER, if need be) and save a new DXF."
_BAD_SPLINE = "Damaged splines were left out"
_LOSSES: dict[int, str] = {  # the library's other repairs change nothing that is drawn
    AuditError.UNDEFINED_BLOCK: "References to blocks that the file does not define were left out",
    AuditError.REMOVED_ENTITY_WITH_INVALID_OWNER_HANDLE: "Entities that belong to no layout or block were left out",
    AuditError.REMOVED_INVALID_GRAPHIC_ENTITY: "Damaged entities were left out",
    AuditError.INVALID_FLOATING_POINT_VALUE: "Damaged numbers were read as far as they could be",
    AuditError.INVALID_SPLINE_DEFINITION: _BAD_SPLINE,
    AuditError.INVALID_SPLINE_CONTROL_POINT_COUNT: _BAD_SPLINE,
    AuditError.INVALID_SPLINE_FIT_POINT_COUNT: _BAD_SPLINE,
    AuditError.INVALID_SPLINE_KNOT_VALUE_COUNT: _BAD_SPLINE,
    AuditError.INVALID_SPLINE_WEIGHT_COUNT: _BAD_SPLINE,
}
_METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 7: 1000.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}


def open_document(content: bytes) -> tuple[Drawing, list[str]]:
    """The document, and what was lost in repairing it."""
    binary = content.startswith(_BINARY)
    content, guesses = (content, []) if binary else regular(content)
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
    lost = Counter(_LOSSES[entry.code] for entry in (*auditor.fixes, *auditor.errors) if entry.code in _LOSSES)
    return document, [*guesses, *(f"{loss} ({number}). Run AUDIT in the CAD program." for loss, number in lost.items())]


def declared_metres_per_unit(document: Drawing) -> float | None:
    return _METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0))
