"""Signs that rows which can be imported are not the ones that were meant, or lack something."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from budgets.models import Series
from budgets.qc.imports.plan import SeriesPlan
from budgets.qc.imports.proficiency import stored_pt_rows
from budgets.qc.mix_ups import far_from_certified, far_from_stored
from budgets.qc.series.contents import contents_of, is_held
from budgets.rendering.figures import counted
from labmu.metrology.top_down import assigned_uncertainty
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS

REPEATED = "sample stored already"


def warnings_about(plan: SeriesPlan) -> dict[str, str]:
    """By a short label, under which a preview gathers those of many series."""
    if not plan.rows:
        return {}
    by_kind = {
        Series.Kind.CONTROL: [("another level", _another_level), ("no lot", _no_lot)],
        Series.Kind.REPLICATES: [("no second result", _no_partner), ("ID used before", _joins_a_full_group)],
        Series.Kind.PROFICIENCY: [
            ("no uncertainty", _no_assigned_uncertainty),
            (REPEATED, _repeats_a_pt_sample),
        ],
    }
    checks = [("other rows than last time", _another_origin), *by_kind.get(Series.Kind(plan.series.kind), ())]
    return {label: text for label, check in checks if (text := " ".join(check(plan)))}


def beside_stored(plans: list[SeriesPlan], stored: list[Series]) -> Iterator[str]:
    """An analyte's next export, read another way, starts series that its budget would never see."""
    filled = {plan.series.pk for plan in plans}
    passed_over = {each.method_id: each for each in stored if each.pk not in filled}
    passed_over.pop(None, None)
    if new := [
        p.series for p in plans if p.is_new and p.origin.analyte and p.series.method_id in passed_over
    ]:
        yield (
            f"No budget will use the {len(new):,} new series, such as “{new[0]}”, and the same analyte has "
            f"“{passed_over[new[0].method_id]}” already. To add to that, choose it under “Into”. For many "
            "analytes, choose “Add an export” on their table, which a method’s page links to."
        )


def _another_origin(plan: SeriesPlan) -> Iterator[str]:
    if plan.is_new or not any(plan.origin) or not (last := plan.series.imports.first()):
        return
    for before, now in ((last.analyte, plan.origin.analyte), (last.control, plan.origin.control)):
        if before and now and before.casefold() != now.casefold():
            yield f"These rows are of “{now}”. The series was last filled from “{before}”."


def _another_level(plan: SeriesPlan) -> Iterator[str]:
    series, values = plan.series, [row.value for row in plan.rows if row.value is not None]
    stored = [] if plan.is_new else _stored_values(series)
    if warning := far_from_stored(values, stored, series.results_unit):
        yield f"{warning} Check that they are results on the same material."
    elif series.certified_value and (
        warning := far_from_certified(values, series.certified_value.value, series.results_unit)
    ):
        yield f"{warning} Check that they are results on this material."


def _no_lot(plan: SeriesPlan) -> Iterator[str]:
    stored = contents_of(plan.series).results[-1:] if is_held(plan.series) else []
    place = list(CONTEXT_FIELDS).index("control_lot")
    lots = [row.control_lot for row in stored] + [row.texts[place] for row in plan.rows]
    if named := [lot for lot, following in pairwise(lots) if lot and not following]:
        yield (
            f"Some results name no control lot, although the one before them is of lot “{named[0]}”. "
            "They would count as a lot of their own. Fill in their lot."
        )


def _repeats_a_pt_sample(plan: SeriesPlan) -> Iterator[str]:
    """A provider's corrected sheet has the same round and sample, with another figure."""
    stored = {row.context: row for row in ([] if plan.is_new else stored_pt_rows(plan.series)) if row.round}
    sent = {(row.context, row.figures) for row in plan.part.rows}
    for row in plan.rows:
        old = stored.get(row.context)
        if old and (old.context, old.figures) not in sent and (row.sample or {*row.figures} & {*old.figures}):
            yield (
                f"Round “{row.round}” has the result {old.result:g} against {old.assigned:g} "
                "already, and this "
                f"table has {row.result:g} against {row.assigned:g}. Both would count. "
                "If it is a correction, "
                "correct the stored result first."
            )
            return


def _no_partner(plan: SeriesPlan) -> Iterator[str]:
    sizes = Counter(row.group for row in plan.rows)
    singles = {label for label, size in sizes.items() if size == 1}
    if singles and not plan.is_new:
        singles.difference_update(_stored_groups(plan.series))
    if singles:
        yield (
            f"No second result was found for {counted(len(singles), 'sample')}, such as “{min(singles)}”. "
            "One result shows no scatter. If these rows are not duplicates, "
            "choose other rows or another kind."
        )


def _joins_a_full_group(plan: SeriesPlan) -> Iterator[str]:
    stored = Counter(() if plan.is_new else _stored_groups(plan.series))
    sizes = Counter(row.group for row in plan.rows)
    if again := [label for label, size in sizes.items() if size > 1 and stored[label] > 1]:
        yield (
            f"The series has replicates of “{again[0]}” already, and the new ones would join them. "
            "If they are of another sample, import a column of dates and group the results by date."
        )


def _no_assigned_uncertainty(plan: SeriesPlan) -> Iterator[str]:
    lacking = sum(
        row.u_assigned is None and assigned_uncertainty(row.s_R, row.participants, row.robust) is None
        for row in plan.rows
    )
    if lacking:
        yield (
            f"The assigned value has no uncertainty in {counted(lacking, 'row')}, so a budget would give "
            "too small a U. Import that uncertainty, or the standard deviation between the participants with "
            "their number."
        )


def _stored_values(series: Series) -> list[float]:
    return contents_of(series).values() if is_held(series) else series.stored_values()


def _stored_groups(series: Series) -> Iterable[str]:
    if is_held(series):
        return [row.group for row in contents_of(series).results]
    return series.measurements.values_list("group", flat=True)
