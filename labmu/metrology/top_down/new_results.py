"""An approved component's figures, against which its kind tests new results."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from labmu.metrology.statistics import mean, rms, sd
from labmu.metrology.top_down.estimate import Basis, Estimate, divisor, written
from labmu.metrology.top_down.sequential import Baseline, recent_change
from labmu.metrology.top_down.significance import MATTERS, Outcome, RecentChange, Tests

# New results, under the keys that the component has in a document. They are in order of time, and
# `dates` may stand beside each list of them.
Data = Mapping[str, Any]
CHARTED = 150


@dataclass(frozen=True)
class Approved:
    """One component of an approved budget. `u`, `details` and its range's `u_c` are in its own basis.

    `where` names its range, if there are several. `u_at` gives the budget's absolute u at a level,
    or None for a level outside this range.
    """

    name: str
    where: str
    unit: str
    basis: Basis
    u: float
    dof: float
    weight: float
    details: dict[str, Any]
    u_c: float
    dof_c: float
    k: float
    u_at: Callable[[float], float | None]

    @property
    def relative(self) -> bool:
        return self.basis == "relative"

    def tests(self, detail: str = "") -> Tests:
        return Tests(f"“{self.name}”{detail}{self.where}", self.basis, self.unit)

    def scatter(self, new: Estimate, s: float, dof: float) -> Outcome:
        """A scatter that leaves U as it is passes. If the approved s is zero, the test uses u_c instead."""
        harmless = math.sqrt(s**2 + (MATTERS**2 - 1) * self.u_c**2 / self.weight)
        return self.tests().scatter(new, s or self.u_c, dof if s else math.inf, harmless)

    def recent(
        self,
        deviations: Sequence[float],
        dates: Sequence[Any],
        baseline: Baseline,
        detail: str = "",
        *,
        of_level: bool = True,
    ) -> Iterator[Outcome]:
        """Tests for a change among the latest results. It has an outcome only if it finds one.

        `deviations` are from the value that the results should have, in order of time. `dates` may be empty.
        """
        baseline = baseline if baseline.s else replace(baseline, s=self.u_c)
        if not baseline.s or not (
            alarm := recent_change(deviations, dates, baseline, self.u_c, of_level=of_level)
        ):
            return
        later, U, days = deviations[alarm.start :], self.k * self.u_c, list(dates) or [None] * len(deviations)
        tests, since = self.tests(detail), days[alarm.start]
        outside = sum(abs(each) > U for each in later)
        if alarm.change == "wider":
            s, was = (
                written(x, self.basis, self.unit)
                for x in (rms([x - alarm.baseline.mean for x in later]), alarm.baseline.s)
            )
            what = f"scatter more: s is {s}, and was {was}"
        else:
            what = (
                f"read {written(abs(mean(later) - alarm.baseline.mean), self.basis, self.unit)} "
                f"{alarm.change}"
            )
        when = f"since {since}" if since else f"from new result {alarm.start + 1:,} on"
        verb = "lies" if outside == 1 else "lie"
        yield Outcome(
            subject=tests.subject,
            test="recent-change",
            verdict="fails",
            message=f"{tests.subject}: {when}, the results {what}. Of these {len(later):,} results, "
            f"{outside:,} {verb} outside U.",
            basis=self.basis,
            unit=self.unit,
            change=RecentChange(
                since=since,
                count=len(later),
                outside=outside,
                U=U,
                deviations=list(deviations[-CHARTED:]),
                dates=days[-CHARTED:],
            ),
        )

    def drift(self, levels: list[float], old_mean: float, old_count: float, detail: str = "") -> Outcome:
        """Tests for a shift of the mean. `levels` are independent results, or the means of days."""
        scale, n = divisor(self.relative, old_mean, "values", "The mean"), len(levels)
        terms = [(sd(levels) / scale / math.sqrt(n), n - 1), (self.u / math.sqrt(old_count), old_count - 1)]
        shift = (mean(levels) - old_mean) / scale
        return self.tests(detail).shift(
            shift, Estimate.of(list(terms), {}), self.u_c, "the shift of the mean"
        )
