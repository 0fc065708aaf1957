"""What a revision drew on: recorded at submission, and read again to tell new results from its own."""

import copy
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, cast

from budgets.approaches.top_down.data import SPIKES
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.selection import recoveries, samples_of
from budgets.models import DrawnSeries, Revision, Series
from budgets.revisions.flags import flag_if_outdated
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.top_down.bounds import holds, sample_level
from labmu.refusal import Refusal

Data = dict[str, Any]
Chosen = Sequence[tuple[Series, list[Any]]]
_COLUMNS = ("id", "value", "group", "date", "added", "unspiked")


def record_use(revision: Revision, uses: Iterable[DrawnSeries], by: Actor) -> None:
    """Store which rows the revision used. Call it in the transaction that made its document."""
    for use in uses:
        use.revision = revision
        within = [row for row in _counting(use) if _is_in_window(use, row)]
        use.rows = [row.id for row in _at_its_levels(use, within, revision.document)]
        use.last_row = use.series.results.order_by("id").values_list("id", flat=True).last() or 0
        trail.save(use, by)
    flag_if_outdated(revision, by)


def current_data(revision: Revision) -> tuple[dict[str, Data], Data, list[Data]]:
    """The new data of each part by its path; the document with its own rows as they are now; and, for each
    series with new results, how many they are and their dates."""
    arrived: dict[Series, dict[int, Any]] = defaultdict(dict)
    by_path, new, corrected = defaultdict(list), {}, copy.deepcopy(revision.document)
    for use in revision.drawn.select_related("series__certified_value__material"):
        by_path[use.path].append(use)
    for path, uses in by_path.items():
        part, own, fresh = _part_at(corrected, path), [], []
        for use in uses:
            rows, ids = _counting(use), set(use.rows)
            others = [row for row in rows if row.id not in ids and _is_new(use, row)]
            own.append((use.series, [row for row in rows if row.id in ids]))
            fresh.append((use.series, _at_its_levels(use, others, corrected)))
            arrived[use.series] |= {row.id: row.date for row in fresh[-1][1]}
        new[path] = _data(part, fresh)
        part.update(_data(part, own))
        part.pop("context", None)
        for material, use in zip(part.get("materials", ()), uses, strict=False):
            if not use.rows:
                series = use.series
                material.update(mean=series.summary_mean, s=series.summary_s, n=series.summary_n)
    return new, corrected, [_extent(series, list(days.values())) for series, days in arrived.items() if days]


def _extent(series: Series, days: list[Any]) -> Data:
    dated = [str(day) for day in days if day]
    span = {"first_date": min(dated, default=None), "last_date": max(dated, default=None)}
    return {"series": series.pk, "name": series.name, "count": len(days), **span}


def _part_at(document: Data, path: str) -> Data:
    part: Any = document
    for key in path.split("."):
        part = part[int(key) if key.isdecimal() else key]
    return cast(Data, part)


def _counting(use: DrawnSeries) -> list[Any]:
    rows = use.series.results.filter(exclusion_reason="")
    if use.series.kind == Series.Kind.PROFICIENCY:
        return [row for row in rows.select_related("round") if use.all_participants or not row.participant]
    return list(rows.exclude(value=None).values_list(*_COLUMNS, named=True))


def _is_in_window(use: DrawnSeries, row: Any) -> bool:
    if row.date is None:
        return not (use.start or use.end)
    return bool((use.start or row.date) <= row.date <= (use.end or row.date))


def _is_new(use: DrawnSeries, row: Any) -> bool:
    """Of a row that the revision did not count. What lies before its window was left out on purpose."""
    if row.date is None:
        return row.id > use.last_row or _is_in_window(use, row)
    return use.start is None or row.date >= use.start


def _at_its_levels(use: DrawnSeries, rows: list[Any], document: Data) -> list[Any]:
    if not use.only_in_range:
        return rows
    ranges, position = document["ranges"], int(use.path.split(".")[1])
    part = ranges[position]

    next_is_empty = any(e.get("from") == part.get("to") for e in document.get("empty_ranges", ()))
    is_last = position == len(ranges) - 1 and not next_is_empty

    def admits(level: float) -> bool:
        return holds(part.get("from"), part.get("to"), level, is_last=is_last)

    if use.series.kind == Series.Kind.PROFICIENCY:
        return [row for row in rows if admits(row.assigned)]
    if use.series.kind != Series.Kind.REPLICATES:
        return rows
    return [
        row for group in samples_of(rows) if admits(sample_level(r.value for r in group)) for row in group
    ]


def _data(part: Data, chosen: Chosen) -> Data:
    """The rows, under the key in which the document's part holds its data."""
    for series, _ in chosen:
        if "kind" in part and series.kind not in USES[part["kind"]].series:
            raise Refusal("", f"“{series}” now holds another kind of result.")
    if "observations" in part:
        return {"observations": [row.value for _, rows in chosen for row in rows]}
    if "groups" in part:
        return {"groups": [[row.value for row in group] for _, rows in chosen for group in samples_of(rows)]}
    if "results" in part:
        return {"results": [row.as_part() for _, rows in chosen for row in rows]}
    if "materials" in part:
        return {"materials": [_material(series, rows) for series, rows in chosen]}
    values = [
        value
        for series, rows in chosen
        for value in (recoveries(series, rows) if series.kind in SPIKES else [row.value for row in rows])
    ]
    return {"recoveries" if "recoveries" in part else "values": values}


def _material(series: Series, rows: list[Any]) -> Data:
    if series.certified_value is None:
        raise Refusal("", f"“{series}” no longer has a certified value.")
    return series.certified_value.as_part() | {"values": [row.value for row in rows]}
