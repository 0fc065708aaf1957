"""One material, measured in replicate on several days."""

from collections.abc import Iterator

from budgets.approaches.top_down.kinds.interface import Uses
from budgets.approaches.top_down.kinds.replicates import EXTRA, MEAN, GroupsKind, N
from budgets.rendering.figures import significant, stored
from budgets.rendering.formulas import Formula, formula, total
from budgets.rendering.workbook.formulas import Term, combined
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page, span
from labmu.metrology.top_down.kinds.anova import Anova, AnovaFigures


class AnovaKind(GroupsKind[Anova, AnovaFigures]):
    EXPLANATION = "Precision within and between days, from one sample run several times on each."
    FOR_CUSTOMERS = "replicate analyses in several runs"
    CLAUSE = "ISO 5725-2"
    USES = Uses(
        "groups", ("replicates",), needs_series=True, new_name="Replicates on several days", filters=()
    )
    OPTIONS = {"group_size": "group_size"}
    REQUIRED = {}

    def formulas(self) -> Iterator[Formula]:
        given, found, clause = self.given, self.found, self.CLAUSE
        squares = {
            "MS_within": significant(found.ms_within, 4),
            "MS_between": significant(found.ms_between, 4),
        }
        sums = ("within", found.ss_within, found.dof_within), ("between", found.ss_between, found.dof_between)
        for where, ss, dof in sums:
            terms = {f"SS_{where}": significant(ss, 5), f"nu_{where}": str(dof)}
            equation = f"MS_{where} = SS_{where} / nu_{where}"
            yield formula(f"Mean square {where} groups", equation, squares[f"MS_{where}"], clause, **terms)
        size = stored(given.group_size) if given.group_size else significant(found.group_size, 4)
        if given.group_size:
            yield formula("Group size, as stated by the laboratory", "n_0", size, "")
        else:
            S = total("n_i^2", given.groups, lambda group: {"n_i": str(len(group))})
            n, p = str(found.n), str(found.groups)
            yield formula("Effective group size", "n_0 = (N - S / N) / (p - 1)", size, clause, N=n, S=S, p=p)
        scale = " / abs(x_bar)" if self.relative else ""
        known = squares | {"n_0": size, "x_bar": significant(found.mean, 4)}
        yield self.step("Repeatability", f"s_r = sqrt(MS_within){scale}", found.s_r, **known)
        if found.negative_between:
            title = "Between groups: their means differ less than repeatability explains"
            yield formula(title, "s_between", "0", clause)
        else:
            equation = f"s_between = sqrt((MS_between - MS_within) / n_0){scale}"
            yield self.step("Between groups", equation, found.s_between, **known)
        s_r, s_between = self.sizes.term(found.s_r), self.sizes.term(found.s_between)
        yield self.last_step("u = sqrt(s_r^2 + s_between^2)", s_r=s_r, s_between=s_between)

    def checks(self) -> list[str]:
        return []

    def write_sheet(self, page: Page) -> Term:
        rows = self.write_groups(page, ["Σ(x − mean)²"], lambda values, _: [Live(f"DEVSQ({values})")])
        n, means, clause = span(rows, N), span(rows, MEAN), "One-way analysis of variance (ISO 5725-2)"
        mean = page.step("Mean of all results", Live(f"SUMPRODUCT({n},{means})/SUM({n})"))
        dof_b = page.step("Degrees of freedom between groups", Live(f"COUNT({n})-1"))
        dof_w = page.step("Degrees of freedom within groups", Live(f"SUM({n})-COUNT({n})"))
        ms_b = page.step("Mean square between", Live(f"SUMPRODUCT({n},({means}-{mean})^2)/{dof_b}"), clause)
        ms_w = page.step("Mean square within", Live(f"SUM({span(rows, EXTRA)})/{dof_w}"), clause)
        effective = Live(f"(SUM({n})-SUMSQ({n})/SUM({n}))/{dof_b}")
        how = "As stated" if self.given.group_size else "Effective size (ISO 5725-2)"
        size = page.step("Group size", self.given.group_size or effective, how)
        over = f"/ABS({mean})" if self.relative else ""
        s_r = page.step("Repeatability s_r", Live(f"SQRT({ms_w}){over}"), clause)
        between = Live(f"SQRT(MAX(0,{ms_b}-{ms_w})/{size}){over}")
        s_b = page.step("s_between", between, "0 where its variance comes out negative")
        terms = [
            ("From the mean square between", Live(f"IF({s_b}>0,SQRT({ms_b}/{size}){over},0)"), dof_b),
            ("From the mean square within", Live(f"{s_r}*IF({s_b}>0,SQRT(1-1/{size}),1)"), dof_w),
        ]
        return combined(page, terms, "Equals √(s_r² + s_between²) (ISO 5725-2)")
