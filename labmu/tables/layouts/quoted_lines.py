"""The layout in which each whole line is in quotes, as if it were one cell."""

import re
from itertools import islice

from labmu.tables.cells import parse_cell
from labmu.tables.words import Word

_QUOTED = re.compile(r'"((?:[^"]|"")*+)"[,;\t ]*')
_SEPARATOR = re.compile(r"[,;\t|]")
_SAMPLE_LINES = 200


def unquoted(lines: list[str]) -> list[str] | None:
    """The lines without their outer quotes, or None if the file is not of this layout."""
    sample = [line[:50_000] for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]
    # A line with no separator in it needs no quotes, and so proves nothing.
    sample = [line for line in sample if _SEPARATOR.search(line.rstrip(",;\t "))]
    inner = [match[1] for line in sample if (match := _QUOTED.fullmatch(line))]
    if len(inner) < 2 or 5 * len(inner) < 4 * len(sample) or 3 * sum(map(_is_a_row, inner)) < len(inner):
        return None
    if all(map(_is_value, inner)):
        return None
    return [match[1].replace('""', '"') if (match := _QUOTED.fullmatch(line)) else line for line in lines]


def _is_a_row(text: str) -> bool:
    """Whether the text is a row of several cells, unlike “0,71” and “Lead, soil”, which are one cell each."""
    return not _is_value(text) and any(_is_value(cell.strip('" ')) for cell in _SEPARATOR.split(text))


def _is_value(text: str) -> bool:
    return parse_cell(text) not in (Word.TEXT, Word.EMPTY, Word.MISSING)
