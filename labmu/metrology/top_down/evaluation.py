"""Calculating the result of a top-down budget from its document."""

from dataclasses import replace

from labmu.metrology.top_down.budget import range_budget
from labmu.metrology.top_down.curve import fit_curve
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.findings import Evaluated, findings_of
from labmu.metrology.top_down.fitness import judged
from labmu.metrology.top_down.result import TopDownResult
from labmu.metrology.top_down.selection import source_row
from labmu.refusal import within


def evaluate_top_down(document: TopDownDocument) -> TopDownResult:
    budgets = []
    for i, part in enumerate(document.ranges):
        with within(f"ranges.{i}"):
            budgets.append(range_budget(document, part))
    curve = fit_curve([budget.result for budget in budgets]) if document.smooth else None
    budgets = [replace(budget, result=judged(budget.result, document.target, curve)) for budget in budgets]
    ranges = [budget.result for budget in budgets]
    sources = [
        source_row(source, i, budget.part, budget.lines)
        for i, budget in enumerate(budgets)
        for source in document.sources
    ]
    findings = findings_of(Evaluated(document, budgets, sources, curve))
    return TopDownResult(
        discipline=document.discipline,
        organisms=document.organisms_in_a_result,
        empty_ranges=[(part.start, part.to) for part in document.empty_ranges],
        unit=document.unit,
        ranges=ranges,
        sources=sources,
        curve=curve,
        default_U=document.default_U,
        findings=findings,
    )
