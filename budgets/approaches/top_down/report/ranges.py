"""One range's budget: its statement, its sum and its verdict."""

from collections.abc import Iterator
from dataclasses import dataclass

from budgets.approaches.top_down.kinds import AnyKind, kinds_in
from budgets.approaches.top_down.report.sizes import Sizes, range_label
from budgets.approaches.top_down.report.subgroups import subgroup_blocks
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.figures import coverage_factor, coverage_sentence
from budgets.rendering.formulas import Formula, formula, total
from labmu.metrology.findings import listed
from labmu.metrology.rounding import significant
from labmu.metrology.top_down.component import Role
from labmu.metrology.top_down.document import Bounds, Range, Target, TopDownDocument
from labmu.metrology.top_down.result import RangeResult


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
    subgroups: tuple[Block, ...]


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
        subgroups=tuple(subgroup_blocks(kind)),
    )


ROLES: tuple[tuple[Role, str, str], ...] = (
    ("precision", "u_RW", "Within-laboratory reproducibility"),
    ("bias", "u_bias", "Method and laboratory bias"),
    ("other", "u_other", "Other sources"),
)


@dataclass(frozen=True)
class RangeView:
    """`u_rw` to `U` say what they are in, and are empty where there is none, as are `verdict` and `dropped`.

    `heading` is what the components' `u` and `bare_u` are in. `formulas` combine the components into U.
    """

    label: str
    basis: str
    level: str
    heading: str
    statement: str
    coverage: str
    u_rw: str
    u_bias: str
    u_other: str
    u: str
    U: str
    bare_u: str
    k: str
    dof: str
    fit_for_purpose: bool | None
    verdict: str
    dropped: str
    formulas: tuple[Formula, ...]
    components: tuple[ComponentView, ...]


def present_range(document: TopDownDocument, given: Range, part: RangeResult) -> RangeView:
    sizes = Sizes.of(document.unit, part.basis)
    k = coverage_factor(document.coverage, part)
    u_rw, u_bias, u_other = (
        "" if u is None else sizes.full(u) for u in (part.u_rw, part.u_bias, part.u_other)
    )
    only_precision = " Only the precision components count towards the degrees of freedom."
    return RangeView(
        label=label_of_range(document, part),
        basis=part.basis.capitalize(),
        level="" if part.level is None else sizes.level(part.level),
        heading=sizes.heading,
        statement=range_statement(part, document.unit, document.default_U),
        coverage=coverage_sentence(document.coverage, part)
        + _about_the_default(part, sizes, document.default_U)
        + only_precision * (document.coverage.dof_from == "precision"),
        u_rw=u_rw,
        u_bias=u_bias,
        u_other=u_other,
        u=sizes.full(part.u),
        U=sizes.full(part.U, 2),
        bare_u=sizes.bare(part.u),
        k=k,
        dof=figures.degrees_of_freedom(part.dof),
        fit_for_purpose=part.fit_for_purpose,
        verdict=_verdict(document.target, part, sizes, document.smooth) if document.target else "",
        dropped=_dropped(part, sizes) if given.drop_below_third else "",
        formulas=tuple(_combination(part, sizes, k)),
        components=tuple(present_component(kind, part) for kind in kinds_in(document, given, part)),
    )


def label_of_range(document: TopDownDocument, part: RangeResult) -> str:
    if document.discipline == "colony-counts":
        bounds = Bounds.model_validate({"from": part.start, "to": part.to})
        return figures.with_unit(document.counts_in(bounds), document.unit)
    return range_label(part, document.unit)


def range_statement(part: RangeResult, unit: str, default: float | None) -> str:
    """What results in the range get, with the budget's own U beside a default that takes its place."""
    sizes = Sizes.of(unit, part.basis)
    if not default or (sizes.relative and default < part.U):
        return f"U = {sizes.full(part.U, 2)}"
    stated = Sizes(unit, relative=True).stated(default)
    if sizes.relative:
        return f"U = {stated} (default, own {sizes.brief(part.U, 2)})"
    return f"U = {sizes.full(part.U, 2)}, or the default of {stated} if that is larger"


def _about_the_default(part: RangeResult, sizes: Sizes, default: float | None) -> str:
    if not default:
        return ""
    if sizes.relative and default < part.U:
        return f" The default U of {figures.stored_percent(default)} is lower, and cannot be used."
    own = sizes.full(part.U, 2)
    return f" The laboratory’s own data give U = {own}. It reports the default where that is larger."


def _verdict(target: Target, part: RangeResult, sizes: Sizes, smooth: bool) -> str:
    stated = Sizes.of(sizes.unit, target.basis).stated(target.U)
    if part.target_U is None:
        return f"The target of {stated} cannot be compared with this {part.basis} U. Give the range a level."
    if part.fit_for_purpose is None:
        return f"U is zero, so it cannot be compared with the target of {stated}."
    # As many digits as it takes to tell the two apart.
    digits = next(
        (n for n in range(2, 9) if sizes.bare(part.compared_U, n) != sizes.bare(part.target_U, n)), 2
    )
    if part.target_level is not None and target.basis == part.basis:  # only the curve's U needs a level
        stated += f", at {sizes.level(part.target_level)}"
    elif part.target_level is not None:
        stated += f", which is {sizes.full(part.target_U, digits)} at {sizes.level(part.target_level)}"
    whose = "the curve’s U" if smooth else "U"
    start, relation = (
        ("Fit for purpose", "is within") if part.fit_for_purpose else ("Not fit for purpose", "exceeds")
    )
    return f"{start}: {whose} of {sizes.full(part.compared_U, digits)} {relation} the target of {stated}."


def _dropped(part: RangeResult, sizes: Sizes) -> str:
    if part.U_with_dropped is None:
        return "The one-third rule drops nothing."
    names = [f"“{c.name}”" for c in part.components if c.negligible]
    if sizes.full(part.U_with_dropped) == sizes.full(part.U):
        return f"The one-third rule drops {listed(names)}, which leaves U at {sizes.full(part.U)}."
    return (
        f"The one-third rule drops {listed(names)}. With {'it' if len(names) == 1 else 'them'}, U would be "
        f"{sizes.full(part.U_with_dropped)} instead of {sizes.full(part.U)}."
    )


def _combination(part: RangeResult, sizes: Sizes, k: str) -> Iterator[Formula]:
    terms = {}
    for role, name, title in ROLES:
        if (u := part.u_of(role)) is None:
            continue
        terms[name] = sizes.term(u)
        members = [c for c in part.components if c.included and c.role == role]
        if len(members) > 1:
            pooled = any(c.weight != 1 for c in members)
            squares = total(
                "w_i * u_i^2" if pooled else "u_i^2",
                members,
                lambda c: {"w_i": figures.significant(c.weight), "u_i": sizes.term(c.u)},
            )
            title += ", with the weights of the pooled components" * pooled
            yield formula(title, f"{name} = sqrt(S)", sizes.full(u), "CALA P19-02, A1.4", S=squares)
    summed = f"sqrt({' + '.join(f'{name}^2' for name in terms)})" if len(terms) > 1 else next(iter(terms))
    yield formula(
        "Combined standard uncertainty", f"u_c = {summed}", sizes.full(part.u), "CALA P19-02, 6.3", **terms
    )
    yield formula(
        "Expanded uncertainty",
        "U = k * u_c",
        _with_statement(part.U, sizes),
        "CALA P19-02, 6.4",
        k=k,
        u_c=sizes.term(part.u),
    )


def _with_statement(U: float, sizes: Sizes) -> str:
    """10.46 is not cut to 10.5, which would seem to round to 11."""
    digits = next(
        (n for n in range(3, 9) if significant(float(significant(U, n)), 2) == significant(U, 2)), 3
    )
    return f"{sizes.full(U, digits)}, stated as {sizes.brief(U, 2)}"
