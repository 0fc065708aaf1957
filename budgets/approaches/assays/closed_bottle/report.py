"""A closed bottle test: the result with U beside the pass level, its curve and its validity."""

from collections import defaultdict
from collections.abc import Iterator

from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column
from budgets.rendering.charts.canvas import ACCENT, MUTED, PALE, SECOND, Axes, Chart, cached, draw
from budgets.rendering.figures import stored
from labmu.metrology import rounding
from labmu.metrology.assays.closed_bottle import Document, Result
from labmu.metrology.assays.closed_bottle.checks import UNIT
from labmu.metrology.assays.closed_bottle.result import BottleCheck, DegradationDay
from labmu.metrology.assays.closed_bottle.window import START_LEVEL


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


ABSOLUTE = "U is absolute, in % degradation. It is not a per cent of the result."
VERDICTS = {
    "pass": "The result is above the pass level of {level} % by more than U{in_window}.",
    "fail": "The result is below the pass level of {level} % by more than U.",
    "window-missed": "The pass level of {level} % was not reached{in_window}.",
    "within-uncertainty": "The pass level of {level} % lies within U of {near}, so this test cannot show "
    "whether the substance passes.",
    "invalid": "No verdict: the test is not shown to be valid.",
    "unfinished": "No verdict yet: the test has not run for 28 days.",
    "no-uncertainty": "No verdict: the result has no U to set beside the pass level of {level} %.",
}
BOTTLES = {"test": "Test substance", "reference": "Reference substance", "toxicity": "Toxicity control"}


def headline(document: Document, result: Result) -> str:
    return f"{_stated(result)} on day {result.day}. {_verdict(result)}"


def for_customers(document: Document, result: Result) -> str:
    measured = (
        "the dissolved organic carbon removed beyond the blank’s, as a per cent of that added"
        if document.basis == "DOC"
        else f"the oxygen used beyond the blank’s, as a per cent of the {document.basis}"
    )
    return f"Degradation is {measured}. {_about_U(result)}"


def body(document: Document, result: Result) -> Iterator[Block]:
    yield blocks.heading("Result")
    label = f"{document.substance or 'Test substance'}, day {result.day}"
    yield blocks.statement(label, _stated(result), _about_U(result))
    yield blocks.paragraph(blocks.styled("strong", _verdict(result)), " ", _about_window(document, result))
    yield from blocks.serious_warning(result.findings)
    if result.uncertainty:
        drawn = pass_level_chart(result, result.uncertainty.U)
        yield blocks.chart(drawn, "The result with U, beside the pass level.")
    yield blocks.heading("Validity")
    columns = [
        Column("Check", "prose"),
        Column("Found"),
        *(Column(t, "text") for t in ("Unit", "Limit", "Met")),
    ]
    yield blocks.table(columns, map(_check, result.checks))
    yield blocks.heading("Degradation over time")
    yield blocks.chart(degradation_chart(result), "Each bottle, and a line through the means.")
    series = {
        name: {d.day: d for d in getattr(result, b)} for b, name in BOTTLES.items() if getattr(result, b)
    }
    yield blocks.table(
        [Column("Day"), *(Column(name, "prose") for name in series)],
        [
            [str(day), *(_on_day(days.get(day)) for days in series.values())]
            for day in sorted(set().union(*series.values()))
        ],
    )
    yield blocks.paragraph(f"In {UNIT}: the mean, and in brackets each bottle.")


def _on_day(day: DegradationDay | None) -> str:
    if not day:
        return figures.UNDEFINED
    return _fixed(day.mean) + f" ({'; '.join(map(_fixed, day.bottles))})" * (len(day.bottles) > 1)


def annex(document: Document, result: Result) -> Iterator[Block]:
    if document.basis == "DOC":
        measured, divisor = "DOC", "DOC on day 0 − blank’s DOC on day 0"
        test, reference = document.substance, document.reference_substance
    else:
        measured, divisor = "Oxygen", "oxygen demand × concentration"
        test = _dosed(document.substance, document.concentration, document.oxygen_demand, document.basis)
        reference = _dosed(
            document.reference_substance, document.reference_concentration, document.reference_oxygen_demand
        )
    yield blocks.heading("Substances and readings")
    yield blocks.facts(
        ("Test substance", test),
        ("Reference substance", reference),
        ("% degradation", f"100 × (bottle’s depletion − blank’s depletion) / ({divisor})"),
    )
    read: dict[tuple[int, str], list[str]] = defaultdict(list)
    for reading in document.readings:
        named = f" ({reading.replicate})" if reading.replicate else ""
        read[reading.day, reading.bottle].append(
            stored(reading.value) + named.replace(" ", figures.NO_BREAK, 1)
        )
    bottles = {"blank": "Blank"} | {b: name for b, name in BOTTLES.items() if getattr(result, b)}
    yield blocks.table(
        [Column("Day"), *(Column(name, "prose") for name in bottles.values())],
        [[str(day), *("; ".join(read[day, b]) for b in bottles)] for day in sorted({day for day, _ in read})],
    )
    yield blocks.paragraph(f"{measured} in mg/L, with the replicate’s name in brackets.")


def _dosed(name: str, concentration: float | None, demand: float | None, basis: str = "oxygen demand") -> str:
    if not (concentration and demand):
        return name
    return f"{name}, {stored(concentration)} mg/L, {basis} {stored(demand)} mg/mg".removeprefix(", ")


def _fixed(value: float, places: int = 1) -> str:
    return figures.to_places(value, places)


def _stated(result: Result) -> str:
    if not result.uncertainty:
        return figures.with_unit(_fixed(result.value, 0), UNIT)
    return figures.statement(rounding.statement(result.value, result.uncertainty.U), UNIT)


def _verdict(result: Result) -> str:
    level, window, U = result.pass_level, result.window, result.uncertainty.U if result.uncertainty else 0
    is_near = round(abs(result.value - level), 9) <= U
    return VERDICTS[result.verdict].format(
        level=level,
        in_window=f" within the {window.days}-day window" if window else "",
        near=f"the degradation in the {window.days}-day window" if window and not is_near else "the result",
    )


def _about_window(document: Document, result: Result) -> str:
    if document.window == "none":
        return "No window is applied."
    if not (window := result.window):
        return f"Degradation has not reached {START_LEVEL} %, so the {document.window} window has not opened."
    reached = "reached" if window.is_over else "has so far reached"
    return (
        f"The {window.days}-day window runs from day {_fixed(window.start)}, at {START_LEVEL} % degradation, "
        f"to day {_fixed(window.end)}. Within it, degradation {reached} {_fixed(window.value, 0)} %."
    )


def _about_U(result: Result) -> str:
    if not (stated := result.uncertainty):
        return "No uncertainty is stated for this result."
    return f"{ABSOLUTE} k = {stated.k:.3g}. Source of U: {stated.source.rstrip('.')}."


def _check(check: BottleCheck) -> list[str]:
    found = figures.UNDEFINED if check.value is None else _fixed(check.value, 1 if check.unit == UNIT else 2)
    side = "at most" if check.is_upper_limit else "at least"
    limit = f"{side} {stored(check.limit)}"
    unit = check.unit.replace(" ", figures.NO_BREAK)
    return [check.title, found, unit, limit, {True: "yes", False: "no", None: "not checked"}[check.met]]
