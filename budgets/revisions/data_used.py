"""What a revision drew on: recorded at submission, and read again to tell new results from its own."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, cast

from budgets.approaches.top_down.data import SPIKES, lot_name, summary_of
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.selection import recoveries, samples_of
from budgets.models import DrawnSeries, Revision, Series
from budgets.qc.series.contents import LotRows, by_lot, contents_of, in_time, is_held, load
from budgets.revisions.flags import flag_if_outdated
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.top_down.bounds import holds, sample_level
from labmu.refusal import Refusal

Data = dict[str, Any]
Chosen = Sequence[tuple[Series, list[Any]]]


def record_use(revision: Revision, uses: Iterable[DrawnSeries], by: Actor) -> None:
    """Store which rows the revision used. Call it in the transaction that made its document."""
    uses = list(uses)
    load([use.series for use in uses if not is_held(use.series)])
    for use in uses:
        use.revision = revision
        within = [row for row in _counting(use) if _is_in_window(use, row)]
        use.rows = [row.id for row in _at_its_levels(use, within, revision.document)]
        contents = contents_of(use.series)
        use.last_row = max((row.id for row in (*contents.results, *contents.pt_results)), default=0)
        trail.save(use, by)
    flag_if_outdated(revision, by)


def current_data(revision: Revision) -> tuple[dict[str, Data], Data, list[Data]]:
    """The new data of each part by its path; the document with its own rows as they are now; and, for each
    series with new results, how many they are and their dates."""
    arrived: dict[Series, dict[int, Any]] = defaultdict(dict)
    by_path, new, corrected = defaultdict(list), {}, json.loads(json.dumps(revision.document))
    drawn = list(revision.drawn.select_related("series__certified_value__material"))
    load([use.series for use in drawn])
    for use in drawn:
        by_path[use.path].append(use)
    for path, uses in by_path.items():
        part, own, fresh = _part_at(corrected, path), [], []
        for use in uses:
            rows, ids = _counting(use), set(use.rows)
            others = [row for row in rows if row.id not in ids and _is_new(use, row)]
            own.append((use.series, [row for row in rows if row.id in ids]))
            fresh.append((use.series, in_time(_at_its_levels(use, others, corrected))))
            arrived[use.series] |= {row.id: row.date for row in fresh[-1][1]}
        new[path], now = _dated(part, fresh), _data(part, own)
        if "lots" in part or (part.get("kind") == "control" and _has_lots(own)):
            new[path], now = _in_lots(own, fresh)
            part.pop("values", None)
        if part.get("count_censored"):
            _keep_censored(part, now)
        part.update(now)
        part.pop("context", None)
        for material, use in zip(part.get("materials", ()), uses, strict=False):
            if not use.rows:
                series = use.series
                material.update(mean=series.summary_mean, s=series.summary_s, n=series.summary_n)
    return new, corrected, [_extent(series, list(days.values())) for series, days in arrived.items() if days]


def _keep_censored(part: Data, now: Data) -> None:
    """Censored results are not tracked as rows, so each lot keeps those that it was approved with."""
    for lot, was in zip(now.get("lots", ()), part.get("lots") or [part], strict=False):
        lot["left_out"] = was.get("left_out", [])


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
    contents = contents_of(use.series)
    pt_results = [row for row in contents.pt_results if use.all_participants or not row.participant]
    measured = [row for row in contents.results if row.value is not None]
    return [row for row in (*pt_results, *measured) if not row.exclusion_reason]


def _has_lots(chosen: Chosen) -> bool:
    return any(each.name for series, _ in chosen for each in _lots_of(series))


def _lots_of(series: Series) -> list[LotRows]:
    contents = contents_of(series)
    return by_lot(contents.results, contents.lots)


def _in_lots(own: Chosen, fresh: Chosen) -> tuple[Data, Data]:
    """A control's new results, and its approved ones, each sorted into the lots as they are now."""
    new, approved, several = [], [], len(own) > 1
    for (series, earlier), (_, later) in zip(own, fresh, strict=True):
        lots, ids = _lots_of(series), [{row.id for row in rows} for rows in (earlier, later)]
        for lot in lots:
            old_rows, new_rows = ([row for row in lot.rows if row.id in wanted] for wanted in ids)
            before, after = _values(series, old_rows), _values(series, new_rows := in_time(new_rows))
            if data := {"values": before} if before else lot.summary or summary_of(series):
                approved.append(data)
            about = {"name": lot_name(series, lot, several), "control": series.name * several}
            levels = {"is_current": lot is lots[-1], "earlier": before, "target": lot.target}
            new.append({"values": after, "dates": [row.date for row in new_rows]} | about | levels)
    return {"lots": new}, {"lots": approved}


def _values(series: Series, rows: list[Any]) -> list[float]:
    return recoveries(series, rows) if series.kind in SPIKES else [row.value for row in rows]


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
    values = [value for series, rows in chosen for value in _values(series, rows)]
    return {"recoveries" if "recoveries" in part else "values": values}


def _dated(part: Data, chosen: Chosen) -> Data:
    """As `_data`, with the dates that the tests of a recent change need."""
    data = _data(part, chosen)
    if "materials" in data:
        for material, (_, rows) in zip(data["materials"], chosen, strict=True):
            material["dates"] = [row.date for row in rows]
    elif key := next((key for key in ("groups", "recoveries", "values") if key in data), None):
        entries = [samples_of(rows) if key == "groups" else [[row] for row in rows] for _, rows in chosen]
        dates = [entry[0].date for own in entries for entry in own]
        order = sorted(range(len(dates)), key=dates.__getitem__) if all(dates) else range(len(dates))
        data = {key: [data[key][i] for i in order], "dates": [dates[i] for i in order]}
    return data


def _material(series: Series, rows: list[Any]) -> Data:
    if series.certified_value is None:
        raise Refusal("", f"“{series}” no longer has a certified value.")
    return series.certified_value.as_part() | {"values": [row.value for row in rows]}
