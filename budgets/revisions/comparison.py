"""What differs between two revisions: in their budgets, and in what else their reports say."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from budgets.approaches.reporting import LineName, Size
from budgets.approaches.reporting_table import REPORTING, reporting_of
from budgets.models import Revision
from budgets.rendering.blocks import Block, facts, heading
from budgets.reports.body import body_blocks
from labmu.metrology import (
    parse_document,
    parse_result,
)

_LISTS = {"table": "rows", "facts": "pairs", "findings": "findings"}


@dataclass(frozen=True)
class ComponentChange:
    """`group` is its range or its output, where there are several."""

    group: str
    name: str
    is_symbol: bool
    before: Size | None
    now: Size | None

    @property
    def is_changed(self) -> bool:
        """A share also changes with the others' sizes."""
        return not (self.before and self.now) or self.before._replace(share="") != self.now._replace(share="")


def changed_blocks(old: Revision, new: Revision) -> list[Block]:
    """The parts of the two reports that differ, each marked `before` or `now`, under their headings."""
    earlier, later = _sections(old), _sections(new)
    changed = []
    for title in later | earlier:
        if differences := list(_section_changes(earlier.get(title, []), later.get(title, []))):
            changed += [heading(json.loads(title)), *differences]
    return changed


def changed_components(old: Revision, new: Revision) -> list[ComponentChange]:
    """Every line of either budget, changed or not. A biological test has none."""
    earlier, later = dict(_components(old)), dict(_components(new))
    return [ComponentChange(*key, earlier.get(key), later.get(key)) for key in later | earlier]


def _components(revision: Revision) -> Iterable[tuple[LineName, Size]]:
    document = parse_document(revision.document)
    return reporting_of(document).lines(document, parse_result(revision.result))


def _sections(revision: Revision) -> dict[str, list[Block]]:
    """Without what only repeats the headline or the table of components."""
    document = parse_document(revision.document)
    about = {"Title": document.title, "Description": document.description}
    about |= {f"Method: {key}": str(value) for key, value in revision.document.get("method", {}).items()}
    sections = {json.dumps("Subject"): (current := [facts(*about.items())])}
    for block in body_blocks(document, parse_result(revision.result)):
        if block["kind"] == "heading" and block["level"] == 1:
            current = sections.setdefault(json.dumps(block["text"]), [])
        elif block["kind"] not in ("chart", "formula", "heading") and not _is_shown_above(block, revision):
            current.append(block)
    return sections


def _is_shown_above(block: Block, revision: Revision) -> bool:
    if block["kind"] == "statement":
        figure = block["text"] if isinstance(block["text"], str) else block["text"][-1]
        return isinstance(figure, str) and figure in revision.statement
    return REPORTING[revision.document["approach"]].lines_repeat_tables and bool(block.get("total"))


def _section_changes(old: Sequence[Block], new: Sequence[Block]) -> Iterator[Block]:
    """Lists of the same shape are compared row by row; anything else as a whole."""
    for before, now in _runs(old, new):
        waiting = list(before)
        for block in now:
            twin = next(
                (
                    b
                    for b in waiting
                    if (b["kind"], b.get("columns")) == (block["kind"], block.get("columns"))
                ),
                None,
            )
            if twin:
                waiting.remove(twin)
            yield from _pair(twin, block)
        for block in waiting:
            yield from _pair(block, None)


def _pair(old: Block | None, new: Block | None) -> Iterator[Block]:
    shape = new or old or {}
    if key := _LISTS.get(shape["kind"]):
        rows = [
            (*row, change) if key == "pairs" else row | {"change": change}
            for before, now in _runs(_rows(old, key), _rows(new, key))
            for run, change in ((before, "before"), (now, "now"))
            for row in run
        ]
        yield shape | {key: rows, "total": None}
    else:
        yield from (block | {"change": change} for block, change in ((old, "before"), (new, "now")) if block)


def _rows(block: Block | None, key: str) -> list[Any]:
    """Under a group's line, a row also takes the group's name, so that it can stand alone."""
    rows, group = [], None
    for row in block[key] if block else []:
        if key == "rows" and "group" in row:
            group = row["group"][0]
        elif group:
            row = {"cells": [[group, ": ", row["cells"][0]], *row["cells"][1:]]}
        rows.append(row)
    return rows + ([{"cells": block["total"]}] if block and block.get("total") else [])


def _runs(old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[Sequence[Any], Sequence[Any]]]:
    matcher = SequenceMatcher(None, list(map(json.dumps, old)), list(map(json.dumps, new)), autojunk=False)
    return ((old[a:b], new[c:d]) for tag, a, b, c, d in matcher.get_opcodes() if tag != "equal")
