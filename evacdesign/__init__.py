"""Read a floor plan, evacuate it in simulation, and report.

The names in `__all__` are the public interface. They are imported on first use, so that the command line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evacdesign.errors import InputError

if TYPE_CHECKING:
    from evacdesign.api import assess
    from evacdesign.project import load
    from evacdesign.studies import optimise

__all__ = ["InputError", "assess", "load", "optimise"]
_HOMES = {"assess": "evacdesign.api", "load": "evacdesign.project", "optimise": "evacdesign.studies"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'evacdesign' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
