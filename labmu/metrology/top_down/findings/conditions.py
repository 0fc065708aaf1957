"""A finding on instruments, analysts or reagent lots whose results differ."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scipy import special

from labmu.metrology.findings import Finding
from labmu.metrology.rounding import significant
from labmu.metrology.top_down.findings.stability import MISLEADS
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding, some
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.scatter_by import MOST_GROUPS, Sample, merged, pooled_sd

CONDITIONS = {"instrument": "instruments", "analyst": "analysts", "reagent_lot": "reagent or calibrator lots"}
LEVEL = 0.001
FEWEST_IN_A_GROUP = 3


@check
def groups_differ(budget: Evaluated) -> Iterator[Finding]:
    for data, line, _ in budget.data_sets:
        for field, words in CONDITIONS.items() if line.counts and data.context else ():
            groups = _by(data, field)
            if not 1 < len(groups) <= MOST_GROUPS:
                continue
            samples = list(groups.values())
            if what := "mean" if _means_differ(samples) else "s" if _scatters_differ(samples) else "":
                figures = [f"{significant(getattr(own, what), 3)} for {name}" for name, own in groups.items()]
                yield finding(
                    "groups-differ",
                    "warning",
                    "ISO/IEC 17025, 7.7.1",
                    f"The {words} of {data.name} differ: the {what} is {some(figures)}. U includes the "
                    "difference, but holds only on average over them.",
                    "Remove the cause, or state a U for each of them.",
                    data.path,
                )


def _by(data: DataSet, field: str) -> dict[str, Sample]:
    values = defaultdict(list)
    for value, about in zip(data.values, data.context, strict=False):
        if name := getattr(about, field):
            values[name].append(value)
    return {
        name: Sample.of(values[name]) for name in sorted(values) if len(values[name]) >= FEWEST_IN_A_GROUP
    }


def _means_differ(samples: Sequence[Sample]) -> bool:
    """By an analysis of variance. It matters if two means lie more than one s apart."""
    whole, s, means = merged(samples), pooled_sd(samples) or 0.0, [each.mean for each in samples]
    if max(means) - min(means) <= s or not s:
        return max(means) - min(means) > s
    between = math.hypot(*(math.sqrt(each.n) * (each.mean - whole.mean) / s for each in samples))
    ratio = between * between / (len(samples) - 1)
    return bool(special.fdtrc(len(samples) - 1, whole.n - len(samples), ratio) < LEVEL)


def _scatters_differ(samples: Sequence[Sample]) -> bool:
    """The widest against the others, by an F test. It matters if U is misleading for the widest."""
    *others, widest = sorted(samples, key=lambda each: each.s)
    if not (s := pooled_sd(others)) or widest.s <= MISLEADS * merged(samples).s:
        return False
    ratio, dof = widest.s / s, sum(each.n - 1 for each in others)
    return bool(len(samples) * special.fdtrc(widest.n - 1, dof, ratio * ratio) < LEVEL)
