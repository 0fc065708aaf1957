"""A Suncal project's YAML as lists, mappings and text. No tag ever builds an object."""

from collections.abc import Collection, Iterator
from typing import Any

import yaml

from labmu.importers.draft import Data, Draft
from labmu.metrology.schema import unique_keys
from labmu.refusal import Refusal

# Counted with aliases written out, as a few lines of them can stand for billions of values.
MOST_VALUES = 300_000
MOST_CHARACTERS = 10_000_000
_STANDARD = "tag:yaml.org,2002:"


def read_project(text: str) -> Any:
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
        return _Walk().plain(root)
    except yaml.MarkedYAMLError as error:
        line = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise Refusal("", f"The YAML is broken{line}: {error.problem}. Save the project again.") from None
    except (yaml.YAMLError, UnicodeError, OverflowError):
        raise Refusal("", "The file is not YAML text. Save the project again.") from None
    except RecursionError:
        raise Refusal("", "The YAML is nested too deeply, or an anchor refers to itself. Check it.") from None


class _Walk:
    def __init__(self) -> None:
        self.values = self.characters = 0

    def plain(self, node: Any) -> Any:
        """The node as plain data. Scalars stay text, so that an input called NO is not false."""
        self.values += 1
        if self.values > MOST_VALUES or self.characters > MOST_CHARACTERS:
            raise Refusal("", "With its anchors written out, the YAML is too large for a budget. Check it.")
        if node is None or node.tag == f"{_STANDARD}null":
            return None
        if node.tag != "!quantity" and not node.tag.removeprefix(_STANDARD).replace("/tuple", "").isalpha():
            return f"{node.tag[:80]} (a YAML tag)"  # refused by name wherever a figure is needed
        if isinstance(node, yaml.ScalarNode):
            self.characters += len(node.value)
            return node.value.encode(errors="replace").decode()
        if isinstance(node, yaml.SequenceNode):
            items = [self.plain(item) for item in node.value]
            return " ".join(map(str, items)) if node.tag == "!quantity" else items
        data = unique_keys([(str(self.plain(key)), self.plain(value)) for key, value in node.value])
        for merged in entries(data.pop("<<", None), "<<"):
            data = merged | data
        return data


def entries(value: Any, key: str) -> Iterator[Data]:
    for entry in value if isinstance(value, list) else [value] if value else []:
        if not isinstance(entry, dict):
            raise Refusal("", f"“{key}” must be a list of entries with keys. Save the project again.")
        yield entry


def text_of(entry: Data, *keys: str) -> str:
    """The text of the first of the keys that has any."""
    value = next((entry[key] for key in keys if entry.get(key)), "")
    if not isinstance(value, str):
        raise Refusal("", f"“{keys[0]}” must be text. Save the project again.")
    return value.strip()


def note_others(entry: Data, known: Collection[str], owner: str, draft: Draft) -> None:
    if others := [key[:40] for key, value in entry.items() if key not in known and value]:
        draft.note(f"Not imported from {owner[:60]}: {', '.join(others[:20])}.")
