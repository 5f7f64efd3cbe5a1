"""Users' names as the names of files and layers."""

import unicodedata
from collections.abc import Iterable
from itertools import count

from evacdesign.files import safe_stem


def distinct_stems(names: Iterable[str]) -> list[str]:
    """Safe stems that stay apart where letter case, or the way that an accent is encoded, makes no difference."""
    stems: dict[str, str] = {}
    for name in names:
        stem = safe_stem(unicodedata.normalize("NFC", name))
        choices = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        chosen = next(choice for choice in choices if choice.casefold() not in stems)
        stems[chosen.casefold()] = chosen
    return list(stems.values())
