"""The three tests that compare new results with an approved uncertainty."""

import datetime
import math
from collections.abc import Sequence
from typing import Literal

from scipy import special

from labmu.metrology.coverage import t_factor
from labmu.metrology.schema import Figures
from labmu.metrology.statistics import rms
from labmu.metrology.top_down.estimate import Basis, Estimate, written

# Far below the usual 5 %, because every test is repeated at each new result.
LEVEL = 0.001
LEAST_DOF = 7
# A U that would grow by less than this factor is as good as unchanged.
MATTERS = 1.05

Verdict = Literal["holds", "fails", "too-few"]


class RecentChange(Figures):
    """`outside` of the `count` results from `since` on lie outside `U`.

    `deviations` and `dates` are those of the latest results, for a chart. They and `U` are in the test's
    basis.
    """

    since: datetime.date | None
    count: int
    outside: int
    U: float
    deviations: list[float]
    dates: list[datetime.date | None]


class Outcome(Figures):
    """The outcome of one test, which fails if `found` is above `limit`.

    Both are in `basis`, and `dof` is that of the new results.
    """

    subject: str
    test: Literal["scatter", "shift", "deviations", "recalculation", "recent-change"]
    verdict: Verdict
    message: str
    basis: Basis | None = None
    unit: str = ""
    dof: float | None = None
    approved: float | None = None
    found: float | None = None
    limit: float | None = None
    change: RecentChange | None = None


def scatter_limit(s: float, dof: float, new_dof: float) -> float:
    """s √F(1 − α; ν_new, ν), one-sided. For an s that is taken as exact, F is χ² / ν_new."""
    if dof > 1e6:
        return s * math.sqrt(special.chdtri(new_dof, LEVEL) / new_dof)
    return s * math.sqrt(special.fdtri(new_dof, dof, 1 - LEVEL))


class Tests:
    """The tests of one set of data, whose figures are all in one basis."""

    def __init__(self, subject: str, basis: Basis, unit: str) -> None:
        self.subject, self.basis, self.unit = subject, basis, unit

    def too_few(self, dof: float, entries: str = "results") -> Outcome:
        missing = math.ceil(LEAST_DOF - dof)
        message = f"{self.subject}: too few new {entries} for a test. It needs about {missing} more."
        return Outcome(subject=self.subject, test="scatter", verdict="too-few", message=message)

    def new_lot(self, missing: int) -> Outcome:
        """It passes, so that declaring a new lot clears the flag which that lot's level raised."""
        message = f"{self.subject}: the level of the current lot will be tested after {missing} more results."
        return Outcome(subject=self.subject, test="shift", verdict="holds", message=message)

    def scatter(self, new: Estimate, s: float, dof: float, harmless: float = 0.0) -> Outcome:
        """A scatter up to `harmless` passes even if it is significant."""
        limit = max(scatter_limit(s, dof, new.dof), harmless)
        return self._outcome("scatter", "the new standard deviation", new.u, s, limit, new.dof)

    def shift(self, shift: float, known_to: Estimate, allowed: float, what: str) -> Outcome:
        """Student's t, one-sided: is |shift| larger than what is allowed?"""
        limit = allowed + t_factor(1 - 2 * LEVEL, known_to.dof) * known_to.u
        return self._outcome("shift", what, abs(shift), allowed, limit, known_to.dof)

    def deviations(
        self, deviations: Sequence[float], allowed: Sequence[float], dof: float, what: str
    ) -> Outcome:
        """Σ(dᵢ / uᵢ)² / n against F, where `dof` belongs to the uᵢ. The limit is put as an rms deviation."""
        n, found, u = len(deviations), rms(deviations), rms(allowed)
        ratio = rms([d / a for d, a in zip(deviations, allowed, strict=True)]) if all(allowed) else 0.0
        limit = scatter_limit(found / ratio if ratio else u, dof, n)
        return self._outcome("deviations", f"the rms {what} (n = {n})", found, u, limit, n)

    def recalculation(self, U: float, approved: float) -> Outcome:
        what = "the data behind the approved U have changed, and the recalculated U"
        return self._outcome("recalculation", what, U, approved, MATTERS * approved, math.inf)

    def _outcome(
        self,
        test: Literal["scatter", "shift", "deviations", "recalculation"],
        what: str,
        found: float,
        approved: float,
        limit: float,
        dof: float,
    ) -> Outcome:
        def shown(figure: float) -> str:
            return written(figure, self.basis, self.unit, 3)

        fails = found > limit
        origin = (
            f"The approved U is {shown(approved)}."
            if test == "recalculation"
            else f"The approved value is {shown(approved)}. Random scatter could explain up to "
            f"{shown(limit)}."
        )
        return Outcome(
            subject=self.subject,
            test=test,
            verdict="fails" if fails else "holds",
            message=f"{self.subject}: {what} is {shown(found)}, {'above' if fails else 'within'} "
            f"the limit of {shown(limit)}. {origin}",
            basis=self.basis,
            unit=self.unit,
            dof=dof if math.isfinite(dof) else None,
            approved=approved,
            found=found,
            limit=limit,
        )
