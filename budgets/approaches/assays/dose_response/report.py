"""One toxicity test: its effect concentrations, kept apart from the method's uncertainty."""

from collections.abc import Iterator

from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column
from budgets.rendering.charts.canvas import ACCENT, INK, MUTED, PALE, SECOND, Axes, Chart, cached, draw, label
from budgets.rendering.figures import significant, stored
from labmu.metrology.assays.dose_response import Document, Result
from labmu.metrology.assays.dose_response.result import DoseFit, DoseGroup, EffectConcentration
from labmu.metrology.statistics import mean


@cached
def dose_response_chart(document: Document, result: Result) -> Chart:
    def paint(axes: Axes) -> None:
        axes.set_xscale("log")
        (_draw_counts if result.groups else _responses)(axes, document, result)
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


def _draw_counts(axes: Axes, document: Document, result: Result) -> None:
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


NOT_THE_METHODS = (
    "The confidence limits describe only the scatter within this one test. They are not the method’s "
    "measurement uncertainty, which also holds the variation between tests, organisms and analysts."
)
PARAMETERS = {"b": "Steepness, b", "c": "Plateau, c", "d": "Control’s response, d", "e": "Midpoint, e"}


def headline(document: Document, result: Result) -> str:
    stated = "; ".join(_stated(e, document.unit) for e in result.estimates)
    return f"{stated}; {_limits(result)} of this test" if result.fit else stated


def for_customers(document: Document, result: Result) -> str:
    return f"The data of one test were evaluated by {_method(document)}. {NOT_THE_METHODS}"


def body(document: Document, result: Result) -> Iterator[Block]:
    yield blocks.heading("Result of this test")
    for e in result.estimates:
        note = f"In brackets, the {_limits(result)} of this test, by {_method(document)}."
        label = " of ".join(filter(None, [e.name, document.substance]))
        yield blocks.statement(
            label, _stated(e, document.unit), note if e.value else f"No figure is given, as {e.explanation}."
        )
    yield from blocks.serious_warning(result.findings)
    yield blocks.chart(dose_response_chart(document, result), "The response at each concentration tested.")
    if result.groups:
        yield from _counts(document, result)
    if result.fit:
        yield from _fit(document, result, result.fit)
    yield blocks.heading("The method’s uncertainty is a separate figure")
    yield blocks.paragraph(
        NOT_THE_METHODS, " It comes from a budget of the response in replicate toxicity tests."
    )


def annex(document: Document, result: Result) -> Iterator[Block]:
    yield blocks.heading("Data as entered")
    concentration = Column(blocks.in_unit("Concentration", document.unit))
    if document.counts:
        rows = [[stored(r.concentration), str(r.exposed), str(r.affected)] for r in document.counts]
        yield blocks.table([concentration, Column("Exposed"), Column("Affected")], rows)
    else:
        rows = [[stored(r.concentration), stored(r.response)] for r in document.responses]
        yield blocks.table([concentration, Column(document.response_name or "Response")], rows)


def _method(document: Document) -> str:
    return {
        "probit": "probit analysis",
        "spearman-karber": "the trimmed Spearman–Kärber method",
        "log-logistic": "a log-logistic fit",
    }[document.fit]


def _limits(result: Result) -> str:
    return f"{figures.probability(result.probability)} confidence limits"


def _stated(e: EffectConcentration, unit: str) -> str:
    if e.value is None:
        return f"No {e.name} from these data"
    digits = next(
        (n for n in range(3, 15) if len({significant(x, n) for x in (e.low, e.value, e.high)}) == 3), 15
    )
    value, low, high = (significant(x, digits) for x in (e.value, e.low, e.high))
    return f"{e.name} = {figures.with_unit(value, unit)} ({low} to {high})"


def _counts(document: Document, result: Result) -> Iterator[Block]:
    is_corrected = any(group.corrected for group in result.groups)

    def row(g: DoseGroup) -> list[str]:
        corrected = f"{g.corrected[0]:.1f}" if g.corrected else figures.UNDEFINED
        limits = (
            f"{g.low:.1f} to {g.high:.1f}"
            if g.high >= 1
            else f"{significant(g.low, 2)} to {significant(g.high, 2)}"
        )
        cells = [stored(g.concentration), f"{g.affected}/{g.exposed}", f"{g.observed:.1f}", limits]
        return [cell.replace(" ", figures.NO_BREAK) for cell in cells] + [corrected] * is_corrected

    columns = [
        *map(Column, [blocks.in_unit("Concentration", document.unit), "Affected", "In %"]),
        Column("Exact limits", "text"),
        *[Column("Corrected")] * is_corrected,
    ]
    yield blocks.heading("Counts", 2)
    yield blocks.table(columns, map(row, result.groups))
    if is_corrected:
        yield blocks.paragraph("Corrected is the per cent affected beyond the control, by Abbott’s formula.")


def _fit(document: Document, result: Result, fit: DoseFit) -> Iterator[Block]:
    F = "Φ" if document.fit == "probit" else "logistic"
    curve = f"effect = {F}(intercept + slope × log₁₀ concentration); maximum likelihood, Fieller’s limits"
    other = "by the plain delta method"
    if document.responses:
        curve = "c + (d − c) / (1 + (concentration / e)^b)" + ", with c = 0" * (document.plateau == "zero")
        other = "with symmetric limits"
    chosen = ", the least possible" if document.trim is None else ", as stated"
    yield blocks.heading("Fit", 2)
    yield blocks.facts(
        ("Curve", curve if fit.parameters else ""),
        *(
            (
                PARAMETERS.get(p.name, p.name.capitalize()),
                f"{significant(p.value, 4)}, standard error {significant(p.se)}",
            )
            for p in fit.parameters
        ),
        ("Trim", "" if fit.trim is None else figures.percent(fit.trim, 3) + chosen),
        ("Abbott’s correction", f"for {fit.control_response:.1f} % affected" if fit.control_response else ""),
        ("Pearson’s χ²", significant(fit.chi_squared) if fit.chi_squared is not None and fit.dof else ""),
        ("Residual standard deviation", significant(fit.s) if fit.s else ""),
        ("Degrees of freedom", str(fit.dof or "")),
        ("Lack of fit, p", "" if fit.lack_of_fit_p is None else significant(fit.lack_of_fit_p, 2)),
        ("Heterogeneity factor", significant(fit.heterogeneity) if fit.heterogeneity else ""),
        *(
            (f"{e.name} {other}", " to ".join(map(significant, e.other_limits or ())))
            for e in result.estimates
        ),
    )
