"""Results for other programs: a DXF overlay, a replay page, and tracks for PedPy and ParaView."""
