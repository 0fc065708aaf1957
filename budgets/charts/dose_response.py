"""A test's responses, its fitted curve and that curve's band."""

from budgets.charts.canvas import ACCENT, INK, MUTED, PALE, SECOND, Axes, Chart, cached, draw, label
from labmu.metrology.assays.dose_response import Document, Result
from labmu.metrology.statistics import mean


@cached
def dose_response_chart(document: Document, result: Result) -> Chart:
    def paint(axes: Axes) -> None:
        axes.set_xscale("log")
        (_counts if result.groups else _responses)(axes, document, result)
        if result.fit:
            x, y, low, high = zip(
                *((p.concentration, p.fitted, p.low, p.high) for p in result.fit.curve), strict=True
            )
            axes.plot(x, y, color=ACCENT, label="Smoothed" if low[0] is None else "Fitted")
            if low[0] is not None:
                axes.fill_between(x, low, high, color=PALE, alpha=0.6, linewidth=0, label="Confidence band")
        for e in result.estimates:
            if e.value and e.low and e.high:
                height = _height(e.effect, result)
                axes.plot([e.low, e.high], [height] * 2, color=SECOND, marker="|")
                axes.plot(e.value, height, "D", color=SECOND, markersize=4)
                axes.annotate(e.name, (e.high, height), (5, -3), textcoords="offset points", color=SECOND)
        start, end = axes.get_xlim()
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(
            lambda x, _: f"{x:g}" if end / start < 10 or (end / start < 1000 and f"{x:e}"[0] in "25") else ""
        )
        axes.set_xlabel("Concentration" + (f" ({label(document.unit, 30)})" if document.unit else ""))
        axes.grid(axis="y")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)

    shown = "with the fitted curve" if result.fit else "with no curve, as the data support none"
    return Chart(draw(paint, height=180, left=56, top=26), f"Response against concentration, {shown}.")


def _counts(axes: Axes, document: Document, result: Result) -> None:
    tested = [group for group in result.groups if group.concentration]
    x = [group.concentration for group in tested]
    y, low, high = zip(*(g.corrected or (g.observed, g.low, g.high) for g in tested), strict=True)
    axes.vlines(x, low, high, color=MUTED, linewidth=0.8)
    axes.plot(x, y, "o", color=INK, markersize=4, label="Observed, with exact limits", zorder=3)
    axes.set(ylim=(-3, 103), ylabel="% affected, corrected" if tested[0].corrected else "% affected")


def _responses(axes: Axes, document: Document, result: Result) -> None:
    x, y = zip(*((r.concentration, r.response) for r in document.responses if r.concentration), strict=True)
    axes.plot(x, y, "o", color=INK, markersize=3.5, label="Measured", zorder=3)
    if control := [r.response for r in document.responses if not r.concentration]:
        axes.axhline(mean(control), color=MUTED, linestyle=":", label="Control’s mean")
    axes.set_ylabel(label(document.response_name, 36) or "Response")


def _height(effect: float, result: Result) -> float:
    if result.groups or not result.fit:
        return effect
    value = {parameter.name: parameter.value for parameter in result.fit.parameters}
    return value["d"] + (value.get("c", 0) - value["d"]) * effect / 100
