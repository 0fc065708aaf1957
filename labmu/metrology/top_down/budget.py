"""One range's budget: its lines combined and expanded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from labmu.metrology.coverage import welch_satterthwaite
from labmu.metrology.top_down.comparison import comparison, is_for_comparison
from labmu.metrology.top_down.component import Role
from labmu.metrology.top_down.document import Range, TopDownCoverage, TopDownDocument
from labmu.metrology.top_down.estimate import written
from labmu.metrology.top_down.lines import Line, lines_of
from labmu.metrology.top_down.result import RangeResult, TopDownComponentResult
from labmu.metrology.top_down.selection import select
from labmu.refusal import Refusal


@dataclass(frozen=True)
class RangeBudget:
    part: Range
    lines: list[Line]
    result: RangeResult


def range_budget(document: TopDownDocument, part: Range) -> RangeBudget:
    lines = lines_of(part, document.corrected)
    routine = [line for line in lines if is_for_comparison(line)]
    if len(routine) == len(lines):
        raise Refusal(
            "components", "Every component is only for comparison. Add a component that counts towards U."
        )
    for line in routine:
        line.why_excluded = "It is only for comparison with the control's repeatability."
    select(part, lines)
    for line in routine:
        line.details["comparison"] = comparison(line, lines)

    included, counted = [x for x in lines if x.included], [x for x in lines if x.counts]
    u, dof = _combined(included), _dof(included, counted, document.coverage)
    k = document.coverage.factor(dof)
    if not math.isfinite(k * u):
        raise Refusal("components", "There are too few degrees of freedom for this probability. State k.")
    k_with_dropped = document.coverage.factor(_dof(counted, counted, document.coverage))
    result = RangeResult(
        start=part.start,
        to=part.to,
        basis=part.basis,
        level=part.level,
        u_rw=_of_role(included, "precision"),
        u_bias=_of_role(included, "bias"),
        u_other=_of_role(included, "other"),
        u=u,
        dof=dof,
        k=k,
        probability=document.coverage.interval_probability(),
        U=k * u,
        statement=written(k * u, part.basis),
        U_with_dropped=k_with_dropped * _combined(counted) if counted != included else None,
        components=[_row(line, u) for line in lines],
    )
    return RangeBudget(part, lines, result)


def U_by_choice(document: TopDownDocument, part: Range) -> dict[str, float]:
    """The range's U for each way of treating components that are counted twice."""
    ways = {way: part.model_copy(update={"counted_twice": way}) for way in ("larger", "pool", "keep")}
    return {way: range_budget(document, chosen).result.U for way, chosen in ways.items()}


def _combined(lines: Sequence[Line]) -> float:
    """u_c = √(u_RW² + u_bias² + …) (CALA P19-02, 6.3)."""
    return math.hypot(*(line.contribution for line in lines))


def _of_role(lines: Sequence[Line], role: Role) -> float | None:
    chosen = [line for line in lines if line.role == role]
    return _combined(chosen) if chosen else None


def _dof(included: Sequence[Line], counted: Sequence[Line], coverage: TopDownCoverage) -> float:
    """The effective degrees of freedom, over the included lines, or the precision lines alone (CALA P19-02,
    6.4), even if all were dropped.
    """
    if coverage.dof_from == "precision":
        precision = [line for line in counted if line.role == "precision"]
        if not precision and coverage.k is None:
            raise Refusal(
                "components",
                "k is set to come from the precision components, but this range has none. Add one, or "
                "state k.",
            )
        included = [line for line in precision if line in included] or precision
    return welch_satterthwaite((line.contribution, line.estimate.dof) for line in included)


def _row(line: Line, u: float) -> TopDownComponentResult:
    return TopDownComponentResult(
        name=line.name,
        kind=line.component.kind,
        role=line.role,
        u=line.u,
        dof=line.estimate.dof,
        basis=line.basis,
        own_u=line.estimate.u,
        included=line.included,
        why_excluded=line.why_excluded,
        negligible=line.negligible,
        weight=line.weight,
        share=(line.contribution / u) ** 2 if line.included and u else None,
        details=line.details,
    )
