"""Whether results lie so far from where they belong that a mix-up is likelier than a bias."""

from collections.abc import Sequence

from budgets.rendering.figures import counted, percent, significant, with_unit
from labmu.metrology.schema import LARGEST
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.control_charts import control_limits
from labmu.metrology.top_down.kinds.biases import is_gross

# A few results in close agreement give narrow limits, which an ordinary month would pass.
LEAST_JUMP = 0.1


def far_from_stored(values: Sequence[float], stored: Sequence[float], unit: str) -> str:
    """Says so if their mean is beyond the action limits of the stored results, and over 10 % away."""
    if not values or len(stored) < 2 or _too_large(*values, *stored):
        return ""
    limits, level = control_limits(stored), mean(values)
    low, high = limits.action
    if low <= level <= high or abs(level - limits.centre) <= LEAST_JUMP * abs(limits.centre):
        return ""
    return f"{_average(values, unit)}. The series averages {level_of(stored, unit)}."


def far_from_certified(values: Sequence[float], certified: float, unit: str) -> str:
    """Says so if their mean is under 2/3 of the certified value, or over 3/2 of it."""
    if not (values and certified) or _too_large(*values) or _too_large(ratio := mean(values) / certified):
        return ""
    if not is_gross(mean(values), certified):
        return ""
    return f"{_average(values, unit)}, which is {percent(ratio)} of the certified value."


def level_of(values: Sequence[float], unit: str) -> str:
    """Their mean, to the few digits that tell one material from another. Empty if there is none."""
    return with_unit(significant(mean(values)), unit) if values and not _too_large(*values) else ""


def _average(values: Sequence[float], unit: str) -> str:
    return f"The mean of {counted(len(values), 'result')} is {level_of(values, unit)}"


def _too_large(*numbers: float) -> bool:
    return max(map(abs, numbers)) > LARGEST
