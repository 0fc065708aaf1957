"""A top-down result as text for a terminal: each range's U first, then its budget, and the findings."""

from collections.abc import Iterator

from labmu.cli.layout import dof_text, page, share_text, table, wrapped
from labmu.metrology import TopDownDocument, TopDownResult
from labmu.metrology.rounding import significant, stated_percent
from labmu.metrology.top_down.estimate import written
from labmu.metrology.top_down.kinds.replicates import ReplicatesFigures
from labmu.metrology.top_down.result import RangeResult

STATUS = {"covered": "covered", "uncovered": "not covered", "twice": "counted twice"}


def top_down_text(document: TopDownDocument, result: TopDownResult) -> str:
    sections = [[document.title]] if document.title else []
    if curve := result.curve:
        formula = f"√({significant(curve.s0, 3)}² + ({significant(curve.s1, 3)} x)²)"
        sections.append([f"U(x) = {curve.k:.3g} × {formula} {result.unit}", "  fitted to the ranges below"])
    for i, part in enumerate(result.ranges):
        sections += [list(_headline(part, result.unit)), list(_budget(part, result.unit))]
        if rows := [
            [s.name, STATUS[s.status], ", ".join(s.covered_by)] for s in result.sources if s.range == i
        ]:
            sections.append(table([["Source", "Status", "By"], *rows], left_aligned=3))
    if decision := document.bias_correction:
        state = "corrected" if decision.corrected else "not corrected"
        sections.append(wrapped(f"Results are {state} for bias. {decision.reason}", ""))
    return page(sections, result.findings)


def _figure(value: float, part: RangeResult, unit: str, digits: int = 3) -> str:
    return written(value, part.basis, unit, digits)


def _headline(part: RangeResult, unit: str) -> Iterator[str]:
    bounds = [f"{word} {x:.10g}" for word, x in (("from", part.start), ("to", part.to)) if x is not None]
    span = " ".join(["  for results", *bounds, unit]) if bounds else ""
    basis = "of the result" if part.basis == "relative" else "absolute"
    coverage = f"k = {part.k:.3g}, {stated_percent(part.probability)}"
    yield f"U = {_figure(part.U, part, unit, 2)} {basis}   ({coverage}){span}"
    terms = {"u_RW": part.u_rw, "u_bias": part.u_bias, "u_other": part.u_other, "u": part.u}
    figures = [f"{name} = {_figure(u, part, unit)}" for name, u in terms.items() if u is not None]
    yield from wrapped("; ".join([*figures, f"effective degrees of freedom {dof_text(part.dof)}"]), "  ")
    if part.fit_for_purpose is not None and part.target_U is not None:
        verdict = "Fit" if part.fit_for_purpose else "Not fit"
        yield f"  {verdict} for purpose: the target is {_figure(part.target_U, part, unit)}"


def _budget(part: RangeResult, unit: str) -> Iterator[str]:
    rows = [["Component", "Kind", "Role", "u", "dof", "Share"]]
    for c in part.components:
        share = share_text(c.share)
        rows.append([c.name, c.kind, c.role, _figure(c.u, part, unit), dof_text(c.dof), share])
    yield from table(rows, left_aligned=3)
    for c in part.components:
        notes = [f"Left out. {c.why_excluded}"] if c.why_excluded else []
        if c.basis != part.basis:
            notes.append(
                f"Converted from {written(c.own_u, c.basis, unit, 3)} at the level {part.level:.10g}."
            )
        if c.weight < 1:
            notes.append(f"Pooled, with a weight of {c.weight:.3g}.")
        if c.kind == "replicates" and (compared := ReplicatesFigures.of(c).comparison):
            own, control = (_figure(s, part, unit) for s in (compared.s_routine, compared.s_control))
            notes.append(f"It scatters by {own}, and “{compared.partner}” by {control}.")
        if notes:
            yield from wrapped(f"{c.name}: {' '.join(notes)}", "  ")
