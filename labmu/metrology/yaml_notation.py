"""Reading YAML so that it means the same as JSON.

PyYAML follows YAML 1.1, where NO (nitric oxide) is false, 010 is eight, 1:30 is ninety and 1e-6 is text. So
it only parses here, and plain scalars get the meaning that they have in YAML 1.2.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from labmu.metrology.schema import unique_keys, whole_number
from labmu.refusal import Refusal

WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
DEEPEST = 20


def read_yaml(text: str) -> Any:
    try:
        events = yaml.parse(text, Loader=yaml.SafeLoader)
        documents = [_value(next(events), events) for e in events if isinstance(e, yaml.DocumentStartEvent)]
    except yaml.MarkedYAMLError as error:
        raise Refusal("", f"The YAML is broken{_at(error.problem_mark)}: {error.problem}.") from None
    except (yaml.YAMLError, UnicodeError, OverflowError):
        raise Refusal("", "The file is not JSON or YAML text. Choose a budget document.") from None
    if len(documents) != 1:
        raise Refusal("", f"The file holds {len(documents)} YAML documents. Keep one budget to a file.")
    return documents[0]


def _value(event: Any, events: Iterator[Any], depth: int = 0) -> Any:
    if isinstance(event, yaml.AliasEvent):
        raise Refusal("", f"There is a YAML alias{_at(event.start_mark)}. Write the value out in full.")
    if event.tag is not None:
        raise Refusal(
            "", f"There is a YAML tag{_at(event.start_mark)}. Remove it, or put the text in quotes."
        )
    if isinstance(event, yaml.ScalarEvent):
        return event.value if event.style else _plain(event.value)
    if depth > DEEPEST:
        raise RecursionError
    items = []
    while not isinstance(item := next(events), yaml.CollectionEndEvent):
        items.append(_value(item, events, depth + 1))
    if isinstance(event, yaml.SequenceStartEvent):
        return items
    return unique_keys([(str(key), value) for key, value in zip(items[::2], items[1::2], strict=True)])


def _plain(text: str) -> Any:
    if text.lower() in WORDS:
        return WORDS[text.lower()]
    if re.fullmatch(r"[-+]?[0-9]+", text):
        return whole_number(text)
    if re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text):
        return float(text)
    if re.fullmatch(r"[-+]?\.(inf|nan)", text.lower()):
        return float(text.replace(".", ""))
    return text


def _at(mark: Any) -> str:
    return f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
