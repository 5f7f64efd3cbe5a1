"""Read DXF and SVG files into a `Sheet`. Knows nothing of buildings."""
