"""Keep text from acting as control codes, and spell it for a console that lacks a character."""

import re
import unicodedata

# C0 and C1 controls other than the newline, bidirectional overrides, and what XML cannot hold.
_CONTROLS = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_SPELLINGS = {
    "²": "^2", "³": "^3", "⁴": "^4", "·": "*", "×": "x", "±": "+/-", "°": " deg", "√": "sqrt",
    "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "∞": "inf", "–": "-", "—": "-", "−": "-",
    "‘": "'", "’": "'", "“": '"', "”": '"',
}  # fmt: skip


def printable(text: str, encoding: str = "utf-8") -> str:
    """`text` with spaces for its control codes, in characters that `encoding` has."""
    text = _CONTROLS.sub(" ", text)
    if _encodes(text, encoding):
        return text
    return "".join(char if _encodes(char, encoding) else _spell(char) for char in text)


def _encodes(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spell(char: str) -> str:
    if char in _SPELLINGS:
        return _SPELLINGS[char]
    name = unicodedata.name(char, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode() or "?"
