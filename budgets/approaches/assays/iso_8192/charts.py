"""Oxygen against time, and inhibition against concentration."""

import math
from collections.abc import Sequence

from budgets.rendering import figures
from budgets.rendering.charts.canvas import (
    ACCENT,
    INK,
    MUTED,
    PALE,
    SECOND,
    SERIOUS,
    Axes,
    Chart,
    cached,
    draw,
)
from labmu.metrology.assays.iso_8192 import Document, Result
from labmu.metrology.assays.iso_8192.result import INHIBITIONS, RespirationEC50, RespirationOutput

MOST_POINTS, MOST_NAMED = 1500, 12
# A band that leaves these limits says no more by being drawn whole.
LOWEST, HIGHEST = -60, 160


@cached
def inhibition_chart(points: Sequence[RespirationOutput], ec50: RespirationEC50) -> Chart:
    x = [math.log10(point.concentration) for point in points]
    low, high = [p.value - p.U for p in points], [p.value + p.U for p in points]

    def paint(axes: Axes) -> None:
        axes.fill_between(x, low, high, color=PALE, linewidth=1, label="GUM, ± U")
        if runs := [point.monte_carlo.symmetric for point in points if point.monte_carlo]:
            for end, words in enumerate(("Monte Carlo", None)):
                axes.plot(x, [run[end] for run in runs], "--", color=INK, linewidth=0.7, label=words)
        axes.plot(x, [point.value for point in points], "o-", markersize=3.4, color=ACCENT, linewidth=1)
        axes.axhline(50, color=MUTED, linewidth=0.8)
        if ec50.value and ec50.interval:
            ends = [math.log10(c) for c in (ec50.interval[0], ec50.value, ec50.interval[1])]
            axes.plot(ends, [50] * 3, "D-", markevery=[1], markersize=4, color=SECOND, label="EC50")
        margin = 0.04 * (x[-1] - x[0]) or 0.5
        axes.set_xticks(x, [figures.stored(point.concentration) for point in points])
        axes.set(xlim=(x[0] - margin, x[-1] + margin), xlabel="Concentration (mg/L), log scale")
        axes.set(
            ylim=(max(LOWEST, min(0, *low) - 5), min(HIGHEST, max(100, *high) + 5)), ylabel="Inhibition (%)"
        )
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)
        axes.grid()

    words = f"Inhibition of {INHIBITIONS[ec50.name]} at {figures.counted(len(points), 'concentration')}"
    return Chart(draw(paint, height=120, left=52, top=20), f"{words}, with its coverage band.")


@cached
def oxygen_chart(document: Document, result: Result) -> Chart:
    shown = document.readings[:: -(-len(document.readings) // MOST_POINTS)]
    proposed = [outlier.reading for curve in result.curves for outlier in curve.proposed]
    with_atu = {vessel.vessel for vessel in document.vessels if vessel.atu}

    def paint(axes: Axes) -> None:
        axes.axhspan(document.oxygen_low, document.oxygen_high, color=PALE, alpha=0.3, linewidth=0)
        axes.plot([r.time for r in shown], [r.oxygen for r in shown], ".", markersize=2.5, color=MUTED)
        for atu, colour, words in ((False, ACCENT, "Without ATU"), (True, INK, "With ATU")):
            if curves := [curve for curve in result.curves if (curve.vessel in with_atu) == atu]:
                times = [t for c in curves for t in (c.start, c.start + c.dt, math.nan)]
                oxygen = [rho for c in curves for rho in (c.rho1, c.rho2, math.nan)]
                axes.plot(times, oxygen, "--" if atu else "-", color=colour, linewidth=0.8, label=words)
        if len(result.curves) <= MOST_NAMED:
            for index, c in enumerate(result.curves):
                # Replicates end side by side, so their names go above and below by turns.
                offset, end = (3, -5 if index % 2 else 1), (c.start + c.dt, c.rho2)
                axes.annotate(
                    c.vessel[:12], end, offset, textcoords="offset points", fontsize=6, parse_math=False
                )
        for marked, mark, colour, words in (
            (proposed, "o", SECOND, "Proposed outlier"),
            (document.exclusions, "x", SERIOUS, "Left out"),
        ):
            if marked:
                times, oxygen = [r.time for r in marked], [r.oxygen for r in marked]
                axes.plot(times, oxygen, mark, color=colour, fillstyle="none", label=words)
        axes.set(xlabel="Time (min)", ylabel="Oxygen (mg/L)")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)

    words = f"Oxygen against time in {figures.counted(len(result.curves), 'vessel')}, with the fitted lines."
    return Chart(draw(paint, height=170, left=52, top=20), words)
