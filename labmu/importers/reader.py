"""Detecting a budget file's format from its content, and calling the right importer."""

import codecs
import re

from labmu.importers.imported import Answers, Imported
from labmu.metrology import load_document
from labmu.metrology.notation import LARGEST_DOCUMENT
from labmu.refusal import Refusal
from labmu.tables.workbooks import is_workbook

LARGEST_TEXT = 2_000_000
_OURS = re.compile(r'labmu-budget|^(format|approach|equations|ranges) *:|"(approach|equations)" *:', re.M)
_NIST = re.compile(r"^[ \t]{0,9}(nbVar|variable[0-9]+) ?=", re.M)
_SUNCAL = re.compile(r"""(^|[ {,])["']?(functions|mode|uncerts)["']?:\s""", re.M)
_JSON_OR_YAML = re.compile(r"\s*([\[{]|---|- |#|%|[\w\"']+ *:\s)")
_TWO_ROWS = re.compile(r"[\t;,|][^\r\n]{0,999}[\r\n]+[^\r\n]{0,999}[\t;,|]")
_NO_ANSWERS = Answers()


def read_budget(content: bytes, answers: Answers = _NO_ANSWERS) -> Imported:
    """Read a budget in any supported format.

    A file that is not clearly another tool's is read as a LabMU document, and gets a document's error
    messages.
    """
    # The readers are imported late, so that a LabMU document never pays for them.
    if is_workbook(content):
        return _spreadsheet(content, answers)
    text = _text(content) if len(content) <= LARGEST_DOCUMENT else ""
    if not _OURS.search(text):
        if _NIST.search(text):
            from labmu.importers.nist import read_nist

            _check(text, answers)
            return read_nist(text)
        if _SUNCAL.search(text) and _JSON_OR_YAML.match(text):
            from labmu.importers.suncal import read_suncal

            _check(text, answers)
            return read_suncal(text, answers.calculation)
        if _is_spreadsheet(text[:20_000]):
            return _spreadsheet(content, answers)
    _check("", answers)
    return Imported(load_document(content))


def read_sources(text: str, answers: Answers) -> Imported:
    """Pasted or typed rows of a spreadsheet budget, with or without their headings."""
    return _spreadsheet(text, answers)


def _spreadsheet(content: bytes | str, answers: Answers) -> Imported:
    from labmu.importers.spreadsheet import read_spreadsheet

    return read_spreadsheet(content, answers)


def _is_spreadsheet(start: str) -> bool:
    if not _TWO_ROWS.search(start):
        return False
    # A title such as “Budget: lead” above the table opens as YAML does.
    return not _JSON_OR_YAML.match(start) or bool(re.search(r"(?i)[\t;,|]\W?divisor\W?([\t;,|]|$)", start))


def _text(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _check(text: str, answers: Answers) -> None:
    if len(text) > LARGEST_TEXT:
        raise Refusal("", "The file is over 2 MB. Save the one calculation in a file of its own.")
    for key in ("name", "value", "unit"):
        if getattr(answers, key) not in ("", None):
            raise Refusal(key, f"This file defines its own result, so it takes no {key}. Leave that out.")
