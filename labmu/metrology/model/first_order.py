"""The first-order budgets of the outputs and of the equations on the way to them."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from labmu.metrology.model.document import Correlation
from labmu.metrology.model.groups import groups_of
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.model.result import Contribution, CorrelationResult, InputResult, OutputResult, PairShare
from labmu.metrology.model.sources import Source
from labmu.metrology.model.variance import Spread
from labmu.metrology.rounding import statement
from labmu.refusal import Refusal

# The budgets of intermediates can have this many lines between them.
MOST_INTERMEDIATE_LINES = 2000


class Budgets:
    def __init__(self, measurement: Measurement, inputs: list[InputResult]) -> None:
        self.measurement, self.inputs = measurement, inputs
        self.spreads = {output.name: measurement.spread(output.name) for output in measurement.outputs}
        self.depends = {entry.name: {index} for index, entry in enumerate(inputs)}
        for equation in measurement.equations:
            self.depends[equation.name] = set().union(*(self.depends[name] for name in equation.uses))

    def outputs(self) -> list[OutputResult]:
        return [self._budget(name, spread) for name, spread in self.spreads.items()]

    def intermediates(self) -> Iterator[OutputResult]:
        """The budgets of the intermediate quantities.

        A quantity is left out if it cannot be calculated, or if its budget would exceed the limit on lines.
        """
        lines_left = MOST_INTERMEDIATE_LINES
        for name in self.measurement.sheet.places.results:
            if name not in self.spreads and len(self.depends[name]) <= lines_left:
                try:
                    spread = self.measurement.spread(name)
                except Refusal:
                    continue
                lines_left -= len(self.depends[name])
                yield self._budget(name, spread)

    def output_correlations(self) -> Iterator[CorrelationResult]:
        """r(y, z) = Σᵢ Σⱼ (∂y/∂xᵢ)(∂z/∂xⱼ) uᵢ uⱼ rᵢⱼ / (u(y) u(z)) (GUM H.2.3, equation H.9)."""
        times = self.measurement.correlations.times
        for (a, y), (b, z) in combinations(self.spreads.items(), 2):
            r = float(np.clip((y.terms / y.u) @ times(z.terms / z.u), -1, 1)) if y.u and z.u else None
            yield CorrelationResult(between=[a, b], r=r)

    def _budget(self, name: str, spread: Spread) -> OutputResult:
        measurement, value, u = self.measurement, spread.value, spread.u
        coverage = measurement.document.coverage
        k = coverage.factor(spread.dof)
        slopes = (measurement.derivatives.tangents.results[name].gradient + 0.0).tolist()
        contributions = [
            _contribution(measurement.sources[i], self.inputs[i], slopes, spread)
            for i in sorted(self.depends[name])
        ]
        apart = math.hypot(*(row.contribution for row in contributions))
        rest = 1 - (apart / u) ** 2 if u else None
        return OutputResult(
            name=name,
            unit=measurement.units.get(name, ""),
            value=value,
            u=u,
            dof=spread.dof,
            k=k,
            U=k * u,
            probability=coverage.interval_probability(),
            relative_U=k * u / abs(value) if value else None,
            statement=statement(value, k * u),
            correlation_share=0.0 if rest and abs(rest) < 1e-12 else rest,
            correlation_pairs=list(_pair_shares(measurement.document.correlations, contributions, u)),
            contributions=contributions,
            groups=groups_of(measurement, name, spread),
        )


def _pair_shares(
    stated: list[Correlation], contributions: list[Contribution], u: float
) -> Iterator[PairShare]:
    """2 r (cᵢuᵢ)(cⱼuⱼ) / u² (GUM 5.2.2, equation 16)."""
    parts = {row.name: row.contribution / u for row in contributions} if stated and u else {}
    for pair in stated:
        share = 2 * pair.r * math.prod(parts.get(name, 0) for name in pair.between)
        if share and math.isfinite(share):
            yield PairShare(between=pair.between, share=share)


def _contribution(source: Source, shown: InputResult, slopes: list[float], spread: Spread) -> Contribution:
    first = slopes[source.own.start]
    if source.whole:
        same, contribution = True, first * shown.u + 0.0 if shown.u else 0.0
    else:
        same = all(math.isclose(slopes[i], first, rel_tol=1e-12) for i in source.own)
        size = math.hypot(*spread.terms[source.members].tolist())
        contribution = -size if size and all(slopes[i] <= 0 for i in source.own) else size
    if not math.isfinite(contribution):
        # An infinite slope was let through only because the upstream errors behind it cancel.
        contribution = 0.0
    return Contribution(
        name=shown.name,
        unit=shown.unit,
        value=shown.value,
        u=shown.u,
        dof=shown.dof,
        sensitivity=first if same else None,
        contribution=contribution,
        share=(contribution / spread.u) ** 2 if spread.u else None,
    )
