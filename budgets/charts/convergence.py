"""How the figures of a simulation settled, against the numerical tolerance δ."""

from budgets.cache import cached
from budgets.charts.canvas import ACCENT, GRID, INK, MUTED, SECOND, Axes, Chart, draw, label, words_only
from budgets.charts.scale import Scale
from budgets.presentation import figures
from labmu.metrology.model.monte_carlo.result import Progress
from labmu.metrology.model.result import OutputResult

LOOKS = {
    "mean": ("Estimate", INK, "-"),
    "u": ("Standard uncertainty", SECOND, "--"),
    "low": ("Lower end", ACCENT, "-."),
    "high": ("Upper end", ACCENT, ":"),
}


@cached
def convergence_chart(output: OutputResult) -> Chart:
    """Each figure less its last value, so that all four share an axis with δ."""
    steps = output.monte_carlo.convergence if output.monte_carlo else []
    if len(steps) < 2:
        return words_only("There are too few trials to show how the figures settle.")
    delta = output.validation.delta if output.validation else 0
    curves = {key: curve for key in LOOKS if (curve := _distances(steps, key))}
    reach = max(delta, *(abs(distance) for curve in curves.values() for _, distance in curve))
    up, across = Scale.around([-reach, reach], 0.06), Scale.around([0, steps[-1].trials], 0.001)
    unit = f" ({label(output.unit, 12)})" if output.unit else ""

    def paint(axes: Axes) -> None:
        axes.axhspan(*up.at([-delta, delta]), facecolor=GRID, edgecolor=MUTED, linewidth=0.4, label="± δ")
        for key, curve in curves.items():
            name, colour, style = LOOKS[key]
            trials, distances = zip(*curve, strict=True)
            axes.plot(across.at(trials), up.at(distances), style, color=colour, linewidth=1.2, label=name)
        ticks = [int(tick) for tick in across.ticks()[1]]
        axes.set_xticks(across.at(ticks), list(map(figures.count, ticks)))
        axes.set_yticks(*up.labelled()[1:])
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="Trials", ylabel=f"Less its last value{unit}")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=5, borderaxespad=0, columnspacing=1)

    return Chart(
        draw(paint, height=130, left=72, right=32, top=20),
        f"Convergence of the figures of {output.name} over {figures.count(steps[-1].trials)} trials, "
        f"against δ = {figures.with_unit(figures.significant(delta, 1), output.unit)}.",
    )


def _distances(steps: list[Progress], key: str) -> list[tuple[int, float]]:
    if (last := getattr(steps[-1], key)) is None:
        return []
    return [(step.trials, value - last) for step in steps if (value := getattr(step, key)) is not None]
