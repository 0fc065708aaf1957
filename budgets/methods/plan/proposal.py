"""Proposing a plan's ranges from the levels of its controls."""

from collections.abc import Mapping, Sequence
from math import log
from statistics import median

from budgets.methods.analytes import Analyte
from budgets.methods.plan.settings import Kind, RangeChoice, names_for
from budgets.models import Basis, Series
from budgets.qc.series.contents import contents_of
from labmu.metrology.top_down.scatter_by import Sample

# Controls whose levels differ by less than this factor are pooled in one range.
SAME_LEVEL = 2
# The lowest range is absolute if its control lies this far under the next, or has an RSD this much larger.
FAR_BELOW, LARGER_RSD = 10, 1.5

Levels = list[dict[str, Sample]]  # for each analyte, its controls by name


def propose_ranges(uses: Mapping[str, str], analytes: Sequence[Analyte]) -> list[RangeChoice]:
    """A range for each level of control. Duplicates and the data on bias count in all of them.

    Spikes count only where nothing better shows the bias.
    """
    controls = names_for(uses, Kind.CONTROL)
    references = names_for(uses, Kind.MATERIALS) + names_for(uses, Kind.PT)
    shared = names_for(uses, Kind.REPLICATES) + (references or names_for(uses, Kind.RECOVERY))
    shared = [name for name in shared if name not in controls]
    levels = [_controls_of(analyte, controls) for analyte in analytes]
    groups: list[list[str]] = []
    for name in sorted(controls, key=lambda name: sum(log(_ratio(levels, name, x)) for x in controls)):
        if groups and _ratio(levels, name, groups[-1][0]) < SAME_LEVEL:
            groups[-1].append(name)
        else:
            groups.append([name])
    ranges = [RangeChoice(Basis.RELATIVE, [*group, *shared]) for group in groups or [[]]]
    if len(groups) > 1 and _is_near_the_limit(levels, groups[0][0], groups[1][0]):
        ranges[0] = RangeChoice(Basis.ABSOLUTE, ranges[0].uses)
    return ranges


def _controls_of(analyte: Analyte, names: Sequence[str]) -> dict[str, Sample]:
    found = {name: analyte.series_called(name, Series.Kind.CONTROL) for name in names}
    values = {name: contents_of(series).values() for name, series in found.items() if series}
    usable = {name: Sample.of(own) for name, own in values.items() if own and max(map(abs, own)) < 1e100}
    return {name: sample for name, sample in usable.items() if sample.mean > 0}


def _ratio(levels: Levels, name: str, other: str) -> float:
    """The usual ratio of the two controls' means."""
    return median([own[name].mean / own[other].mean for own in levels if {name, other} <= own.keys()] or [1])


def _is_near_the_limit(levels: Levels, low: str, high: str) -> bool:
    both = [(own[low], own[high]) for own in levels if {low, high} <= own.keys() and own[high].s]
    rsd_ratio = median([(a.s / a.mean) / (b.s / b.mean) for a, b in both] or [1])
    return _ratio(levels, high, low) >= FAR_BELOW or rsd_ratio > LARGER_RSD
