"""A stable control sample, run through the whole method."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import model_validator

from labmu.metrology.schema import Number
from labmu.metrology.statistics import mean, sd
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.estimate import Estimate, KindFigures, divisor, need_two
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.significance import LEAST_DOF, Outcome


class ControlFigures(KindFigures):
    """`mean` and `s` are absolute."""

    n: int
    mean: float
    s: float


class Control(BaseComponent):
    TITLE = "Control sample"
    ROLE = "precision"
    FIGURES = ControlFigures

    kind: Literal["control"]
    values: list[Number]

    @model_validator(mode="after")
    def _context_fits(self) -> Self:
        self.check_context("values", len(self.values))
        return self

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u_RW = s_RW (CALA P19-02, 6.1.1)."""
        n = len(self.values)
        need_two(n, "values", "A standard deviation")
        centre, s = mean(self.values), sd(self.values)
        u = s / divisor(relative, centre, "values", "The mean of the results", s)
        return Estimate(u, n - 1, {"n": n, "mean": centre, "s": s})

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        values, old = data["values"], ControlFigures.of(approved)
        if len(values) > LEAST_DOF:
            yield approved.scatter(
                self.estimate_from(approved.relative, values=values), approved.u, approved.dof
            )
            yield approved.drift(values, old.mean, old.n)
        elif values:
            yield approved.tests().too_few(len(values) - 1)

    def data_sets(self, name: str) -> list[DataSet]:
        return [DataSet(f"“{name}”", self.values, self.context, self.left_out, "values")]
