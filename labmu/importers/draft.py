"""A model document under construction, with the notes on how it was made."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from labmu.importers.imported import Imported
from labmu.metrology import parse_document
from labmu.metrology.equations.names import MOST_EQUATIONS, MOST_INPUTS, names_in
from labmu.metrology.equations.parser import RESERVED
from labmu.metrology.equations.tokens import is_name
from labmu.refusal import Problem, Refusal

Data = dict[str, Any]


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Make refusals inside the block name the part of the file that they are about."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal.of(Problem("", f"{subject}: {p.message}") for p in refusal.problems) from None


def number(text: Any, what: str, *, infinite: bool = False) -> float:
    """A number as a program writes it."""
    try:
        value = float(re.sub(r"(?i)\.inf$", "inf", text.strip())) if isinstance(text, str) else math.nan
    except ValueError:
        value = math.nan
    if math.isnan(value) or (math.isinf(value) and not infinite):
        found = "is missing" if text in (None, "") else f"is “{str(text)[:60]}”, which is not a number"
        raise Refusal("", f"{what} {found}. Enter a number there.")
    return value


class Draft:
    def __init__(self, origin: str) -> None:
        self.notes = [f"Read from {origin}."]
        self.title = ""
        self.equations: list[str] = []
        self.inputs: list[Data] = []
        self.outputs: list[Data] = []
        self.correlations: list[Data] = []
        self.taken: set[str] = set()

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def new_name(self, wanted: str) -> str:
        """The nearest free name that an equation can hold."""
        if len(self.taken) >= MOST_INPUTS + MOST_EQUATIONS:
            raise Refusal("", f"A model can have {MOST_INPUTS} inputs at most. Split the budget.")
        letters = "".join(c if is_name(f"x{c}") else " " for c in wanted[:50])
        stem = wanted if is_name(wanted) else "_".join(letters.split())
        stem = name = stem if is_name(stem) else f"x{stem}"
        count = 1
        while name in self.taken or name in RESERVED:
            count += 1
            name = f"{stem[:50]}_{count}"
        self.taken.add(name)
        return name

    def renamed(self, name: str) -> str:
        if (new := self.new_name(name)) != name:
            self.note(f"“{name[:60]}” is called {new} here.")
        return new

    def finish(self, **keys: Any) -> Imported:
        try:
            self._drop_unused_inputs()
            parts = {key: getattr(self, key) for key in ("equations", "inputs", "outputs", "correlations")}
            parts["title"] = _printable(self.title)
            document = parse_document({"format": "labmu-budget/1", "approach": "model"} | parts | keys)
        except Refusal as refusal:
            raise Refusal.of(map(self._by_name, refusal.problems)) from None
        return Imported(document, [_printable(note) for note in self.notes])

    def _drop_unused_inputs(self) -> None:
        unused = {entry["name"] for entry in self.inputs} - set(names_in(self.equations).inputs)
        if unused:
            self.note(
                f"These inputs were not imported, because no equation uses them: {', '.join(sorted(unused))}."
            )
        self.inputs = [entry for entry in self.inputs if entry["name"] not in unused]
        self.correlations = [pair for pair in self.correlations if not unused & set(pair["between"])]

    def _by_name(self, problem: Problem) -> Problem:
        if not (place := re.match(r"(inputs|outputs|equations|correlations)\.(\d+)", problem.field)):
            return problem
        part = getattr(self, place[1])[int(place[2])]
        name = part[:80] if isinstance(part, str) else part.get("name") or " and ".join(part["between"])
        return Problem("", f"“{name}”: {problem.message}")


def _printable(text: str) -> str:
    """The text without unprintable characters. Notes quote the file, and are stored."""
    return "".join(c if c.isprintable() else " " for c in text)
