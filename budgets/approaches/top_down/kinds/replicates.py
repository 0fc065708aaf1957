"""Routine samples measured twice or more, and what all kinds with groups of results share."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from budgets.approaches.top_down.kinds.data_sheet import label_of
from budgets.approaches.top_down.kinds.interface import ComponentKind, Found, Uses
from budgets.approaches.top_down.report import annex
from budgets.rendering import figures
from budgets.rendering.blocks import Block
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.charts.quality_control import ReplicateGroup, difference_chart
from budgets.rendering.figures import counted, significant, stored
from budgets.rendering.formulas import Formula, formula, sum_of
from budgets.rendering.workbook.formulas import Term, combined
from budgets.rendering.workbook.sheets import Cell, Content, Page, span
from budgets.rendering.workbook.sheets import Formula as Live
from labmu.metrology.top_down.groups import D2, D3, Grouped
from labmu.metrology.top_down.kinds import replicates
from labmu.metrology.top_down.provenance import Context

Given = TypeVar("Given", bound=Grouped)
# Columns of the sheet.
N, MEAN, EXTRA = 1, 2, 3
Extra = Callable[[str, int], Sequence[Content]]
BETWEEN_BATCHES = "CALA P19-02, 6.1.2"


class GroupsKind(ComponentKind[Given, Found]):
    def amount(self) -> str:
        groups = self.given.groups
        if all(len(group) == 2 for group in groups):
            return counted(len(groups), "pair")
        return f"{counted(sum(map(len, groups)), 'result')} in {counted(len(groups), 'group')}"

    def annex(self) -> Iterator[Chart | Block]:
        contexts = self.given.context or [Context()] * len(self.given.groups)
        groups = [ReplicateGroup(g, c.date) for g, c in zip(self.given.groups, contexts, strict=True)]
        chart = difference_chart(groups, self.sizes.unit, self.relative)
        yield replace(chart, title="Differences within groups")
        yield from annex.groups(self.given, self.sizes.unit)

    def write_groups(self, page: Page, titles: Sequence[str], extra: Extra) -> list[list[Cell]]:
        """A row for each group: its figures, and then its results."""
        widest, first = max(map(len, self.given.groups)), EXTRA + len(titles)
        page.header("Group", "n", "Mean", *titles, *(f"Result {i + 1}" for i in range(widest)))
        rows = []
        for i, group in enumerate(self.given.groups):
            values = page.at(first).to(page.at(first + len(group) - 1))
            figures = Live(f"COUNT({values})"), Live(f"AVERAGE({values})"), *extra(values, len(group))
            rows.append(page.row(label_of(self.given, i), *figures, *group))
        page.steps("From the groups")
        return rows

    def with_batches(self, s_r: float, between: float | None) -> Formula:
        u = self.sizes.step(self.row.own_u)
        if between is None:
            return formula("Standard uncertainty", "u = s_r", u, BETWEEN_BATCHES)
        title, equation = "With the variation between batches", "u = sqrt(s_r^2 + s_var^2)"
        terms = {"s_r": self.sizes.term(s_r), "s_var": self.sizes.given(between)}
        return formula(title, equation, u, BETWEEN_BATCHES, **terms)


class ReplicatesKind(GroupsKind[replicates.Replicates, replicates.ReplicatesFigures]):
    EXPLANATION = "Precision, from duplicates: routine samples that are each run twice or more."
    FOR_CUSTOMERS = "replicate analyses"
    CLAUSE = "CALA P19-02, 6.1.2"
    USES = Uses("groups", ("replicates",), needs_series=True, new_name="", filters=("only_in_range",))
    OPTIONS = {name: name for name in ("relative_to", "between_batch", "for_comparison")}
    REQUIRED = {}

    def formulas(self) -> Iterator[Formula]:
        found = self.found
        by_group, overall = found.relative_to == "group", found.relative_to == "overall"
        if by_group:
            per_cent = significant(1e4 * found.sum_of_squares, 4)
            squares = sum_of("(n_i - 1) * RSD_i^2", f"{per_cent}{figures.NO_BREAK}%²")
        else:
            squares = sum_of("(n_i - 1) * s_i^2", significant(found.sum_of_squares, 4))
        dof = sum_of("(n_i - 1)", str(found.dof_within))
        equation = f"{'s' if overall else 's_r'} = sqrt(S / F)"
        pooled = (self.sizes if by_group else self.sizes.absolute).step(found.pooled)
        yield formula("Pooled over the groups", equation, pooled, self.CLAUSE, S=squares, F=dof)
        if overall:
            terms = {"s": significant(found.pooled), "x_bar": significant(found.mean, 4)}
            yield self.step("Over the mean of all results", "s_r = s / abs(x_bar)", found.s_r, **terms)
        yield self.with_batches(found.s_r, found.s_between)

    def checks(self) -> Iterator[str]:
        compared, full = self.found.comparison, self.of_range.full
        if compared:
            verdict = "scatter more" if compared.scatters_more else "do not scatter significantly more"
            yield (
                f"Routine samples {verdict} than “{compared.partner}”: their repeatability is "
                f"{full(compared.s_routine)} against {full(compared.s_control)} (F = "
                f"{significant(compared.F)}; one-sided limit at 95 %: {significant(compared.F_critical)})."
            )
            yield (
                f"From the routine samples, the precision would be {full(compared.u_routine)} "
                f"instead of {full(compared.u_control)}."
            )
        elif self.given.for_comparison:
            yield "This range has no control or replicates to compare the routine samples with."

    def write_sheet(self, page: Page) -> Term:
        by_group = self.relative and self.given.relative_to == "group"

        def squares(values: str, _: int) -> list[Content]:
            plain = f"DEVSQ({values})"
            return [Live(f"IF({plain}=0,0,{plain}/{page.at(MEAN)}^2)" if by_group else plain)]

        rows = self.write_groups(page, ["Σ(x − mean)² / mean²" if by_group else "Σ(x − mean)²"], squares)
        n = span(rows, N)
        dof = page.step("Degrees of freedom within groups", Live(f"SUM({n})-COUNT({n})"), "Σ(nᵢ − 1)")
        pooled = Live(f"SQRT(SUM({span(rows, EXTRA)})/{dof})")
        s_r = page.step("Pooled RSD" if by_group else "Pooled s", pooled, self.CLAUSE)
        if self.relative and not by_group:
            overall = Live(f'SUMPRODUCT({n},{span(rows, MEAN)},--({n}>1))/SUMIF({n},">1")')
            mean = page.step("Mean of all results", overall)
            s_r = page.step("Pooled s over that mean", Live(f"{s_r}/ABS({mean})"))
        return _write_batches(page, s_r, dof, self.given.between_batch)


class DuplicateRangesKind(GroupsKind[replicates.DuplicateRanges, replicates.DuplicateRangesFigures]):
    EXPLANATION = "The same, worked out from their mean range, as on a range chart (ISO 11352)."
    FOR_CUSTOMERS = "duplicate analyses"
    CLAUSE = "ISO 11352"
    USES = Uses("groups", ("replicates",), needs_series=True, new_name="", filters=("only_in_range",))
    OPTIONS = {"between_batch": "between_batch"}
    REQUIRED = {}

    def formulas(self) -> Iterator[Formula]:
        title, found = "Repeatability from the groups’ ranges", self.found
        if found.d2:
            terms = {"R_bar": self.sizes.term(found.mean_range), "d2": stored(found.d2)}
            yield self.step(title, "s_r = R_bar / d2", found.s_r, **terms)
        else:
            summed = sum_of("(R_i / d_2_i)", self.sizes.term(found.s_r * found.groups))
            yield self.step(title, "s_r = S / N", found.s_r, S=summed, N=str(found.groups))
        yield self.with_batches(found.s_r, found.s_between)

    def checks(self) -> list[str]:
        return []

    def write_sheet(self, page: Page) -> Term:
        def ranges(values: str, size: int) -> list[Content]:
            if size < 2:
                return [None] * 5
            plain, (r, d2, d3) = f"MAX({values})-MIN({values})", (page.at(EXTRA + i) for i in range(3))
            width = Live(f"IF({plain}=0,0,({plain})/ABS({page.at(MEAN)}))" if self.relative else plain)
            factors = float(D2[size - 2]), float(D3[size - 2])
            return [width, *factors, Live(f"{r}/{d2}"), Live(f"({d3}/{d2})^2")]

        titles = ["Range / mean" if self.relative else "Range", "d₂", "d₃", "Range / d₂", "(d₃ / d₂)²"]
        rows = self.write_groups(page, titles, ranges)
        each, scatter = span(rows, EXTRA + 3), span(rows, EXTRA + 4)
        s_r = page.step("Repeatability s_r", Live(f"AVERAGE({each})"), f"Mean range / d₂ ({self.CLAUSE})")
        worth = Live(f"MAX(1,COUNT({scatter})^2/(2*SUM({scatter})))")
        dof = page.step("Its degrees of freedom", worth, "GUM G.4.2")
        return _write_batches(page, s_r, dof, self.given.between_batch)


def _write_batches(page: Page, s_r: Cell, dof: Cell, between: float | None) -> Term:
    stated = ("Between batches, as stated", between or 0.0, math.inf)
    return combined(page, [("Within groups", s_r, dof), stated], f"√(s_r² + s_between²) ({BETWEEN_BATCHES})")
