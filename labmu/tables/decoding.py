"""Decoding a file's bytes into text."""

import codecs
import re
import unicodedata

from labmu.refusal import Refusal
from labmu.tables.code_pages import decode_code_page
from labmu.tables.remarks import Remarks
from labmu.tables.words import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff\u200b]")
_NOT_A_TABLE = re.compile(r"\s*(?:%PDF-|\{\\rtf|<(?:\?xml|!doctype|html|table|head|meta)\b)", re.IGNORECASE)
_SAMPLE = 65_536


def decode(content: bytes, encoding: str | None, remarks: Remarks) -> str:
    encoding = encoding or _unicode_encoding(content)
    if encoding:
        return _decode_as(content, encoding)
    _refuse_other_formats(content[:_SAMPLE].decode("latin-1"))
    text = content.decode("utf-8", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    non_ascii = re.findall(r"[^\x00-\x7f]", text[:_SAMPLE])
    if 2 * sum(not _STRAY_BYTE.match(character) for character in non_ascii) >= max(len(non_ascii), 1):
        remarks.note("The file is UTF-8 with some invalid bytes, which were read as Windows-1252.")
        return _STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return decode_code_page(content, remarks)


def tidy(text: str) -> str:
    """The text with one kind of line end, composed accents and no control characters."""
    _refuse_other_formats(text[:_SAMPLE].lstrip("\ufeff"))
    text = _CONTROLS.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text.encode(errors="replace").decode())


def _refuse_other_formats(start: str) -> None:
    controls = len(re.findall(r"[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    if _NOT_A_TABLE.match(start) or start[1:4] == "PNG" or controls > max(2, len(start) / 50):
        raise Refusal(
            "file",
            "This is not a table in a format that can be read. Save it as CSV, XLSX, XLS or ODS, or copy "
            "the cells and paste them.",
        )


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every second byte of UTF-16 zero.
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        message = f"The file is not valid {encoding}. Give another encoding, or save it again as UTF-8."
        raise Refusal("encoding", message) from error
    except (LookupError, ValueError) as error:
        message = f"{quoted(encoding)} is not a known encoding. Give one such as utf-8 or cp1252."
        raise Refusal("encoding", message) from error
