"""Degradation over time, and the result with U beside the pass level."""

from budgets.charts.canvas import ACCENT, MUTED, PALE, SECOND, Axes, Chart, cached, draw
from labmu.metrology.assays.closed_bottle import Result


@cached
def degradation_chart(result: Result) -> Chart:
    def paint(axes: Axes) -> None:
        series = (
            ("Test substance", result.test, ACCENT, "o", "-"),
            ("Reference", result.reference, MUTED, "s", "-"),
            ("Toxicity control", result.toxicity, MUTED, "^", ":"),
        )
        for name, days, colour, marker, style in series:
            if days:
                axes.plot(
                    [0, *(d.day for d in days)], [0, *(d.mean for d in days)], style, color=colour, label=name
                )
                x, y = zip(*((d.day, bottle) for d in days for bottle in d.bottles), strict=True)
                axes.plot(x, y, marker, color=colour, markersize=3.5)
        axes.axhline(result.pass_level, color=SECOND, linestyle="--", label="Pass level")
        if window := result.window:
            axes.axvspan(
                window.start, window.end, color=PALE, alpha=0.5, linewidth=0, label="Window", zorder=0
            )
        if (last := result.test[-1].day) <= 70:
            axes.set_xticks(range(0, last + 1, 7))
        axes.set(xlabel="Day", ylabel="% degradation")
        axes.grid(axis="y")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, columnspacing=1)

    words = f"Degradation over time. The test substance is at {result.value:.0f} % on day {result.day}."
    return Chart(draw(paint, height=160, left=50, top=26), words)


@cached
def pass_level_chart(result: Result, U: float) -> Chart:
    rows, level = {f"Day {result.day}": result.value}, result.pass_level
    if result.window:
        rows["In the window"] = result.window.value
    places, values = range(len(rows)), list(rows.values())

    def paint(axes: Axes) -> None:
        axes.barh(places, 2 * U, 0.6, [value - U for value in values], color=PALE, label="± U")
        axes.plot(values, places, "o", color=ACCENT, label="Degradation")
        axes.axvline(level, color=SECOND, linestyle="--", label=f"Pass level, {level} %")
        axes.set(
            xlim=(min(0, min(values) - U - 2), max(100, max(values) + U + 2)), ylim=(len(rows) - 0.4, -0.6)
        )
        axes.set_yticks(places, list(rows))
        axes.set_xlabel("% degradation")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)

    low, high = result.value - U, result.value + U
    words = f"From {low:.0f} to {high:.0f} % degradation, beside the pass level of {level} %."
    return Chart(draw(paint, height=16 + 18 * len(rows), left=76, top=26), words)
