"""What the kinds that combine several biases share: materials, proficiency tests and recoveries."""

import math
from collections.abc import Iterator, Sequence

from budgets.approaches.top_down.kinds.interface import ComponentKind, Found, Given
from budgets.rendering import figures
from budgets.rendering.formulas import Formula, total
from budgets.rendering.workbook.formulas import Term, combined
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page
from labmu.metrology.top_down.kinds.biases import BiasFigures, MeanBiasFigures
from labmu.metrology.top_down.kinds.materials import MaterialFigures
from labmu.metrology.top_down.kinds.proficiency import PTBias


class BiasesKind(ComponentKind[Given, Found]):
    def several(
        self, found: BiasFigures, rows: Sequence[MaterialFigures | PTBias], u_mean: Formula
    ) -> Iterator[Formula]:
        """The steps from several biases to u. `u_mean` is the step for the uncertainty of their mean."""
        n, term = str(found.n), self.sizes.term
        summed = total("b_i" if found.corrected else "b_i^2", rows, lambda row: {"b_i": term(row.bias)})
        if found.corrected:
            yield self.step("Mean bias", "b_bar = S / n", found.mean_bias, S=summed, n=n)
            yield u_mean
        else:
            yield self.step("Root mean square of the biases", "b_rms = sqrt(S / n)", found.rms, S=summed, n=n)
        if known := [row.u_ref for row in rows if row.u_ref is not None]:
            summed = total("u_ref", known, lambda size: {"u_ref": term(size)})
            title = "Mean uncertainty of the reference values"
            yield self.step(title, "u_bar_ref = S / n", found.u_ref, S=summed, n=str(len(known)))
        yield self.with_reference(found, "u_bar_ref")

    def with_reference(self, found: BiasFigures, reference: str) -> Formula:
        name, size = ("u_mean", found.u_mean) if found.corrected else ("b_rms", found.rms)
        terms = {name: self.sizes.term(size), reference: self.sizes.term(found.u_ref)}
        return self.bias_step(f"u = sqrt({name}^2 + {reference}^2)", **terms)

    def bias_step(self, equation: str, /, **terms: str) -> Formula:
        title = "Uncertainty of the correction" if self.corrected else "Standard uncertainty"
        return self.step(title, equation, self.row.own_u, **terms)

    def verdict(self, subject: str, bias: float, test: MaterialFigures | MeanBiasFigures) -> Iterator[str]:
        if test.bias_limit is not None:
            yield (
                f"{subject}, {self.sizes.step(bias)}, is {'' if test.significant else 'not '}significant: "
                f"the limit at 95 % is ±{figures.NO_BREAK}{self.sizes.step(test.bias_limit)}."
            )

    def write_biases(self, page: Page, biases: str, u_ref: str, u_mean: str = "{}") -> Term:
        """In `u_mean`, {} stands for the standard error of the mean bias."""
        n = f"COUNT({biases})"
        scatter = ("Root mean square of the biases", Live(f"SQRT(SUMSQ({biases})/{n})"), Live(n))
        if self.corrected:
            u_mean = u_mean.format(f"STDEV({biases})/SQRT({n})")
            scatter = ("u of the mean bias, which is corrected", Live(u_mean), Live(f"{n}-1"))
        reference = ("u of the reference values", Live(u_ref), math.inf)
        return combined(page, [scatter, reference], f"Root sum of squares ({self.CLAUSE})")
