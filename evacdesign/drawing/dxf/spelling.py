"""Bring a text DXF into the form that CAD programs write, from the forms that editors and scripts leave it in."""

import codecs
import re

from ezdxf.tools.codepage import toencoding

WESTERN = "cp1252"  # what a file declares when its program does not care, and what is assumed when it declares none
EVERYDAY_LETTERS = {  # a plan has too few words for a statistical detector; of two that fit, the first is stricter
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "cp1251": rb"[\xc0-\xff]{3,}",
    "gbk": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
}
MOST_UNEXPLAINED = 0.2  # of the bytes above 127
WESTERN_RUN = 1.5  # bytes above 127 in a row, on average: "Größe" is the exception
FIRST_UNICODE_VERSION = b"AC1021"  # R2007

_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_DECIMAL_COMMA = re.compile(rb"(\n *(?:[1-5]\d|1[1-4]\d|2[1-3]\d)\r?\n *-?\d+),(?=\d)")  # after the code of a real


def regular(content: bytes) -> tuple[bytes, list[str]]:
    """The content with plain lines, decimal points and letters that the header explains; and what was guessed."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", errors="replace").encode("utf-8")
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    content = content if b"\n" in content[:100] else content.replace(b"\r", b"\n")
    if re.search(rb"SECTION[ \t]", content[:100]):  # only then, since a paragraph's lines may end in a space
        content = b"\n".join(line.rstrip() for line in content.split(b"\n"))
    content = _DECIMAL_COMMA.sub(rb"\1.", content)
    if content.isascii():
        return content, []
    named = _header(content, b"DWGCODEPAGE").decode("ascii")  # without one, the library ignores the version too
    code_page = toencoding(named)
    declared = "utf-8" if named and _header(content, b"ACADVER") >= FIRST_UNICODE_VERSION else code_page
    actual = _encoding(content, declared, code_page)
    if actual == declared:
        return content, []
    guess = f"Its text is not in the encoding that it declares, and was read as {actual}. Check the rooms' names."
    return _escaped(content.decode(actual, errors="replace")), [guess] * (actual != "utf-8")


def _header(content: bytes, name: bytes) -> bytes:
    found = re.search(rb"\$" + name + rb"\s+\d+\s+(\w+)", content)
    return found[1] if found else b""


def _encoding(content: bytes, declared: str, code_page: str) -> str:
    """Legacy text is hardly ever valid UTF-8, and Western words have no long runs of accented letters."""
    runs = _HIGH_BYTES.findall(content)
    broken = sum("\ufffd" in run.decode("utf-8", errors="replace") for run in runs)
    if broken <= (len(runs) / 2 if declared == "utf-8" else 0):  # paragraphs may be parted within a letter
        return "utf-8"
    if code_page != WESTERN or sum(map(len, runs)) < WESTERN_RUN * len(runs):
        return code_page
    sample = b"\n".join({line for line in content.splitlines() if not line.isascii()})
    unexplained = {name: _high_bytes(re.sub(letters, b"", sample)) for name, letters in EVERYDAY_LETTERS.items()}
    best = min(unexplained, key=unexplained.__getitem__)
    return best if unexplained[best] < MOST_UNEXPLAINED * _high_bytes(sample) else code_page


def _high_bytes(content: bytes) -> int:
    return sum(map(len, _HIGH_BYTES.findall(content)))


def _escaped(text: str) -> bytes:
    """As ASCII, which reads the same under any header."""

    def escapes(letters: re.Match[str]) -> str:
        return "".join(f"\\U+{unit}" for unit in letters[0].encode("utf-16-be").hex(" ", 2).upper().split())

    return re.sub(r"[^\x00-\x7f]+", escapes, text).encode("ascii")
