"""Noticing a recent change of level or scatter among many good results, by self-starting CUSUMs.

Each result is compared with all sound results before it (Hawkins, 1987), so the test does not stay as
uncertain as the few results that U was approved on.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from scipy import special

# In log-likelihood ratios. The benchmark `checks` shows the false alarms and the delays that they give.
LEVEL_LIMIT, SCATTER_LIMIT = 12.0, 9.0
# One result adds at most this share of a limit, so that it takes three results to raise an alarm.
LARGEST_STEP = 0.4
# A sum stops growing here, so that it comes back to zero soon after the cause is removed.
CEILING = 1.5
# Results join the baseline while every sum is under this share of its limit.
QUIET = 0.35
SAME_DAY_CORRELATION = 0.5

Change = Literal["higher", "lower", "wider"]


@dataclass(frozen=True)
class Baseline:
    """`n` results gave the mean, and `dof` belongs to s. With an infinite n, the mean is known."""

    mean: float
    n: float
    s: float
    dof: float

    def score(self, value: float) -> float:
        """The standard normal deviate that is as probable as this result."""
        if not self.n:
            return 0.0
        t = (value - self.mean) / (self.s * math.sqrt(1 + 1 / self.n))
        return math.copysign(min(-float(special.ndtri(special.stdtr(self.dof, -abs(t)))), 30.0), t)

    def including(self, value: float) -> "Baseline":
        if not self.n:
            return replace(self, mean=value, n=1)
        away, share = value - self.mean, 1 / (self.dof + 1)
        s = math.hypot(self.s * math.sqrt(1 - share), away * math.sqrt(share / (1 + 1 / self.n)))
        return Baseline(self.mean + away / (self.n + 1), self.n + 1, s, self.dof + 1)


class Alarm(NamedTuple):
    """`start` is the position of the first result that has changed, and `baseline` is as it was before."""

    change: Change
    start: int
    baseline: Baseline


def recent_change(
    values: Sequence[float], days: Sequence[object], baseline: Baseline, u_c: float, *, of_level: bool = True
) -> Alarm | None:
    """The change that holds at the last result, if there is one. `values` are in order of time.

    It looks for a shift of 2 s, and for a doubled s. Where other terms make `u_c` much larger than s, it
    looks for changes that are large enough to matter to U.
    """
    room = min(max(u_c / baseline.s, 1.0), 1e6)
    shift, harmless = max(2.0, 1.5 * room), max(1.0, 0.6 * room)
    limits: dict[Change, float] = {"higher": LEVEL_LIMIT, "lower": LEVEL_LIMIT} if of_level else {}
    limits["wider"] = SCATTER_LIMIT
    sums, starts = dict.fromkeys(limits, 0.0), dict.fromkeys(limits, 0)
    alarms: dict[Change, Alarm] = {}
    pending: list[float] = []
    for i, (value, weight) in enumerate(zip(values, _weights(days, len(values)), strict=True)):
        z = baseline.score(value)
        steps = {
            "higher": shift * (z - shift / 2),
            "lower": shift * (-z - shift / 2),
            "wider": 3 / 8 * (z / harmless) ** 2 - math.log(2),
        }
        pending.append(value)
        for change, limit in limits.items():
            starts[change] = starts[change] if sums[change] else i
            step = weight * min(steps[change], LARGEST_STEP * limit)
            sums[change] = min(max(sums[change] + step, 0.0), CEILING * limit)
            if sums[change] > limit:
                alarms.setdefault(change, Alarm(change, starts[change], baseline))
            elif not sums[change] and change in alarms:
                del alarms[change]
                pending.clear()  # results of a bad period never join the baseline
        if not alarms and all(sums[change] < QUIET * limit for change, limit in limits.items()):
            for sound in pending:
                baseline = baseline.including(sound)
            pending.clear()
    found = sorted(
        (_described(each, values, of_level) for each in alarms.values()), key=lambda each: each.start
    )
    if not found:
        return None
    # A shift is the likelier story unless it began much later than the scatter grew.
    halfway = (found[0].start + len(values)) / 2
    return next((each for each in found if each.change != "wider" and each.start <= halfway), found[0])


def _described(alarm: Alarm, values: Sequence[float], of_level: bool) -> Alarm:
    """A large shift raises the alarm for scatter too, and the other way round. The results tell which it
    is."""
    away = [(value - alarm.baseline.mean) / alarm.baseline.s for value in values[alarm.start :]]
    shift = sum(away) / len(away)
    is_shift = of_level and abs(shift) * math.sqrt(2 * len(away)) > math.hypot(*away)
    return alarm._replace(change=("higher" if shift > 0 else "lower") if is_shift else "wider")


def _weights(days: Sequence[object], count: int) -> list[float]:
    """Results of one day share part of their error, and so count for less."""
    sizes = Counter(days)
    if len(sizes) < 2:
        return [1.0] * count
    return [1 / (1 + SAME_DAY_CORRELATION * (sizes[day] - 1)) if day else 1.0 for day in days]


def contrasts(group: Sequence[float]) -> list[float]:
    """n replicates as n − 1 independent deviations that have their s (Helmert's transformation)."""
    return [(sum(group[:i]) / i - group[i]) * math.sqrt(i / (i + 1)) for i in range(1, len(group))]
