"""The records of a top-down document."""

from budgets.approaches.top_down.kinds import COMPONENT_KINDS
from budgets.changes.ranges import copy_components, save_component
from budgets.documents.model_import import size_fields
from budgets.documents.series_import import SeriesMaker
from budgets.models import Budget, Range, RangeComponent, Source
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import TopDownDocument
from labmu.metrology.sizes import Size
from labmu.metrology.topdown.bounds import holds, sample_level
from labmu.metrology.topdown.kinds import AnyComponent
from labmu.metrology.topdown.kinds.replicates import Repeated
from labmu.refusal import within


def import_top_down(document: TopDownDocument, budget: Budget, by: Actor) -> None:
    budget.unit, budget.smooth = document.unit, document.smooth
    budget.dof_from_precision = document.coverage.dof_from == "precision"
    budget.discipline, budget.count_design = document.discipline or "", document.count_design or ""
    budget.organisms = document.organisms
    if target := document.target:
        budget.target, budget.target_basis = target.U, target.basis
    if correction := document.bias_correction:
        budget.bias_corrected, budget.bias_reason = correction.corrected, correction.reason
    trail.save(budget, by)
    with within("sources"):
        sources = {
            s.name: trail.save(Source(budget=budget, name=s.name, branch=s.branch), by)
            for s in document.sources
        }
    maker = SeriesMaker(budget, by)
    waiting = [trail.save(Range(budget=budget, lower=e.start, upper=e.to), by) for e in document.empty_ranges]
    is_sorted = _is_sorted(document)
    for i, part in enumerate(document.ranges):
        options = part.model_dump(include={"basis", "level", "drop_below_third", "counted_twice"})
        range_ = trail.save(Range(budget=budget, lower=part.start, upper=part.to, **options), by)
        for j, given in enumerate(part.components):
            with within(f"ranges.{i}.components.{j}"):
                component = _component(given, range_)
                component.only_in_range = is_sorted and isinstance(given, Repeated)
                series = maker.series_of(given.model_dump(exclude_none=True), component)
                save_component(component, by, series=series, covers=[sources[name] for name in given.covers])
    for empty in waiting if is_sorted else []:
        copy_components(range_, empty, by)


def _is_sorted(document: TopDownDocument) -> bool:
    """Whether every sample is a count within its range, so that later ones can be sorted the same way."""
    starts = {part.start for part in [*document.ranges, *document.empty_ranges]}
    return document.discipline == "colony-counts" and all(
        holds(part.start, part.to, sample_level(group), is_last=part.to not in starts)
        for part in document.ranges
        for component in part.components
        if isinstance(component, Repeated)
        for group in component.groups
    )


def _component(given: AnyComponent, range_: Range) -> RangeComponent:
    options = {field: getattr(given, key) for field, key in COMPONENT_KINDS[given.kind].OPTIONS.items()}
    if options.get("relative_to") == "group":
        options["relative_to"] = RangeComponent.RelativeTo.GROUP
    return RangeComponent(
        range=range_,
        kind=given.kind,
        name=given.name,
        role=given.role or "",
        basis=given.basis or "",
        source=given.source,
        **options,
        **(size_fields(given) if isinstance(given, Size) else {}),
    )
