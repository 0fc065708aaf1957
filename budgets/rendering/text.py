"""Users' text, made safe for XML and PDF without hiding any of it."""

import re

from django.utils.text import slugify

# Controls, surrogates and noncharacters are forbidden in XML or PDF/A. The direction overrides are
# allowed, but would print a figure backwards.
UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef\ufeff\ufffe\uffff]"
)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def printable(text: str) -> str:
    """The text, with each character that must not be printed shown as its code: [U+0007]."""
    return UNPRINTABLE.sub(lambda match: code_point(match[0]), text)


def shortened(text: str, length: int) -> str:
    """One line of at most `length` characters. Both ends stay, since names often differ only at the end."""
    line = " ".join(text.split())
    tail = length // 3
    return line if len(line) <= length else f"{line[: length - tail - 1]}…{line[-tail:]}"


def file_stem(title: str) -> str:
    """A budget's title as the start of a file's name."""
    return slugify(title)[:80] or "budget"
