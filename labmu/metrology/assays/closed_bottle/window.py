"""The days within which the pass level must be reached, counted from 10 % degradation (OECD 301)."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from labmu.metrology.assays.closed_bottle.degradation import LAST_DAY
from labmu.metrology.assays.closed_bottle.result import DegradationDay, DegradationWindow

START_LEVEL = 10
DAYS = {"10-day": 10, "14-day": 14}


def window_of(test: Sequence[DegradationDay], days: int, pass_level: float) -> DegradationWindow | None:
    """The window, by linear interpolation between the daily means. None until degradation reaches 10 %."""
    curve = [(0, 0.0), *((day.day, round(day.mean, 9)) for day in test if day.day <= LAST_DAY)]
    rise = next(((a, b) for a, b in pairwise(curve) if b[1] >= START_LEVEL), None)
    if not rise:
        return None
    (before, under), (after, over) = rise
    start = before + (after - before) * (START_LEVEL - under) / (over - under)
    end = min(start + days, LAST_DAY)
    at_end = float(np.interp(end, [day for day, _ in curve], [mean for _, mean in curve]))
    value = max([at_end, *(mean for day, mean in curve if day <= end)])
    # However the curve rose between two readings, the window opened between them.
    if value >= pass_level:
        is_read = any(mean >= pass_level for day, mean in curve if day <= before + days)
    else:
        is_read = any(mean < pass_level for day, mean in curve if day >= min(after + days, LAST_DAY))
    return DegradationWindow(
        days=days, start=start, end=end, value=value, is_over=curve[-1][0] >= end, is_interpolated=not is_read
    )
