"""Decoding text that is not Unicode: as Windows-1252, or else by asking the user."""

import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from charset_normalizer import from_bytes

from labmu.tables.remarks import Remarks
from labmu.tables.western import first_suspect_character

_LATIN = ("cp1250", "cp1254", "cp1257", "cp1252")
_OTHERS = ("cp1251", "cp1253", "mac_roman", "cp850", "gb18030", "cp932", "cp949", "big5")
_CODE_PAGES = (*_LATIN, *_OTHERS, "cp1255", "cp1256", "cp874")
_ALPHABETS = {
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("âçğıîöşûüİ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
}
# None of these bytes is ever the second half of a character.
_ENDS = b'\r\n\t;,"'
_CELL = re.compile(rb"(?<![^%b])[^%b\x80-\xff]*+[\x80-\xff][^%b]*" % (_ENDS, _ENDS, _ENDS))
_SAMPLE = 65_536
_MOST_CELLS = 2_000
_MOST_EXAMPLES = 4
_AROUND = 24  # bytes of an example on each side of its letter


def decode_code_page(content: bytes, remarks: Remarks) -> str:
    western = content.decode("cp1252", "replace")
    doubt = first_suspect_character(western)
    if doubt is None:
        remarks.note("The text was read as Windows-1252. If accents look wrong, set the encoding.")
        return western
    start = max(content.rfind(end, 0, doubt) for end in _ENDS) + 1
    first = _CELL.match(content, start)
    assert first is not None
    cells = [first[0], *(cell[0] for cell in islice(_CELL.finditer(content), _MOST_CELLS))]
    line = len(content[: doubt + 1].splitlines())
    remarks.ask(
        "encoding",
        f"The file does not say which encoding it has, and line {line} can be read in several ways. Which of "
        "these is spelt correctly?",
        _choices(content, list(dict.fromkeys(cells)), doubt - start),
    )
    return western


def _choices(content: bytes, cells: list[bytes], doubt: int) -> list[tuple[str, str]]:
    """The code pages to offer, with examples.

    Code pages may agree on one name and differ on the next, so examples are added until they differ.
    """
    encodings = []
    for encoding in _likeliest_first(b"\n".join(cells)[:_SAMPLE]):
        with suppress(UnicodeError):
            content.decode(encoding)
            encodings.append(encoding)
    labels = {encoding: [_example(cells[0], doubt, encoding)] for encoding in encodings}
    for cell in cells[1:]:
        place = next(index for index, byte in enumerate(cell) if byte > 127)
        longer = {encoding: [*label, _example(cell, place, encoding)] for encoding, label in labels.items()}
        if _distinct(longer) > _distinct(labels):
            labels = longer
        if _distinct(labels) == len(labels) or len(labels[encodings[0]]) == _MOST_EXAMPLES:
            break
    # Code pages that read the whole file alike are one choice.
    choices: dict[tuple[str, int], str] = {}
    for encoding, label in labels.items():
        choices.setdefault((", ".join(label), hash(content.decode(encoding))), encoding)
    return [(encoding, label) for (label, _), encoding in choices.items()]


def _distinct(labels: dict[str, list[str]]) -> int:
    return len(set(map(tuple, labels.values())))


def _example(cell: bytes, place: int, encoding: str) -> str:
    start = max(place - _AROUND, 0)
    if start:
        start = max(start, cell.find(b" ", start, place))  # at a word, if there is one
    return " ".join(cell[start : place + _AROUND].decode(encoding, "ignore").split())


def _likeliest_first(sample: bytes) -> list[str]:
    """A few names are too little for charset_normalizer, so a page whose letters fit one language leads."""
    likely = [match.encoding for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES))]
    is_latin = len(re.findall(rb"[A-Za-z]", sample)) > sum(byte > 127 for byte in sample)
    fitting = sorted(_LATIN, key=lambda encoding: -_fit(sample, encoding)) if is_latin else []
    return list(dict.fromkeys([*fitting, *likely, *_CODE_PAGES]))


def _fit(sample: bytes, encoding: str) -> int:
    counts = Counter(sample.decode(encoding, "ignore"))
    alphabets = (set(letters + letters.upper()) - {"I"} for letters in _ALPHABETS.get(encoding, ()))
    return max((sum(counts[letter] for letter in alphabet) for alphabet in alphabets), default=0)
