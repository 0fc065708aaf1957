"""Findings on what changes in a laboratory's routine: controls, matrices, and a default U."""

import math
from collections.abc import Iterator
from itertools import combinations

from scipy import special

from labmu.metrology.findings import Finding
from labmu.metrology.rounding import percent
from labmu.metrology.statistics import rms
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.findings.stability import MISLEADS
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding, some
from labmu.metrology.top_down.kinds import Control, Recovery
from labmu.metrology.top_down.kinds.recovery import RecoveryFigures
from labmu.metrology.top_down.selection import shared_sources

SANTE = "SANTE/11312/2021"
# So low that a method of 500 sound analytes seldom has one that is marked by chance.
MATRIX_LEVEL = 1e-4


@check
def data_stopped(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(BaseComponent):
        if newer := component.newer_series:
            yield finding(
                "data-stopped",
                "warning",
                "ISO/IEC 17025, 7.7.1",
                f"The results of {name} end on {newer.stopped}. The newer series “{newer.name}” has later "
                "results, and the budget does not use it.",
                "If that series is the control’s next lot, add it to this component.",
                budget.path(line, "series"),
            )


@check
def controls_added(budget: Evaluated) -> Iterator[Finding]:
    """Two controls measure the same precision, unless each names other sources that it covers."""
    for part in budget.budgets:
        controls = [
            line
            for line in part.lines
            if line.included and line.weight == 1 and line.role == "precision"
            if isinstance(line.component, Control)
        ]
        for a, b in combinations(controls, 2):
            if not (a.component.covers and b.component.covers) and not shared_sources(a, b):
                yield finding(
                    "controls-added",
                    "warning",
                    "CALA P19-02, A1.6.1 step 5",
                    f"“{a.name}” and “{b.name}”{budget.where(part)} both measure the precision. Their "
                    "variances are added, so U counts it twice.",
                    "Pool them: use both series in one component, where they count as two lots.",
                    budget.path(b, "pool"),
                )
                break


@check
def matrices_differ(budget: Evaluated) -> Iterator[Finding]:
    """Recoveries of unlike matrices, by a one-way analysis of variance."""
    for component, line, name in budget.lines(Recovery):
        splits = [each for each in RecoveryFigures.of(line).splits if each.fields == ["matrix"]]
        groups = splits[0].groups if splits else []
        n, centre = len(component.recoveries), RecoveryFigures.of(line).mean
        if not groups or n <= len(groups):
            continue
        within = sum((g.n - 1) * (g.s or 0) ** 2 for g in groups) / (n - len(groups))
        between = sum(g.n * (g.mean - centre) ** 2 for g in groups) / (len(groups) - 1)
        chance = special.fdtrc(len(groups) - 1, n - len(groups), between / within) if within else not between
        worst = max(math.hypot(g.mean - 1, math.sqrt(within)) for g in groups if g.n > 1)
        ratio = worst / (rms([recovery - 1 for recovery in component.recoveries]) or math.inf)
        if chance < MATRIX_LEVEL and ratio > MISLEADS:
            ranked = sorted(groups, key=lambda g: -abs(g.mean - 1))
            means = some([f"{percent(g.mean, 3)} in {g.name or '(no matrix)'}" for g in ranked])
            yield finding(
                "matrices-differ",
                "serious",
                SANTE,
                f"{name} pools matrices that differ: the mean recovery is {means}. One U is too small for "
                "some of them, and too large for others.",
                "Make a budget for each matrix, or for each group of like matrices.",
                budget.path(line),
            )


@check
def default_exceeded(budget: Evaluated) -> Iterator[Finding]:
    if not (default := budget.document.default_U):
        return
    for part in budget.budgets:
        if part.result.basis == "relative" and default < part.result.U:
            yield finding(
                "default-exceeded",
                "warning",
                SANTE,
                f"U{budget.where(part)} is {percent(part.result.U, 3)}, above the default of "
                f"{percent(default)}. The default cannot be used, so results get the larger U.",
                "Improve the method for this analyte, or report the larger U.",
                "default_U",
            )
