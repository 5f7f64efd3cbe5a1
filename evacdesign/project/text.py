"""Read a project file as editors save it."""

import codecs
import json
import locale
import re
import tomllib
from pathlib import Path
from typing import Any

from evacdesign.building import Finding
from evacdesign.errors import InputError

LARGEST_BYTES = 20_000_000  # a million arrival times take half of this
MARKS = (  # UTF-32 first: its little-endian mark starts with UTF-16's
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
SLIPS = (  # what a line that is not TOML may hold, and the cure
    (r"[“”‘’„]", 'Use straight quotes (") for the curly ones.'),
    (r"[\u00a0\u200b\u202f\u3000]", "Retype its spaces: one is not an ordinary space."),
    (r"\\", "Write a path with / for \\."),
    (r"=\s*-?\d+,\d", "Write decimals with a point."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in small letters."),
    (r"=\s*-?[\d.]+\s*[a-z]+\s*$", "Leave the unit out: numbers are metres and seconds."),
    (r"=\s*(?!true|false)[^\W\d]", "Put text in double quotes."),
)


def read_text(path: Path) -> tuple[str, list[Finding]]:
    """A file's text with plain line endings, and a finding if its encoding was a guess."""
    if not path.is_file():
        cause = "It is not a file" if path.exists() else "There is no such file"
        raise InputError(f"{cause}. `evacdesign init` writes a project file for a drawing.")
    if path.stat().st_size > LARGEST_BYTES:
        raise InputError(f"It is over the {LARGEST_BYTES // 10**6} MB that a project file may be. Is it another file?")
    text, findings = decode(path.read_bytes(), path.name)
    return re.sub(r"\r*\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a\x00"), findings


def decode(content: bytes, name: str) -> tuple[str, list[Finding]]:
    encoding = next((encoding for marks, encoding in MARKS if content.startswith(marks)), "utf-8")
    if encoding == "utf-8" and 0 in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding), []
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError("It is cut off, or is not text. Save it again as UTF-8.") from None
        line = content.count(b"\n", 0, error.start) + 1
    text = content.decode("utf-8", errors="replace")
    if 2 * text.count("\ufffd") < sum(not letter.isascii() for letter in text):  # UTF-8, but for a stray byte
        return text, [Finding("warning", f"{name} has a damaged letter in line {line}. Type it again.")]
    code_page = locale.getencoding().lower()
    code_page = code_page if code_page.startswith("cp") else "cp1252"  # what Notepad calls ANSI
    message = f"{name} is not UTF-8 (line {line}), and was read as {code_page}. If names look wrong, save it as UTF-8."
    return content.removeprefix(codecs.BOM_UTF8).decode(code_page, errors="replace"), [Finding("warning", message)]


def quoted(text: str) -> str:
    """As a TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("Its brackets are nested too deeply. Check that each one is closed.") from None
    except ValueError as error:
        place = re.search(r"at line (\d+)", str(error))
        if not place:
            raise InputError(f"This is not TOML: {error}. Is it cut off, or a quote or bracket left open?") from None
        line = text.split("\n")[int(place[1]) - 1].strip()
        cure = next((cure for slip, cure in SLIPS if re.search(slip, line)), "Correct that line, or the one before.")
        shown = "".join(letter if letter.isprintable() else "?" for letter in line[:100])
        raise InputError(f"This is not TOML: {error}.\n    {shown}\n{cure}") from None
