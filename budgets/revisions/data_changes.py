"""How the raw data of two documents differ, result by result."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from budgets.approaches.reporting_table import REPORTING
from budgets.rendering import figures

Data = dict[str, Any]
Kind = Literal["added", "removed", "excluded", "included"]

# The keys of a document that hold lists of raw data.
_DATA = ("observations", "responses", "values", "recoveries", "samples", "groups", "results")
_WORDS = {"added": "added", "removed": "removed", "excluded": "excluded", "included": "no longer excluded"}


class _Row(NamedTuple):
    result: str
    date: str = ""
    details: str = ""
    reason: str = ""


@dataclass(frozen=True)
class ChangedRow:
    """`details` are its sample, analyst, batch and so on; `reason` is why it is or was left out."""

    change: Kind
    result: str
    date: str = ""
    details: str = ""
    reason: str = ""

    @property
    def label(self) -> str:
        return _WORDS[self.change].capitalize()


@dataclass(frozen=True)
class DataChange:
    """`before` and `now` are the numbers of entries that count."""

    name: str
    before: int
    now: int
    rows: list[ChangedRow]

    @property
    def tally(self) -> str:
        counts = Counter(row.change for row in self.rows)
        return ", ".join(f"{figures.count(n)} {_WORDS[kind]}" for kind, n in counts.items())


def changed_data(old: Data, new: Data) -> list[DataChange]:
    """Of two documents, however many results they have."""
    earlier, later = dict(_data_sets(old)), dict(_data_sets(new))
    changes = []
    for name in later | earlier:
        before, now = Counter(earlier.get(name, [])), Counter(later.get(name, []))
        if before != now:
            counted = (sum(n for row, n in rows.items() if not row.reason) for rows in (before, now))
            changes.append(DataChange(name, next(counted), next(counted), _rows(before - now, now - before)))
    return changes


def _rows(gone: Counter[_Row], come: Counter[_Row]) -> list[ChangedRow]:
    """What needs a second look comes first. A result that changes sides is listed once."""
    excluded, included = (Counter({r: n for r, n in rows.items() if r.reason}) for rows in (come, gone))
    groups: dict[Kind, Counter[_Row]] = {
        "excluded": excluded,
        "included": included - Counter(r for r in included.elements() if _bare(r) not in come),
        "removed": gone - Counter(r for r in included.elements() if _bare(r) in come) - _all_bare(excluded),
        "added": come - excluded - _all_bare(included),
    }
    return [ChangedRow(kind, *row) for kind, rows in groups.items() for row in rows.elements()]


def _bare(row: _Row) -> _Row:
    return row._replace(reason="")


def _all_bare(rows: Counter[_Row]) -> Counter[_Row]:
    return Counter(map(_bare, rows.elements()))


def _data_sets(node: Data, path: tuple[str, ...] = ()) -> Iterator[tuple[str, list[_Row]]]:
    left_out = [_left_out(entry) for entry in node.get("left_out", ())]
    has_tables = not path and "approach" in node and REPORTING[node["approach"]].lists_are_data
    for key, value in node.items():
        if has_tables and isinstance(value, list):
            yield key.replace("_", " ").capitalize(), [_row(entry, {}) for entry in value]
        elif key in _DATA:
            context = node.get("context") or [{}] * len(value)
            rows = [_row(entry, about) for entry, about in zip(value, context, strict=True)]
            yield " · ".join(path), rows + left_out
        elif key == "rows":
            yield " · ".join(path), [_table_row(number, row) for number, row in enumerate(value, 1)]
        elif key == "upstream":
            yield from _data_sets(value["document"], path)
        elif key == "line":
            points = zip(value["x"], value["y"], strict=True)
            yield " · ".join((*path, "points")), [_row(point, {}) for point in points]
            yield from _data_sets(value, path)
        elif key == "lots":  # as one set, so that a control's first new lot does not make all its data new
            yield " · ".join(path), [row for lot in value for row in _rows_of_lot(lot)] + left_out
        elif key in ("inputs", "ranges", "components", "materials"):
            for label, part in zip(_labels(key, value), value, strict=True):
                yield from _data_sets(part, (*path, label) if label else path)
    if left_out and not any(key in node for key in (*_DATA, "lots")):
        yield " · ".join(path), left_out
    if "certified" in node:
        certificate = {key: value for key, value in node.items() if not isinstance(value, list)}
        yield " · ".join((*path, "certificate")), [_row(certificate, {})]


def _rows_of_lot(lot: Data) -> list[_Row]:
    return [row for _, rows in _data_sets(lot) for row in rows] if "values" in lot else [_row(lot, {})]


def _labels(key: str, parts: list[Data]) -> list[str]:
    if key == "ranges":
        return [f"Range {n}" if len(parts) > 1 else "" for n in range(1, len(parts) + 1)]
    names = [part.get("name") or part.get("kind", "").replace("-", " ").capitalize() for part in parts]
    return [
        f"{name} ({names[:n].count(name) + 1})" if name in names[:n] else name for n, name in enumerate(names)
    ]


def _table_row(number: int, row: Data) -> _Row:
    """With its label or its place, as tables are paired row by row."""
    return _Row(
        _written(row.get("observations") or row["value"]), details=row.get("label") or f"Row {number}"
    )


def _left_out(entry: Data) -> _Row:
    about = {key: value for key, value in entry.items() if key not in ("text", "reason")}
    try:
        written = figures.stored(float(entry["text"]))  # as it was when it counted
    except (ValueError, OverflowError):
        written = entry["text"]
    return _row(written, about)._replace(reason=entry["reason"] or figures.UNDEFINED)


def _row(entry: Any, about: Data) -> _Row:
    if isinstance(entry, dict) and "date" in entry:
        entry, about = {k: v for k, v in entry.items() if k != "date"}, {"date": entry["date"]}
    details = [_written(value) for key, value in about.items() if key != "date"]
    return _Row(_written(entry), about.get("date") or "", " · ".join(filter(None, details)))


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_written(part)}" for key, part in value.items())
    if isinstance(value, list | tuple):
        return f"({'; '.join(map(_written, value))})"
    return figures.stored(value) if isinstance(value, float) else str(value)
