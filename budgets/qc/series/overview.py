"""The head of a series' page: its figures and its chart, by kind. Rows are read as tuples, for speed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from budgets.models import Series
from budgets.qc.series.contents import LotRows, by_lot, contents_of, counted_values
from budgets.qc.summary import Summary, finite, per_cent_of, printed, summary, summary_of
from budgets.rendering import figures
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.charts.quality_control import (
    ControlPoint,
    PTPoint,
    ReplicateGroup,
    control_chart,
    difference_chart,
    pt_bias_chart,
)
from labmu.metrology.schema import LARGEST
from labmu.metrology.top_down.control_charts import outliers
from labmu.metrology.top_down.estimate import Estimate
from labmu.metrology.top_down.groups import GroupFigures
from labmu.metrology.top_down.kinds.recovery import spike_recovery
from labmu.metrology.top_down.kinds.replicates import Replicates
from labmu.metrology.top_down.scores import pt_bias
from labmu.refusal import Refusal


@dataclass
class Overview:
    figures: list[tuple[str, str]] = field(default_factory=list)
    chart: Chart | None = None
    notes: list[str] = field(default_factory=list)
    excluded: int = 0
    outliers: set[int] = field(default_factory=set)  # ids of results
    lots: list[tuple[LotRows, Summary]] = field(default_factory=list)


def overview_of(series: Series, relative: bool) -> Overview:
    """`relative` is the basis of a difference chart or a PT bias chart."""
    try:
        if series.kind == Series.Kind.PROFICIENCY:
            overview = _proficiency(series, relative)
        elif series.kind == Series.Kind.REPLICATES:
            overview = _replicates(series, relative)
        elif series.kind in (Series.Kind.SPIKE, Series.Kind.RECOVERY):
            overview = _recoveries(series)
        else:
            overview = _control(series)
    except Refusal as refusal:
        overview = Overview(notes=[problem.message for problem in refusal.problems])
    overview.excluded = series.results.exclude(exclusion_reason="").count()
    censored = series.measurements.filter(exclusion_reason="", value=None).count()
    left_out = [("Excluded", overview.excluded), ("Censored", censored)]
    overview.figures += [(label, figures.count(count)) for label, count in left_out if count]
    return overview


def _measured(series: Series, *fields: str) -> Any:
    return series.measurements.exclude(value=None).values_list("value", "date", "exclusion_reason", *fields)


def _check_size(numbers: Iterable[float]) -> None:
    if max(map(abs, numbers), default=0) > LARGEST:
        raise Refusal("", "A result is too large to calculate with. Check the results for a typing error.")


def _spread(summed: Summary, mean: str) -> list[tuple[str, str]]:
    return [("Counted", figures.count(summed.n)), (mean, summed.mean), ("s", summed.s), ("RSD", summed.rsd)]


def _charted(
    by_id: dict[int, ControlPoint], unit: str, reference: float | None, mean: str, drawn: bool = True
) -> Overview:
    points, counted = list(by_id.values()), [pk for pk, point in by_id.items() if not point.excluded]
    _check_size(point.value for point in points)
    values = [by_id[pk].value for pk in counted]
    summed = summary(values, unit, reference)
    overview = Overview(_spread(summed, mean) + _bias(summed, reference))
    overview.outliers = {counted[position] for position in outliers(values)}
    if points and drawn:
        overview.chart = control_chart(points, unit, reference)
        overview.notes.append(
            "Warning limits lie 2 s, and action limits 3 s, from the mean of what is counted."
        )
    return overview


def _bias(summed: Summary, reference: float | None) -> list[tuple[str, str]]:
    if reference is None:
        return []
    same = summed.bias == summed.relative_bias  # as for recoveries
    return [("Bias", summed.bias), *([] if same else [("Relative bias", summed.relative_bias)])]


def _control(series: Series) -> Overview:
    certified = series.certified_value.value if series.certified_value else None
    if series.is_summary:
        summed = summary_of(series)
        note = "These figures were entered as a summary, so there is no chart."
        return Overview(_spread(summed, "Mean") + _bias(summed, certified), notes=[note])
    contents = contents_of(series)
    lots = by_lot(contents.results, contents.lots)
    points = [
        {
            r.id: ControlPoint(r.value, r.date, bool(r.exclusion_reason), lot.name)
            for r in lot.rows
            if r.value is not None
        }
        for lot in lots
    ]
    drawn = series.kind != Series.Kind.CONTROL  # a control has a chart of its own, with its limits and rules
    overviews = [_charted(each, series.results_unit, certified, "Mean", drawn) for each in points]
    overview = overviews[-1]
    if lots[-1].name:
        overview.figures.insert(0, ("Current lot", lots[-1].name))
        overview.lots = [(lot, _summary_of_lot(lot, series.results_unit)) for lot in lots]
        overview.outliers = {pk for each in overviews for pk in each.outliers}
    return overview


def _summary_of_lot(lot: LotRows, unit: str) -> Summary:
    if not lot.rows and (given := lot.summary):
        return printed(given["n"], given["mean"], given["s"], unit, lot.target)
    return summary(counted_values(lot.rows), unit, lot.target)


def _recoveries(series: Series) -> Overview:
    spiked = series.kind == Series.Kind.SPIKE
    points = {
        pk: ControlPoint(
            100 * spike_recovery(value, added, unspiked) if spiked else value, date, bool(reason)
        )
        for value, date, reason, added, unspiked, pk in _measured(series, "added", "unspiked", "pk")
    }
    return _charted(points, "%", 100, "Mean recovery")


def _replicates(series: Series, relative: bool) -> Overview:
    rows = list(_measured(series, "group", "pk"))
    _check_size(row[0] for row in rows)
    samples = defaultdict(list)
    for row in rows:
        samples[row[3]].append(row)
    groups = []
    for members in samples.values():
        counted, date = [value for value, _, reason, *_ in members if not reason], members[0][1]
        groups.append(ReplicateGroup(counted, date))
        if len(counted) < len(members):  # the difference as it was before the exclusion
            groups.append(ReplicateGroup([row[0] for row in members], date, excluded=True))
    usable = [list(group.values) for group in groups if len(group.values) > 1 and not group.excluded]
    unit, estimates = series.results_unit, {basis: _pooled(usable, relative=basis) for basis in (False, True)}
    s, rsd = (finite(estimate.u) if estimate else None for estimate in estimates.values())
    overview = Overview(
        [
            ("Samples counted", figures.count(len(usable))),
            ("Pooled s", figures.with_unit(figures.significant(s), unit)),
            ("Pooled RSD", per_cent_of(rsd, 1)),
        ]
    )
    estimate = estimates[relative]
    if estimate and (position := GroupFigures.of(estimate).outlying_group) is not None:
        counting = ([pk for _, _, reason, _, pk in members if not reason] for members in samples.values())
        overview.outliers = set([ids for ids in counting if len(ids) > 1][position])
    if any(len(group.values) > 1 for group in groups):
        overview.chart = difference_chart(groups, unit, relative)
    if singles := len(samples) - len(usable):
        overview.notes.append(f"Samples with fewer than two results that count show no scatter: {singles}.")
    return overview


def _pooled(groups: list[list[float]], relative: bool) -> Estimate | None:
    """As a budget would have it. None without replicates, and relative to a mean of zero."""
    if not groups:
        return None
    try:
        return Replicates(kind="replicates", groups=groups).estimate(relative, corrected=False)
    except Refusal:
        return None


def _proficiency(series: Series, relative: bool) -> Overview:
    """Of the laboratory's own results, unless there are only others'."""
    own = series.pt_results.filter(participant="")
    results = own if own.exists() else series.pt_results.all()
    rows = results.values_list("result", "assigned", "round__date", "exclusion_reason")
    points = [PTPoint(result, assigned, date, bool(reason)) for result, assigned, date, reason in rows]
    counted = [point for point in points if not point.excluded]
    _check_size(x for p in points for x in (p.result, p.assigned, p.result / (p.assigned or 1)))
    differences = [pt_bias(p.result, p.assigned, relative=False) for p in counted]
    per_cents = [100 * pt_bias(p.result, p.assigned, relative=True) for p in counted if p.assigned]
    rounds = results.filter(exclusion_reason="").exclude(round=None).order_by().values("round").distinct()
    overview = Overview(
        [
            ("Counted", figures.count(len(differences))),
            ("Rounds", figures.count(rounds.count())),
            ("Mean bias", summary(differences, series.results_unit).mean),
            (
                "Mean relative bias",
                summary(per_cents if len(per_cents) == len(differences) else [], "%").mean,
            ),
        ]
    )
    if points:
        overview.chart = pt_bias_chart(points, series.results_unit, relative)
    if len(points) < series.pt_results.count():
        overview.notes.append("The figures and the chart are of your own results; the table has others’ too.")
    return overview
