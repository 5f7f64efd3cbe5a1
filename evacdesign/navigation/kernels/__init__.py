"""Compiled geometry: walking the mesh, and searching it."""
