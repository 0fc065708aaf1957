"""Whether an approved top-down budget still holds. Each kind of component tests its own new results."""

import math
from collections.abc import Iterator

from labmu.metrology.top_down.curve import uncertainty_at
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.estimate import conversion
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.result import TopDownResult
from labmu.metrology.top_down.significance import Outcome, Tests


def check_component(
    document: TopDownDocument, result: TopDownResult, at: list[int], data: Data
) -> Iterator[Outcome]:
    """Test a component's new data. `at` holds the positions of its range and of the component."""
    component = document.ranges[at[0]].components[at[1]]
    return component.check_new(approved_component(result, at[0], at[1]), data)


def approved_component(result: TopDownResult, range_: int, position: int) -> Approved:
    part = result.ranges[range_]
    row, own = part.components[position], result.model_copy(update={"default_U": None})

    def u_at(level: float) -> float | None:
        claimed = uncertainty_at(own, level)
        return claimed.u if claimed and claimed.range == range_ else None

    return Approved(
        name=row.name,
        where=f" in range {range_ + 1}" if len(result.ranges) > 1 else "",
        unit=result.unit,
        basis=row.basis,
        u=row.own_u,
        dof=row.dof or math.inf,
        weight=row.weight,
        details=row.details,
        u_c=part.u * conversion(part.basis, row.basis, part.level or 1.0),
        dof_c=part.dof or math.inf,
        k=part.k,
        u_at=u_at,
    )


def stated_uncertainties(result: TopDownResult) -> list[tuple[Tests, float]]:
    several = len(result.ranges) > 1
    return [
        (Tests(f"Range {i}" if several else "The budget", part.basis, result.unit), part.U)
        for i, part in enumerate(result.ranges, 1)
    ]
