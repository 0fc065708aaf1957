"""JSON or YAML text into plain data, refusing whatever could be read in two ways."""

import codecs
import json
import re
from typing import Any

from labmu.metrology.schema import unique_keys, whole_number
from labmu.refusal import Refusal

LARGEST_DOCUMENT = 20_000_000


def read_data(content: bytes | str) -> Any:
    if len(content) > LARGEST_DOCUMENT:
        raise Refusal("", f"The document is larger than {LARGEST_DOCUMENT // 10**6} MB. Check the file.")
    text = (content if isinstance(content, str) else _decoded(content)).removeprefix("\ufeff")
    if not text.strip():
        raise Refusal("", "The document is empty. Choose a budget document in JSON or YAML.")
    try:
        return _parsed(text)
    except RecursionError:
        raise Refusal("", "The document is nested too deeply to be a budget. Check the file.") from None


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        # A document starts with an ASCII character, so a null beside it gives UTF-16 away.
        encoding = {0: "utf-16-be", 1: "utf-16-le"}.get(content.find(b"\0", 0, 2), "utf-8")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        raise Refusal("", "The file is not UTF-8 or UTF-16 text. Save it as UTF-8 JSON or YAML.") from None


def _parsed(text: str) -> Any:
    # Text that opens as JSON does is held to JSON: YAML would read a slip such as 1,5 as something else.
    if not re.match(r'\s*(\[|\{\s*["}])', text):
        from labmu.metrology.yaml_notation import read_yaml

        return read_yaml(text)
    try:
        return json.loads(text, object_pairs_hook=unique_keys, parse_int=whole_number)
    except json.JSONDecodeError as error:
        raise Refusal(
            "",
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}. Correct it "
            "there.",
        ) from None
