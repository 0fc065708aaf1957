"""The coverage intervals of a budget and its scenarios, one under another."""

from collections.abc import Sequence

from budgets.charts.canvas import ACCENT, MUTED, SECOND, Axes, Chart, cached, draw, label, text_width
from budgets.charts.scale import Scale
from budgets.presentation import figures
from budgets.presentation.studies import Compared

PITCH = 17
# More would not fit on a page.
MOST_ROWS = 30


@cached
def scenarios_chart(rows: Sequence[Compared], unit: str) -> Chart:
    rows = rows[:MOST_ROWS]
    names = [label(row.name, 36) for row in rows]
    title = label(rows[0].output.name, 30)
    svg = draw(
        lambda axes: _paint(axes, rows, names, title, label(unit, 20)),
        height=PITCH * len(rows) + 4,
        left=min(16 + max(map(text_width, names)), 300),
        top=22,
    )
    sizes = "; ".join(
        f"{name} ± {figures.significant(r.output.U)}" for name, r in zip(names, rows, strict=True)
    )
    return Chart(svg, f"Coverage intervals of {title}: {sizes}.")


def _paint(axes: Axes, rows: Sequence[Compared], names: list[str], title: str, unit: str) -> None:
    outputs = [row.output for row in rows]
    gum = {place: (o.value - o.U, o.value + o.U) for place, o in enumerate(outputs)}
    simulated = {place: o.monte_carlo.symmetric for place, o in enumerate(outputs) if o.monte_carlo}
    scale = Scale.around([end for ends in (*gum.values(), *simulated.values()) for end in ends])
    apart = 0.15 if simulated else 0
    for intervals, offset, colour, width, name in (
        (gum, -apart, ACCENT, 3, "GUM"),
        (simulated, apart, SECOND, 1.5, "Monte Carlo"),
    ):
        if intervals:
            lows, highs = scale.at(list(intervals.values())).T
            axes.hlines([p + offset for p in intervals], lows, highs, colour, linewidth=width, label=name)
    axes.plot(scale.at([o.value for o in outputs]), [p - apart for p in gum], "o", color=ACCENT, markersize=5)
    for end in scale.at(gum[0]):
        axes.axvline(end, color=MUTED, linewidth=0.6, linestyle="--")
    shift, places, labels = scale.labelled()
    axes.set_xticks(places, labels)
    axes.set_yticks(range(len(rows)), names)
    axes.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6), xlabel=title + shift + (f" ({unit})" if unit else ""))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
