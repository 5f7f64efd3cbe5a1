"""A project: a building from drawings or WKT, its corrections, and what is to happen in it."""

from evacdesign.project.loading import Project, from_dict, load

__all__ = ["Project", "from_dict", "load"]
