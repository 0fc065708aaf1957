"""The data of a top-down component, read from its series in the shape that its kind asks for."""

from collections.abc import Sequence
from typing import Any

from budgets.approaches.top_down.kinds import COMPONENT_KINDS, USES
from budgets.approaches.top_down.selection import (
    counted_lots,
    grouped,
    recoveries,
    select,
    some,
    traced,
    why_left_out,
)
from budgets.models import RangeComponent, Series
from budgets.models.parts import stated
from budgets.qc.series.contents import LotRows, contents_of
from labmu.decimals import as_typed
from labmu.refusal import Refusal

SPIKES = (Series.Kind.SPIKE, Series.Kind.RECOVERY)


def _values(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    """Several series are pooled as lots are. So is a series that holds only a summary."""
    lots, left_out = [], []
    found = counted_lots(component, all_series)
    for series, lot, selection in found:
        rows, name = selection.counted, lot_name(series, lot, several=len(all_series) > 1)
        values = recoveries(series, rows) if series.kind in SPIKES else [row.value for row in rows]
        summary = lot.summary or (summary_of(series) if not lot.name and not lot.rows else {})
        if rows or summary:
            data = {"values": values} | selection.traced() if rows else summary
            lots.append(stated(name=name, target=lot.target) | data)
        left_out += [] if rows else selection.left_out
    some(lots, component)
    # A recovery has no unit, so only its relative scatter means anything.
    basis = {"basis": "relative"} if all_series[0].kind in SPIKES else {}
    if len(found) == 1 and lots[0].keys() <= {"values", "context", "left_out"}:
        return lots[0] | basis
    return stated(lots=lots, left_out=left_out) | basis


def lot_name(series: Series, lot: LotRows, several: bool) -> str:
    return ", ".join(filter(None, ((series.sample_type or series.name) if several else "", lot.name)))


def summary_of(series: Series) -> dict[str, Any]:
    return stated(mean=series.summary_mean, s=series.summary_s, n=series.summary_n)


def _materials(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    return stated(materials=[_material(component, series) for series in all_series])


def _material(component: RangeComponent, series: Series) -> dict[str, Any]:
    if series.certified_value is None:
        raise Refusal("series", f"“{series}” has no certified value yet. Enter its certificate.")
    certificate, selection = series.certified_value.as_part(), select(component, series)
    if series.is_summary:
        return certificate | summary_of(series)
    values = [row.value for row in some(selection.counted, component)]
    return certificate | {"values": values} | selection.traced()


def _proficiency(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    results, left_out = [], []
    for series in all_series:
        for row in contents_of(series).pt_results:
            wanted = component.all_participants or not row.participant
            if not (wanted and component.window_admits(row.date) and component.level_admits(row.assigned)):
                continue
            part = row.as_part()
            if reason := why_left_out(component, row.exclusion_reason, row.date):
                text = f"{as_typed(row.result)} for {as_typed(row.assigned)}"
                label = " ".join(filter(None, (part.get("round"), row.sample)))
                left_out.append(stated(text=text, reason=reason, label=label, date=part.get("date")))
            else:
                results.append(part)
    return {"results": some(results, component)} | traced([], left_out)


def _recovery(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    found, context, left_out = [], [], []
    for series in all_series:
        selection = select(component, series)
        found += recoveries(series, selection.counted)
        context += selection.traced().get("context", [{}] * len(selection.counted))
        left_out += selection.left_out
    return {"recoveries": some(found, component)} | traced(context, left_out)


def _stated(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    if not component.has_size:
        raise Refusal("size", f"“{component}” has no size yet. Enter it.")
    return component.size_part()


_READERS = {
    "values": _values,
    "groups": grouped,
    "materials": _materials,
    "results": _proficiency,
    "recoveries": _recovery,
    "size": _stated,
}


def data_of(component: RangeComponent, all_series: Sequence[Series]) -> dict[str, Any]:
    """The component's options and data, under the keys that they have in a document."""
    kind = COMPONENT_KINDS[component.kind]
    for field, words in kind.REQUIRED.items():
        if getattr(component, field) is None:
            raise Refusal(field, f"“{component}” needs {words}")
    options = stated(**{key: getattr(component, field) for field, key in kind.OPTIONS.items()})
    return options | _READERS[kind.USES.data](component, all_series)


def check_series(component: RangeComponent, all_series: Sequence[Series]) -> None:
    uses = USES[component.kind]
    for series in all_series:
        if series.kind not in uses.series:
            held = series.get_kind_display().lower()
            raise Refusal(
                "series", f"“{component}” cannot use “{series}”, which holds {held}. Choose another."
            )
    if uses.data == "values" and len({series.kind in SPIKES for series in all_series}) > 1:
        raise Refusal("series", "Spikes and control samples cannot be pooled. Choose series of one kind.")
