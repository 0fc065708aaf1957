"""A standard method's published reproducibility, checked on reference materials."""

import math
from collections.abc import Iterator

from budgets.approaches.top_down.kinds.interface import Uses
from budgets.approaches.top_down.kinds.materials import S_BIAS, N, WithMaterialsKind
from budgets.rendering.formulas import Formula
from budgets.rendering.workbook.formulas import Term, combined
from budgets.rendering.workbook.sheets import Content, Page, span
from budgets.rendering.workbook.sheets import Formula as Live
from labmu.metrology.top_down.kinds.study import CollaborativeStudy, StudyFigures


class StudyKind(WithMaterialsKind[CollaborativeStudy, StudyFigures]):
    EXPLANATION = (
        "A standard method’s published reproducibility, checked on a reference material (ISO 21748)."
    )
    FOR_CUSTOMERS = "a collaborative study of the method"
    CLAUSE = "ISO 21748"
    USES = Uses("materials", ("control",), needs_series=False, new_name="Reference material", filters=())
    OPTIONS = {"reproducibility": "s_R", "repeatability": "s_r", "u_trueness": "u_trueness"}
    REQUIRED = {"reproducibility": "the study’s reproducibility. Enter it."}

    def amount(self) -> str:
        checked = f", checked with {super().amount()}" if self.given.materials else ""
        return f"reproducibility {self.sizes.stated(self.given.s_R)}{checked}"

    def formulas(self) -> Iterator[Formula]:
        given, found, sizes = self.given, self.found, self.sizes
        s_R, used = sizes.given(given.s_R), "s_R"
        if found.precision_ok is False:
            known = {"s_R": s_R, "s_r": sizes.given(given.s_r or 0), "s_w": sizes.term(found.s_w)}
            equation = "s_lab = sqrt(s_R^2 - s_r^2 + s_w^2)" if given.s_r else "s_lab = s_w"
            yield self.step("With this laboratory’s own precision", equation, found.s_R_used, **known)
            s_R, used = sizes.term(found.s_R_used), "s_lab"
        if given.u_trueness:
            terms = {used: s_R, "u_trueness": sizes.given(given.u_trueness)}
            yield self.last_step(f"u = sqrt({used}^2 + u_trueness^2)", **terms)
        else:
            yield self.last_step(f"u = {used}")

    def checks(self) -> Iterator[str]:
        found, step = self.found, self.sizes.step
        if not found.materials:
            yield "This laboratory’s bias and precision have not been checked against the study (ISO 21748)."
        for name, row in self.named():
            yield (
                f"Bias check {'failed' if row.significant else 'passed'} (ISO 21748): the bias on {name} is "
                f"{step(row.bias)}, and the study allows ± {step(row.bias_limit)}."
            )
        if found.precision_ok is not None:
            yield (
                f"Precision check {'passed' if found.precision_ok else 'failed'} (ISO 21748): this "
                f"laboratory’s standard deviation is {step(found.s_w)}, "
                f"and the study allows up to {step(found.s_w_limit)}."
            )

    def write_sheet(self, page: Page) -> Term:
        rows = self.write_materials(page) if self.given.materials else []
        page.steps("The study")
        s_R = page.step("Reproducibility s_R", self.given.s_R, "As published")
        s_r = page.step("Repeatability s_r", self.given.s_r or s_R, "As published, or else s_R")
        terms: list[tuple[str, Content, Content]] = [("Reproducibility", s_R, math.inf)]
        if self.found.dof_w:
            n = span(rows, N)
            dof = page.step("Degrees of freedom of s_w", Live(f"SUM({n})-COUNT({n})"))
            pooled = Live(f"SQRT(SUMPRODUCT({n}-1,{span(rows, S_BIAS)}^2)/{dof})")
            s_w = page.step("The laboratory’s s_w", pooled, "Pooled")
            largest = Live(f"{s_r}*SQRT(CHIINV(0.05,{dof})/{dof})")
            limit = page.step("Limit for s_w", largest, "One-sided χ² test at 95 %")
            between = Live(f"IF({s_w}>{limit},SQRT({s_R}^2-{s_r}^2),{s_R})")
            terms = [
                ("s_R, or s_L if s_w is over its limit", between, math.inf),
                ("s_w, if it is over its limit", Live(f"IF({s_w}>{limit},{s_w},0)"), dof),
            ]
        terms.append(("Trueness", self.given.u_trueness or 0.0, math.inf))
        return combined(page, terms, "Root sum of squares (ISO 21748)")
