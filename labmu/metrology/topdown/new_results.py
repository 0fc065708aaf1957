"""For each kind of component, which tests its new results get."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from labmu.metrology.statistics import mean, sd
from labmu.metrology.topdown.component import Estimate, divisor
from labmu.metrology.topdown.curve import uncertainty_at
from labmu.metrology.topdown.document import TopDownDocument
from labmu.metrology.topdown.kinds.materials import Material
from labmu.metrology.topdown.kinds.proficiency import PTResult
from labmu.metrology.topdown.lines import conversion
from labmu.metrology.topdown.result import TopDownComponentResult, TopDownResult
from labmu.metrology.topdown.significance import LEAST_DOF, MATTERS, Outcome, Tests

Data = Mapping[str, Any]


@dataclass(frozen=True)
class Approved:
    """One component of an approved budget. Figures are in its own basis."""

    document: TopDownDocument
    result: TopDownResult
    range: int
    position: int

    @property
    def row(self) -> TopDownComponentResult:
        return self.result.ranges[self.range].components[self.position]

    @property
    def relative(self) -> bool:
        return self.row.basis == "relative"

    @property
    def u_c(self) -> float:
        part = self.result.ranges[self.range]
        return part.u * conversion(part.basis, self.row.basis, part.level or 1.0)

    def tests(self, detail: str = "") -> Tests:
        where = f" in range {self.range + 1}" if len(self.result.ranges) > 1 else ""
        return Tests(f"“{self.row.name}”{detail}{where}", self.row.basis, self.result.unit)

    def estimate_from(self, **data: Any) -> Estimate:
        component = self.document.ranges[self.range].components[self.position]
        return component.model_copy(update=data).estimate(self.relative, False)

    def scatter(self, new: Estimate, s: float, dof: float) -> Outcome:
        """Test the new scatter.

        A scatter that would not change U passes. If the approved s is zero, u_c is used for the comparison
        instead.
        """
        harmless = math.sqrt(s**2 + (MATTERS**2 - 1) * self.u_c**2 / self.row.weight)
        return self.tests().scatter(new, s or self.u_c, dof if s else math.inf, harmless)

    def drift(self, levels: list[float], old_count: int) -> Outcome:
        """Test for a shift of the mean, from independent results or from daily means."""
        old = self.row.details["mean"]
        scale, n = divisor(self.relative, old, "values", "The mean"), len(levels)
        terms = [
            (sd(levels) / scale / math.sqrt(n), n - 1),
            (self.row.own_u / math.sqrt(old_count), old_count - 1),
        ]
        shift = (mean(levels) - old) / scale
        return self.tests().shift(shift, Estimate.of(list(terms), {}), self.u_c, "the shift of the mean")


def _control(approved: Approved, data: Data) -> Iterator[Outcome]:
    values, row = data["values"], approved.row
    if len(values) > LEAST_DOF:
        yield approved.scatter(approved.estimate_from(values=values), row.own_u, row.dof or math.inf)
        yield approved.drift(values, row.details["n"])
    elif values:
        yield approved.tests().too_few(len(values) - 1)


def _replicates(approved: Approved, data: Data) -> Iterator[Outcome]:
    """The between-batch term is stated, not measured, so only s_r is compared."""
    groups, old = data["groups"], approved.row.details
    if (dof := sum(len(group) - 1 for group in groups)) >= LEAST_DOF:
        new = approved.estimate_from(groups=groups, between_batch=None)
        yield approved.scatter(new, old["s_r"], old["dof_within"])
    elif groups:
        yield approved.tests().too_few(dof, "replicates")


def _anova(approved: Approved, data: Data) -> Iterator[Outcome]:
    groups, row = data["groups"], approved.row
    if len(groups) > LEAST_DOF:
        levels = [mean(group) for group in groups]
        if any(len(group) > 1 for group in groups):
            new = approved.estimate_from(groups=groups, group_size=None)
        else:
            scale = divisor(approved.relative, mean(levels), "groups", "The mean")
            new = Estimate(sd(levels) / scale, len(levels) - 1, {})
        yield approved.scatter(new, row.own_u, row.dof or math.inf)
        yield approved.drift(levels, row.details["groups"])
    elif groups:
        yield approved.tests().too_few(len(groups) - 1, "days")


def _materials(approved: Approved, data: Data) -> Iterator[Outcome]:
    """A bias that was approved is allowed. Where results are corrected, only its change counts."""
    rows = approved.row.details["materials"]
    for given, old in zip(data["materials"], rows, strict=True):
        n, tests = len(given["values"]), approved.tests(f" ({old['name']})" if old["name"] else "")
        if n > LEAST_DOF:
            new = Material.model_validate(given).figures(approved.relative)
            known_to = Estimate.of([(new["u_mean"], n - 1), (old["u_mean"] or 0.0, max(old["n"] - 1, 1))], {})
            correction = old["bias"] if approved.row.details.get("corrected") else 0.0
            allowed = max(approved.u_c, abs(old["bias"] - correction))
            yield tests.shift(new["bias"] - correction, known_to, allowed, "the bias")
            s, dof = (old["s_bias"], old["n"] - 1) if old["s_bias"] else (0.0, math.inf)
            yield tests.scatter(
                Estimate(new["s_bias"], n - 1, {}),
                max(s, approved.u_c),
                dof if s > approved.u_c else math.inf,
            )
        elif n:
            yield tests.too_few(n - 1)


def _proficiency(approved: Approved, data: Data) -> Iterator[Outcome]:
    """Test each PT result against the u at its own level. U does not apply to a level outside the range."""
    details, deviations, allowed = approved.row.details, [], []
    correction = details["mean_bias"] if details.get("corrected") else 0.0
    for new in map(PTResult.model_validate, data["results"]):
        claimed = uncertainty_at(approved.result, new.assigned)
        if claimed and claimed.range == approved.range:
            scale = divisor(approved.relative, new.assigned, "assigned", "The assigned value")
            deviations.append((new.result - new.assigned) / scale - correction)
            allowed.append(math.hypot(claimed.u, new.u_assigned or 0.0) / scale)
    if deviations:
        yield approved.tests().deviations(deviations, allowed, "deviation from the assigned values")


def _recovery(approved: Approved, data: Data) -> Iterator[Outcome]:
    details = approved.row.details
    expected = details["mean"] if details["corrected"] else 1.0
    if deviations := [recovery / expected - 1 for recovery in data["recoveries"]]:
        # Once corrected, u_c holds the mean recovery's uncertainty, and not the scatter of single spikes.
        u = math.hypot(approved.u_c, details["s_bias"] / expected if details["corrected"] else 0.0)
        yield approved.tests().deviations(deviations, [u] * len(deviations), "error of recovery")


TESTS_OF = {
    "control": _control,
    "replicates": _replicates,
    "duplicate-ranges": _replicates,
    "anova": _anova,
    "reference-materials": _materials,
    "collaborative-study": _materials,
    "proficiency-tests": _proficiency,
    "pt-reproducibility": _proficiency,
    "recovery": _recovery,
}


def check_component(
    document: TopDownDocument, result: TopDownResult, at: list[int], data: Data
) -> Iterator[Outcome]:
    """Test a component's new data. `at` holds the positions of its range and of the component."""
    approved = Approved(document, result, at[0], at[1])
    yield from TESTS_OF[approved.row.kind](approved, data)


def stated_uncertainties(result: TopDownResult) -> list[tuple[Tests, float]]:
    several = len(result.ranges) > 1
    return [
        (Tests(f"Range {i}" if several else "The budget", part.basis, result.unit), part.U)
        for i, part in enumerate(result.ranges, 1)
    ]
