"""A result against its limits."""

from budgets.charts.canvas import ACCENT, INK, PALE, SECOND, SERIOUS, Axes, Chart, cached, draw, label
from labmu.metrology.conformity import Decision, Rule


@cached
def conformity_chart(
    value: float, interval: tuple[float, float], rule: Rule, decision: Decision, unit: str = ""
) -> Chart:
    """The result with its coverage interval, the limits, and the guard bands between them."""
    pairs = ((rule.lower, decision.acceptance_lower), (rule.upper, decision.acceptance_upper))
    limits = [(limit, accepted) for limit, accepted in pairs if limit is not None]
    marks = [value, *interval, *(x for pair in limits for x in pair if x is not None)]
    margin = 0.12 * ((max(marks) - min(marks)) or abs(value) or 1)
    left, right = min(marks) - margin, max(marks) + margin

    def paint(axes: Axes) -> None:
        start, end = (
            (left if rule.lower is None else rule.lower),
            (right if rule.upper is None else rule.upper),
        )
        axes.axvspan(start, end, color=PALE, alpha=0.4, linewidth=0, label="Within the limits")
        for limit, accepted in limits:
            axes.axvline(limit, color=SERIOUS, linewidth=1.2, label="Limit")
            if accepted is not None and accepted != limit:
                axes.axvspan(limit, accepted, color=SECOND, alpha=0.18, linewidth=0, label="Guard band")
                axes.axvline(accepted, color=SECOND, linewidth=1, linestyle="--", label="Acceptance limit")
        axes.plot(interval, [0, 0], color=ACCENT, marker="|", markersize=9, linewidth=1.5)
        axes.plot([value], [0], "o", color=INK, markersize=5, label="Result")
        axes.set(xlim=(left, right), ylim=(-1, 1), yticks=[], xlabel=label(unit, 60))
        axes.ticklabel_format(axis="x", useOffset=False)
        handles, names = axes.get_legend_handles_labels()
        named = dict(zip(names, handles, strict=True))
        axes.legend(
            named.values(), named, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, columnspacing=1
        )

    return Chart(
        draw(paint, height=50, left=24, top=26), f"The result against its limits. {decision.statement}"
    )
