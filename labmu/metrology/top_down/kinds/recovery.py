"""Bias from the recovery of a known addition."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labmu.decimals import round_float_error
from labmu.metrology.schema import NotNegative, Number
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.estimate import Basis, Estimate, bias_test, need_two
from labmu.metrology.top_down.kinds.biases import MeanBiasFigures, from_biases, summary
from labmu.metrology.top_down.new_results import Approved, Data
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.scatter_by import Split, splits
from labmu.metrology.top_down.sequential import Baseline
from labmu.metrology.top_down.significance import Outcome
from labmu.refusal import Refusal

# No method recovers five times what was added: such figures are per cent.
LARGEST_MEAN = 5


class RecoveryFigures(MeanBiasFigures):
    mean: float
    splits: list[Split] = []


class Recovery(BaseComponent):
    TITLE = "Spike recovery"
    ROLE = "bias"
    FIGURES = RecoveryFigures

    kind: Literal["recovery"]
    recoveries: Annotated[list[Number], Field(min_length=1)]
    u_spike: NotNegative | None = None

    @model_validator(mode="after")
    def _are_fractions(self) -> Self:
        self.check_context("recoveries", len(self.recoveries))
        if self.basis == "absolute":
            raise Refusal("basis", "Recoveries are relative. Leave “basis” out, and give the range a level.")
        if not 0 < (centre := mean(self.recoveries)) <= LARGEST_MEAN:
            raise Refusal("recoveries", f"The mean recovery is {centre:g}. Write fractions: 0.95 for 95 %.")
        if (self.u_spike or 0) >= 1:
            raise Refusal("u_spike", "“u_spike” is a fraction of the spike: write 0.01 for 1 %.")
        return self

    def own_basis(self, of_range: Basis) -> Basis:
        return "relative"

    def estimate(self, relative: bool, corrected: bool) -> Estimate:
        """u_bias = √(mean((R − 1)²) + u_spike²) (Nordtest TR 537, 6.3)."""
        n, centre, u_spike = len(self.recoveries), mean(self.recoveries), self.u_spike or 0.0
        biases = summary([recovery - 1 for recovery in self.recoveries], u_spike)
        details: dict[str, Any] = {"mean": centre, "bias_limit": None, "significant": None}
        details |= splits([(self.recoveries, self.context)], relative=True)
        if corrected:
            need_two(n, "recoveries", "A correction for recovery")
        if biases.u_mean is not None:
            details |= bias_test(centre - 1, [(biases.u_mean, n - 1), (u_spike, math.inf)])
            if corrected:  # a corrected result is divided by the mean recovery
                biases = biases.model_copy(update={"u_mean": biases.u_mean / centre})
        return from_biases(biases, corrected, details)

    def check_new(self, approved: Approved, data: Data) -> Iterator[Outcome]:
        old = RecoveryFigures.of(approved)
        expected = old.mean if old.corrected else 1.0
        if deviations := [recovery / expected - 1 for recovery in data["recoveries"]]:
            # Once corrected, u_c holds the mean recovery's uncertainty, and not the scatter of single spikes.
            u = math.hypot(approved.u_c, (old.s_bias or 0.0) / expected if old.corrected else 0.0)
            if (s := old.s_bias) and (n := len(self.recoveries)) > 1:
                baseline = Baseline(old.mean / expected - 1, n, s / expected, n - 1)
                yield from replace(approved, u_c=u).recent(deviations, data.get("dates", ()), baseline)
            dof = min(approved.dof_c, len(self.recoveries)) if old.corrected else approved.dof_c
            yield approved.tests().deviations(deviations, [u] * len(deviations), dof, "error of recovery")

    def data_sets(self, name: str) -> list[DataSet]:
        return [DataSet(f"“{name}”", self.recoveries, self.context, self.left_out, "recoveries")]


def spike_recovery(found: float, added: float, unspiked: float | None) -> float:
    """Of a spike, as a fraction: what was found beyond the sample's own content, over what was added."""
    return round_float_error((found - (unspiked or 0)) / added)
