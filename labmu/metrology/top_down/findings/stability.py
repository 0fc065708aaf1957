"""Findings on results that did not stay the same: in level, or in scatter."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from scipy import special

from labmu.metrology.findings import Finding
from labmu.metrology.rounding import percent, significant
from labmu.metrology.statistics import correlation, fit_line, mean, sd
from labmu.metrology.top_down import changes
from labmu.metrology.top_down.budget import RangeBudget, range_budget
from labmu.metrology.top_down.findings.data import FEWEST_RESULTS
from labmu.metrology.top_down.findings.subject import Evaluated, check, counted, finding
from labmu.metrology.top_down.kinds import Control, Recovery
from labmu.metrology.top_down.kinds.biases import is_gross
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.significance import MATTERS
from labmu.refusal import Refusal

CLAUSE = "ISO/IEC 17025, 7.7.1"
# A U that should be larger by this factor misleads.
MISLEADS = 1.2
# A laboratory has hundreds of analytes, and seldom should one of them get a serious finding by chance.
SERIOUS_LEVEL = 1e-4
FEWEST_FOR_A_CORRELATION, LEAST_CORRELATION = 15, 0.3


@dataclass(frozen=True)
class Run:
    """A data set by date, or as given if it is not dated throughout. `positions` are those in the set.

    `starts` are the places at which a day begins. Results of one day share that day's error, so the tests
    in time take only its first: replicates would pass for evidence of a change.
    """

    data: DataSet
    dated: bool
    positions: list[int]
    times: list[float]
    values: list[float]
    starts: list[int]

    @classmethod
    def of(cls, data: DataSet) -> Self:
        n, days = len(data.values), [float(c.date.toordinal()) for c in data.context if c.date]
        dated = len(days) == n and len(set(days)) > 1
        times = days if dated else [float(i) for i in range(n)]
        positions = sorted(range(n), key=times.__getitem__)
        times.sort()
        starts = [i for i in range(n) if not i or times[i] > times[i - 1]]
        return cls(data, dated, positions, times, [data.values[i] for i in positions], starts)

    def daily(self) -> tuple[list[float], list[float]]:
        """The time and the value of each day's first result."""
        return [self.times[i] for i in self.starts], [self.values[i] for i in self.starts]

    def since(self, cut: int) -> str:
        position = self.positions[cut]
        return f"from {self.data.context[position].date if self.dated else f'#{position + 1}'}"

    def path(self, cut: int) -> str:
        return f"{self.data.path}.{self.positions[cut]}"


@check
def stability(budget: Evaluated) -> Iterator[Finding]:
    """Find changes of level or scatter.

    Results at two levels also seem to drift and to scatter more, so only the cause is reported.
    """
    for data, line, part in budget.data_sets:
        if not line.counts or len(data.values) < FEWEST_RESULTS:
            continue
        run = Run.of(data)
        if level := _jump(budget, run, line) or _two_levels(budget, run, line):
            yield level
        else:
            yield from list(_drift(run)) or _correlated(run, line)
            yield from _precision_changed(budget, run, line, part)


def _level(budget: Evaluated, line: Line, values: Sequence[float]) -> str:
    if isinstance(line.component, Recovery):
        return percent(mean(values), 3)
    is_in_unit = not isinstance(line.component, Control) or line.component.basis != "relative"
    return f"{significant(mean(values), 3)} {budget.document.unit if is_in_unit else ''}".strip()


def _may_be_matrices(line: Line, a: Sequence[float], b: Sequence[float]) -> bool:
    """Whether two levels may be two matrices.

    Recoveries are meant to span matrices and spike levels, and their rms holds the differences.
    """
    return isinstance(line.component, Recovery) and not is_gross(mean(a), mean(b))


def _jump(budget: Evaluated, run: Run, line: Line) -> Finding | None:
    times, daily = run.daily()
    found = changes.jump(daily)
    if not found or found[1] <= correlation(times, daily) ** 2:  # a line fits better: it is a drift
        return None
    cut = run.starts[found[0]]
    doubles_s = found[1] > 3 / 4 and _chance_of_a_jump(len(daily), found[1]) < SERIOUS_LEVEL
    parts = run.values[:cut], run.values[cut:]
    before, after = (_level(budget, line, values) for values in parts)
    return finding(
        "level-jump",
        "serious" if doubles_s and not _may_be_matrices(line, *parts) else "warning",
        CLAUSE,
        f"The results of {run.data.name} jump in level: the first {cut:,} average {before}, and the "
        f"{len(run.values) - cut:,} {run.since(cut)} on average {after}.",
        "Look for another lot, material or calibration. Enter a control’s new lot, give another material "
        "its own series, or use a period in which the level was stable.",
        run.path(cut),
    )


def _chance_of_a_jump(n: int, explained: float) -> float:
    """At most, that some cut of n stable results explains this share of their variance."""
    return n * float(special.betainc((n - 2) / 2, 0.5, max(1 - explained, 0)))


def _two_levels(budget: Evaluated, run: Run, line: Line) -> Finding | None:
    if (border := changes.two_levels(run.values)) is None:
        return None
    sides = [[i for i, x in enumerate(run.values) if (x > border) == high] for high in (False, True)]
    few, many = sorted(sides, key=len)
    parts = [[run.values[i] for i in side] for side in (many, few)]
    usual, odd = (_level(budget, line, values) for values in parts)
    may_be_meant = _may_be_matrices(line, *parts)
    return finding(
        "two-levels",
        "warning" if may_be_meant else "serious",
        CLAUSE,
        f"The results of {run.data.name} lie at two levels: {len(many):,} average {usual}, and "
        f"{len(few):,} average {odd}. They cannot all be of one stable sample.",
        "If they are of different matrices, check that one U suits both."
        if may_be_meant
        else "Look for results of another material, or in another unit. Exclude them, or undo their import.",
        run.path(few[0]),
    )


def _drift(run: Run) -> Iterator[Finding]:
    """A slope that is significant at 1 %, and that moves the results by more than their scatter about it."""
    times, daily = run.daily()
    if (n := len(daily)) < FEWEST_RESULTS:
        return
    r, t = correlation(times, daily), special.stdtrit(n - 2, 0.995)
    if r**2 <= t**2 / (t**2 + n - 2):
        return
    fit = fit_line(run.times, run.values)
    if abs(change := fit.slope * (run.times[-1] - run.times[0])) > fit.s:
        yield finding(
            "drift",
            "warning",
            CLAUSE,
            f"The results of {run.data.name} {'rise' if change > 0 else 'fall'} by about "
            f"{significant(abs(change), 2)} from first to last, "
            f"{'by date' if run.dated else 'in the order given'}.",
            "Check the material's stability and the calibration, and use a period in which the method "
            "was stable.",
            run.data.path,
        )


def _correlated(run: Run, line: Line) -> Iterator[Finding]:
    """Each result is like the one before, by a one-sided test of their correlation at 1 %."""
    daily = run.daily()[1]
    if (n := len(daily)) < FEWEST_FOR_A_CORRELATION or line.role != "precision":
        return
    r = correlation(daily[:-1], daily[1:]) + 1 / n
    if r > max(LEAST_CORRELATION, 2.33 / math.sqrt(n)):
        worth = max(1, round(n * (1 - min(r, 1)) / (1 + r)))
        yield finding(
            "results-correlated",
            "warning",
            "GUM 4.2.7",
            f"Each result of {run.data.name} is like the one before it (r = {min(r, 1):.2f}). So the {n:,} "
            f"results say only as much as about {worth:,} independent ones, and s is probably too small.",
            "Collect results over a longer time, with several calibrations and reagent lots.",
            run.data.path,
        )


def _precision_changed(budget: Evaluated, run: Run, line: Line, part: RangeBudget) -> Iterator[Finding]:
    if not isinstance(line.component, Control) or not (day := changes.wider_scatter(run.daily()[1])):
        return
    cut = run.starts[day]
    earlier, later = run.values[:cut], run.values[cut:]
    recent = line.component.with_values(run.data.path, later)
    components = [recent if other is line else other.component for other in part.lines]
    try:
        anew = range_budget(budget.document, part.part.model_copy(update={"components": components}))
    except Refusal:  # their mean is zero, which has a finding of its own
        return
    now, U = part.result.U, anew.result.U
    if MATTERS * now >= U:
        return
    is_relative = line.basis == "relative" and mean(earlier)
    before, after = (
        budget.figure(sd(x) / abs(mean(x)), "relative", 3)
        if is_relative
        else budget.figure(sd(x), "absolute", 3)
        for x in (earlier, later)
    )
    pooled, alone = (budget.figure(figure, part.result.basis, 3) for figure in (now, U))
    yield finding(
        "precision-changed",
        "serious" if MISLEADS * now < U and _chance_of_a_rise(earlier, later) < SERIOUS_LEVEL else "warning",
        CLAUSE,
        f"The precision of {run.data.name} has worsened: s is {before} in the first {cut:,} results, and "
        f"{after} in the {counted(len(later), 'result')} {run.since(cut)} on. Pooling them gives too small "
        f"a U: {pooled}, where the later ones alone give {alone}.",
        "Use only the later results, or remove the cause and collect new ones.",
        run.path(cut),
    )


def _chance_of_a_rise(earlier: Sequence[float], later: Sequence[float]) -> float:
    ratio = sd(later) / sd(earlier) if sd(earlier) else math.inf
    return float(special.fdtrc(len(later) - 1, len(earlier) - 1, ratio * ratio))
