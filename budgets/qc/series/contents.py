"""A series' results and lots as plain rows. Many series are read with the same few queries."""

import datetime
from bisect import bisect
from collections import namedtuple
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from budgets.models import Lot, Measurement, PTResult, Series
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS

COLUMNS = ("id", "external_id", "value", "censored", "exclusion_reason", "group", "added", "unspiked", "date")
# Whole records would be slow for a long series.
Result = namedtuple("Result", [*COLUMNS, *CONTEXT_FIELDS])  # type: ignore[misc]
FIRST_LOT, NO_LOT = "First lot", "No lot given"


@dataclass
class Contents:
    results: list[Any] = field(default_factory=list)
    pt_results: list[PTResult] = field(default_factory=list)
    lots: list[Lot] = field(default_factory=list)

    def values(self) -> list[float]:
        """Of the results that count."""
        return counted_values(self.results)


def counted_values(rows: Iterable[Any]) -> list[float]:
    return [row.value for row in rows if row.value is not None and not row.exclusion_reason]


def in_time(rows: list[Any]) -> list[Any]:
    """By date if all have one, and otherwise as they were entered."""
    return sorted(rows, key=lambda row: row.date) if all(row.date for row in rows) else rows


def hold(series: Series, contents: Contents) -> None:
    """From now on this object shows these contents. A preview adds rows that are not stored yet."""
    vars(series)["_contents"] = contents


def is_held(series: Series) -> bool:
    return "_contents" in vars(series)


def contents_of(series: Series) -> Contents:
    """Those that the object holds, or else those in the database now."""
    return vars(series).get("_contents") or _read([series]).get(series.pk) or Contents()


def load(all_series: Sequence[Series]) -> None:
    """Let each object hold its contents, so that reading them needs no more queries."""
    found = _read(all_series)
    for series in all_series:
        hold(series, found.get(series.pk) or Contents())


def _read(all_series: Sequence[Series]) -> dict[int, Contents]:
    found = {series.pk: Contents() for series in all_series if series.pk}
    of_pt = {series.pk for series in all_series if series.kind == Series.Kind.PROFICIENCY} & found.keys()
    with_lots = {series.pk for series in all_series if series.kind in Series.WITH_LOTS} & found.keys()
    shared: dict[Any, Any] = {}  # dates and texts recur, and one copy of each is enough
    rows: Any = Measurement.objects.filter(series__in=found.keys() - of_pt).order_by()
    for pk, *row in rows.values_list("series", *Result._fields).iterator(chunk_size=5000):
        row[_DATE:] = map(shared.setdefault, row[_DATE:], row[_DATE:])
        found[pk].results.append(Result._make(row))
    for result in PTResult.objects.filter(series__in=of_pt).select_related("round"):
        found[result.series_id].pt_results.append(result)
    for lot in Lot.objects.filter(series__in=with_lots):
        found[lot.series_id].lots.append(lot)
    for contents in found.values():
        contents.results.sort(key=lambda row: row.id)  # quicker here than across all series in SQL
    return found


_DATE = COLUMNS.index("date")


@dataclass
class LotRows:
    """A lot with its results. `record` is None for one that only results name, and for the first one."""

    name: str
    record: Lot | None
    rows: list[Any] = field(default_factory=list)

    @property
    def dates(self) -> list[datetime.date]:
        return sorted(row.date for row in self.rows if row.date)

    @property
    def target(self) -> float | None:
        return self.record.target if self.record else None

    @property
    def summary(self) -> dict[str, Any]:
        """Its mean, s and n, if it was entered as those."""
        lot = self.record
        return {"mean": lot.mean, "s": lot.s, "n": lot.n} if lot and lot.n else {}


def by_lot(rows: Iterable[Any], lots: Sequence[Lot]) -> list[LotRows]:
    """Oldest first, so the last is the current lot. With no lots at all, there is one with no name.

    A result with no date and no lot of its own is of the first lot.
    """
    found = {lot.name.casefold(): LotRows(lot.name, lot) for lot in lots}
    dated = sorted((lot.start, lot.name) for lot in lots if lot.start)
    starts, first = [start for start, _ in dated], LotRows("", None)
    for row in rows:
        started = bisect(starts, row.date) if starts and row.date else 0
        if not (name := row.control_lot or (dated[started - 1][1] if started else "")):
            first.rows.append(row)
        elif (key := name.casefold()) in found:
            found[key].rows.append(row)
        else:
            found[key] = LotRows(name, None, [row])
    if not found:
        return [first]
    first.name = FIRST_LOT
    named_from = min((day for lot in found.values() for day in lot.dates), default=datetime.date.max)
    if later := [row for row in first.rows if row.date and row.date > named_from]:
        first.rows = [row for row in first.rows if not (row.date and row.date > named_from)]
        found.setdefault(NO_LOT.casefold(), LotRows(NO_LOT, None)).rows += later
    if namesake := found.get(FIRST_LOT.casefold()):  # entered to give the first lot its target value
        namesake.rows[:0], first.rows = first.rows, []

    def last_used(lot: LotRows) -> datetime.date:
        return max(lot.dates or [(lot.record and lot.record.start) or datetime.date.min])

    return sorted([*([first] if first.rows else []), *found.values()], key=last_used)
