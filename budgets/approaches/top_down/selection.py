"""The results of a series that a component counts, and those that it leaves out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from budgets.models import Measurement, RangeComponent, Series
from budgets.models.parts import stated
from budgets.qc.series.contents import LotRows, by_lot, contents_of
from labmu.decimals import as_typed, shift_point
from labmu.metrology.top_down.bounds import sample_level
from labmu.metrology.top_down.kinds.recovery import spike_recovery
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.refusal import Refusal

CENSORED = "Below or above a limit, so there is no value to count."
UNDATED = "It has no date, and the budget counts only results within a date window."


@dataclass
class Selection:
    """`counted` are rows with the fields of a measurement; whole records would be slow for a long series."""

    counted: list[Any] = field(default_factory=list)
    left_out: list[dict[str, Any]] = field(default_factory=list)

    def traced(self) -> dict[str, Any]:
        return traced([context_of([row]) for row in self.counted], self.left_out)


def traced(context: list[dict[str, Any]], left_out: list[dict[str, Any]]) -> dict[str, Any]:
    return stated(context=context if any(context) else None, left_out=left_out)


def select(component: RangeComponent, series: Series) -> Selection:
    selection = component.selections[series.pk] = select_rows(component, contents_of(series).results)
    return selection


def select_rows(component: RangeComponent, rows: Iterable[Any]) -> Selection:
    selection = Selection()
    for row in rows:
        if not component.window_admits(row.date):
            continue
        if reason := why_left_out(
            component, row.exclusion_reason or (CENSORED if row.censored else ""), row.date
        ):
            text = row.censored or as_typed(row.value or 0.0)
            is_excluded = component.count_censored and row.censored and reason != CENSORED
            cause = {"for_cause": True} if is_excluded else {}
            selection.left_out.append({"text": text, "reason": reason, **cause, **context_of([row])})
        else:
            selection.counted.append(row)
    return selection


def counted_lots(
    component: RangeComponent, all_series: Sequence[Series]
) -> list[tuple[Series, LotRows, Selection]]:
    """Each lot of each series, with the results that the component takes from it. Some may have none."""
    found = []
    for series in all_series:
        contents = contents_of(series)
        for lot in by_lot(contents.results, contents.lots):
            found.append((series, lot, select_rows(component, lot.rows)))
    return found


def why_left_out(component: RangeComponent, own_reason: str, date: object) -> str:
    return own_reason or (UNDATED if date is None and (component.start or component.end) else "")


def recoveries(series: Series, rows: Iterable[Any]) -> list[float]:
    """As fractions, however the series holds them."""
    if series.kind == Series.Kind.SPIKE:
        return [spike_recovery(row.value, row.added, row.unspiked) for row in rows]
    return [shift_point(row.value, -2) for row in rows]


def grouped(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    groups, context, left_out = [], [], []
    of_counts = component.range.budget.is_of_counts
    for series in all_series:
        selection = select(component, series)
        for rows in _samples_in_range(component, selection):
            groups.append([row.value for row in rows])
            analysts = [row.analyst for row in rows]
            context.append(context_of(rows) | ({"analysts": analysts} if of_counts and any(analysts) else {}))
        left_out += selection.left_out
    return {"groups": some(groups, component)} | traced(context, left_out)


def _samples_in_range(component: RangeComponent, selection: Selection) -> list[list[Any]]:
    return [
        rows
        for rows in samples_of(selection.counted)
        if component.level_admits(sample_level([row.value for row in rows]))
    ]


def result_at(
    component: RangeComponent, all_series: Sequence[Series], position: int, of_groups: bool
) -> Measurement:
    """The measurement behind a value of the document, or the first of a group. It is not read again."""
    found = []
    for series in all_series:
        selection = component.selections.get(series.pk) or select(component, series)
        rows = (
            [group[0] for group in _samples_in_range(component, selection)]
            if of_groups
            else selection.counted
        )
        found += [(series, row) for row in rows]
    series, row = found[position]
    return Measurement(series=series, **row._asdict())


def samples_of(rows: Iterable[Any]) -> list[list[Any]]:
    samples = defaultdict(list)
    for row in rows:
        samples[row.group].append(row)
    return list(samples.values())


def some(data: list[Any], component: RangeComponent) -> list[Any]:
    if not data:
        narrowed = component.start or component.end or component.only_in_range
        remedy = "Widen its date window or its range, or add results." if narrowed else "Add its results."
        raise Refusal("series", f"“{component}” has no results that count. {remedy}")
    return data


def context_of(rows: Sequence[Any]) -> dict[str, Any]:
    """Of one result, or of a group: its first date, and all who and what took part."""
    first = rows[0]
    if len(rows) == 1:  # the usual case, and that of most of a large method's time
        about = {name: text for name in CONTEXT_FIELDS if (text := getattr(first, name))}
        about |= {"label": first.group} if first.group else {}
        return about | {"date": first.date.isoformat()} if first.date else about
    names = {name: ", ".join(sorted({getattr(row, name) for row in rows} - {""})) for name in CONTEXT_FIELDS}
    return stated(label=first.group, date=first.date and first.date.isoformat(), **names)


def result_in_lot(component: RangeComponent, lot: int, position: int) -> Measurement:
    """The measurement behind a value of one of the document's lots."""
    lots = counted_lots(component, component.all_series())
    series, _, selection = [each for each in lots if each[2].counted or each[1].summary][lot]
    return Measurement(series=series, **selection.counted[position]._asdict())
