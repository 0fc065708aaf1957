"""What the page of a top-down budget shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import prefetch_related_objects

from budgets.approaches.top_down.document import in_document, ranges_with_data
from budgets.approaches.top_down.fixes import with_fixes
from budgets.approaches.top_down.forms import SampleForm
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.report.charts import cause_and_effect_chart, shares_chart
from budgets.approaches.top_down.report.counts_and_toxicity import discipline_sections, warning_chart
from budgets.approaches.top_down.report.level_chart import u_against_level_chart
from budgets.approaches.top_down.report.ranges import ComponentView, RangeView
from budgets.approaches.top_down.report.sizes import Sizes
from budgets.approaches.top_down.report.texts import present_top_down
from budgets.models import Budget, Certificate, Range, RangeComponent
from budgets.rendering.charts.canvas import Chart
from labmu.metrology import TopDownDocument, TopDownResult
from labmu.metrology.findings import listed
from labmu.metrology.top_down.budget import U_by_choice
from labmu.metrology.top_down.document import Range as RangeDocument
from labmu.metrology.top_down.selection import measuring_one_bias
from labmu.refusal import Problem


@dataclass
class ComponentRow:
    component: RangeComponent
    problems: list[str]
    view: ComponentView | None = None

    @property
    def panel(self) -> str:
        return f"component-{self.component.pk}"

    @property
    def series_kind(self) -> str:
        """Of a new series for it. Empty where it takes a figure, not results."""
        return next(iter(USES[self.component.kind].series), "")


@dataclass
class BiasTwice:
    """The components that measure one bias, and the `key`, `label` and `U` of each way to count them."""

    names: str
    ways: list[dict[str, str]]


@dataclass
class RangeRow:
    range: Range
    components: list[ComponentRow]
    problems: list[str]
    view: RangeView | None = None
    chart: Chart | None = None
    twice: BiasTwice | None = None

    @property
    def panel(self) -> str:
        return f"range-{self.range.pk}"

    @property
    def adding_panel(self) -> str:
        return f"new-component-{self.range.pk}"


def context(
    budget: Budget,
    document: TopDownDocument | None,
    result: TopDownResult | None,
    problems: Sequence[Problem],
) -> dict[str, Any]:
    every = ranges_with_data(budget)
    paths = {range_: f"ranges.{i}" for i, range_ in enumerate(in_document(budget, every))}
    rows = [_range_row(range_, paths.get(range_, "empty_ranges"), problems) for range_ in every]
    parts = {"ranges": rows, "without_file": _materials_without_file(every)}
    if not (document and result):
        return parts
    view = present_top_down(document, result)
    stated = [row for row in rows if row.range in paths]
    for row, given, shown, figures in zip(stated, document.ranges, view.ranges, result.ranges, strict=True):
        row.view, row.chart = shown, shares_chart(figures)
        row.twice = _bias_twice(document, given, shown)
        for component, component_view in zip(row.components, shown.components, strict=True):
            component.view = component_view
    prefetch_related_objects(list(paths), "components__data_sets__series")  # for any number of findings
    return parts | {
        "view": view,
        "findings": [with_fixes(finding, budget, list(paths)) for finding in result.findings],
        "sections": discipline_sections(document, result),
        "sample_form": SampleForm(None, result) if result.discipline or result.organisms else None,
        "warning_charts": [chart for c in document.components if (chart := warning_chart(document, c))],
        "level_chart": None if result.organisms else u_against_level_chart(document, result),
        "diagram": cause_and_effect_chart(document, result),
    }


def _bias_twice(document: TopDownDocument, part: RangeDocument, view: RangeView) -> BiasTwice | None:
    if not (positions := measuring_one_bias(part)):
        return None
    sizes, U = Sizes.of(document.unit, part.basis), U_by_choice(document, part)
    ways = [{"key": key, "label": Range.CountedTwice(key).label, "U": sizes.brief(U[key])} for key in U]
    return BiasTwice(listed([f"“{view.components[i].name}”" for i in positions]), ways)


def _materials_without_file(ranges: Sequence[Range]) -> set[int]:
    """A document holds no files, so no finding can tell of this."""
    series = [s for range_ in ranges for c in range_.components.all() for s in c.all_series()]
    used = {s.certified_value.material_id for s in series if s.certified_value}
    return used - set(Certificate.objects.filter(material__in=used).values_list("material", flat=True))


def _range_row(range_: Range, path: str, problems: Sequence[Problem]) -> RangeRow:
    def said_of(part: str) -> list[str]:
        return [problem.message for problem in problems if f"{problem.field}.".startswith(f"{part}.")]

    components = enumerate(range_.components.all())
    rows = [ComponentRow(c, said_of(f"{path}.components.{j}")) for j, c in components]
    shown = {message for row in rows for message in row.problems}
    return RangeRow(range_, rows, [message for message in said_of(path) if message not in shown])
