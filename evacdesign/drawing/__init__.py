"""Read DXF and SVG files into a `Sheet`. Knows nothing of buildings."""

from evacdesign.drawing.files import read
from evacdesign.drawing.sheet import Arc, Dimension, Fill, Origin, Sheet, Stroke, Text

__all__ = ["Arc", "Dimension", "Fill", "Origin", "Sheet", "Stroke", "Text", "read"]
