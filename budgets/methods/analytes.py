"""The analytes of a method, with their records in memory. Any number of them takes the same few queries."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet

from budgets.approaches.documents import document_with, draft_document
from budgets.approaches.top_down.document import Part, Tree, keys_of
from budgets.models import (
    Approach,
    Budget,
    Cover,
    DataSet,
    Method,
    Plan,
    PlanRow,
    Range,
    RangeComponent,
    Revision,
    Series,
    Source,
    State,
)
from budgets.models.parts import stated
from budgets.qc.imports.plan import Origin
from budgets.qc.series import contents
from labmu.metrology import BudgetDocument, BudgetResult, TopDownDocument, TopDownResult


@dataclass
class Draft:
    """A top-down budget with its ranges and components. It may be a proposal that is not stored."""

    budget: Budget
    tree: Tree = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)

    @property
    def series(self) -> list[Series]:
        return [series for _, parts in self.tree for part in parts for series in part.series]

    def document(self, of_method: Sequence[Series]) -> BudgetDocument:
        if self.budget.is_of_counts:  # its empty ranges need more than the tree
            return draft_document(self.budget)
        sources = [stated(name=source.name, branch=source.branch) for source in self.sources]
        return document_with(
            self.budget, keys_of(self.budget, self.tree, of_method) | stated(sources=sources)
        )


@dataclass
class Analyte:
    """One analyte in one matrix. `drafts` are its top-down budgets, the one that a plan maintains first."""

    method: Method
    row: PlanRow | None = None
    series: list[Series] = field(default_factory=list)
    drafts: list[Draft] = field(default_factory=list)

    @property
    def draft(self) -> Draft | None:
        return self.drafts[0] if self.drafts else None

    @property
    def records(self) -> list[models.Model]:
        """All whose change would outdate what was read."""
        series = [*self.series, *(each for draft in self.drafts for each in draft.series)]
        materials = [each.certified_value.material for each in series if each.certified_value]
        return [self.method, *series, *materials, *(draft.budget for draft in self.drafts)]

    def series_called(self, name: str, kind: str) -> Series | None:
        """By the plan's name for it; or else by the name that an import, or a person, gave it."""
        fitting, method = [series for series in self.series if series.kind == kind], self.method
        names = [str(Origin(method.analyte, name, code)).casefold() for code in (method.code, "")]
        marked = [series for series in fitting if series.sample_type.casefold() == name.casefold()]
        named = [s for s in fitting if not s.sample_type and s.name.casefold() in (*names, name.casefold())]
        return next(iter(marked + named), None)


def plan_of(method: Method) -> Plan | None:
    own = Plan.objects.filter(rows__method=method).first()
    return own or Plan.objects.filter(name=method.name, code=method.code, matrix=method.matrix).first()


def analytes_of(method: Method) -> QuerySet[Method]:
    """Those that share its name, LIMS code and matrix, and all others of its plan."""
    alike = Q(name=method.name, code=method.code, matrix=method.matrix)
    planned = PlanRow.objects.filter(plan__rows__method=method).values("method")
    return Method.objects.filter(alike | Q(pk__in=planned)).order_by("name", "analyte", "matrix", "id")


def budgets_of(methods: Iterable[Method]) -> QuerySet[Budget]:
    """One that a plan maintains comes first, and then one that has been approved."""
    planned = Exists(PlanRow.objects.filter(budget=OuterRef("pk")))
    approved = Exists(Revision.objects.filter(budget=OuterRef("pk"), state=State.APPROVED))
    ids = [method.pk for method in methods]
    return Budget.objects.filter(method__in=ids).order_by(planned.desc(), approved.desc(), "id")


def is_top_down(budget: Budget) -> bool:
    return budget.approach == Approach.TOP_DOWN


def as_top_down(
    document: BudgetDocument, result: BudgetResult
) -> tuple[TopDownDocument, TopDownResult] | None:
    if isinstance(document, TopDownDocument) and isinstance(result, TopDownResult):
        return document, result
    return None


def new_budget(method: Method, title: str) -> Budget:
    return Budget(title=title[:300], method=method, approach=Approach.TOP_DOWN, unit=method.unit)


def load(methods: Iterable[Method]) -> list[Analyte]:
    """With all results, in the order of `methods`."""
    analytes: dict[int | None, Analyte] = {method.pk: Analyte(method) for method in methods}
    for row in PlanRow.objects.filter(method__in=analytes):
        row.method, analytes[row.method_id].row = analytes[row.method_id].method, row
    drafts = {}
    for budget in filter(is_top_down, budgets_of(each.method for each in analytes.values())):
        owner = analytes[budget.method_id]
        budget.method, drafts[budget.pk] = owner.method, Draft(budget)
        owner.drafts.append(drafts[budget.pk])
    links = DataSet.objects.filter(component__range__budget__in=drafts)
    wanted = Series.objects.filter(Q(method__in=analytes) | Q(pk__in=links.values("series")))
    series = {each.pk: each for each in wanted.select_related("certified_value__material").order_by("id")}
    for each in series.values():
        if each.method_id in analytes:
            each.method = analytes[each.method_id].method
            analytes[each.method_id].series.append(each)
    contents.load(list(series.values()))
    used = defaultdict(list)
    for component, pk in links.values_list("component", "series"):
        used[component].append(series[pk])
    _fill_trees(drafts, used)
    return list(analytes.values())


def _fill_trees(drafts: dict[int, Draft], used: dict[int, list[Series]]) -> None:
    sources, covered = {}, defaultdict(list)
    for source in Source.objects.filter(budget__in=drafts):
        sources[source.pk] = source
        drafts[source.budget_id].sources.append(source)
    for component_pk, pk in Cover.objects.filter(source__in=sources).values_list("component", "source"):
        covered[component_pk].append(sources[pk])
    ranges: dict[int, Any] = {}
    for range_ in Range.objects.filter(budget__in=drafts):
        range_.budget, ranges[range_.pk] = drafts[range_.budget_id].budget, (range_, [])
        drafts[range_.budget_id].tree.append(ranges[range_.pk])
    for component in RangeComponent.objects.filter(range__budget__in=drafts):
        component.range, parts = ranges[component.range_id]
        parts.append(Part(component, used[component.pk], covered[component.pk]))
    for draft in drafts.values():
        put_in_order(draft.tree)


def put_in_order(tree: Tree) -> None:
    """From the lowest range up. Each learns whether it is the last, which it would else ask the database."""
    tree.sort(key=lambda each: (each[0].lower is not None, each[0].lower))
    starts = [range_.lower for range_, _ in tree if range_.lower is not None]
    for range_, _ in tree:
        range_.is_last = range_.upper is None or not any(start >= range_.upper for start in starts)
