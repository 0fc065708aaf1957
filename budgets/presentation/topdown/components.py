"""One component of a range: its data in a few words, its figures and how they came about."""

from dataclasses import dataclass

from budgets.approaches.top_down.kinds import AnyKind
from budgets.presentation import figures
from budgets.presentation.formulas import Formula, formula
from labmu.metrology.topdown.result import RangeResult


@dataclass(frozen=True)
class ComponentView:
    """`u` is a bare figure in its range's `heading`. `kind` and `role` are words, such as "Bias"."""

    name: str
    kind: str
    role: str
    data: str
    source: str
    u: str
    dof: str
    share: str
    included: bool
    why_excluded: str
    formulas: tuple[Formula, ...]
    checks: tuple[str, ...]


def present_component(kind: AnyKind, part: RangeResult) -> ComponentView:
    given, found, sizes = kind.given, kind.row, kind.of_range
    formulas = list(kind.formulas())
    if kind.sizes != sizes and part.level:
        title = f"Made {part.basis} at the range’s level, {sizes.level(part.level)}"
        equation = "u_rel = u / abs(x)" if sizes.relative else "u_abs = u * abs(x)"
        terms = {"u": kind.sizes.term(found.own_u), "x": figures.stored(part.level)}
        formulas.append(formula(title, equation, sizes.step(found.u), "", **terms))
    dates, left_out = given.dates(), sum(len(data.left_out) for data in given.data_sets(""))
    period = ", " + " to ".join(map(str, sorted({min(dates), max(dates)}))) if dates else ""
    return ComponentView(
        name=found.name,
        kind=given.TITLE,
        role=found.role.capitalize(),
        data=kind.amount() + period + (f"; {figures.count(left_out)} left out" if left_out else ""),
        source=given.source,
        u=sizes.bare(found.u),
        dof=figures.degrees_of_freedom(found.dof),
        share=figures.share(found.share),
        included=found.included,
        why_excluded=found.why_excluded,
        formulas=tuple(formulas),
        checks=tuple(kind.checks()),
    )
