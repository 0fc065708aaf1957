"""What the page and the report say of a respiration inhibition test."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from budgets.approaches.assays.iso_8192.charts import inhibition_chart, oxygen_chart
from budgets.rendering import blocks, figures
from budgets.rendering.blocks import Block, Column, Group, Text
from budgets.rendering.figures import stored
from labmu.metrology.assays.iso_8192 import Document, Result
from labmu.metrology.assays.iso_8192.document import RespirationMixture
from labmu.metrology.assays.iso_8192.model import FALL, INHIBITION, RATE, WARMING
from labmu.metrology.assays.iso_8192.result import INHIBITIONS, RATES, RespirationEC50, RespirationOutput

VESSEL = Column("Vessel", "text")
MIXTURE = [VESSEL, Column("mg/L"), Column("ATU", "text"), Column("°C")]
ENDS = [Column([blocks.symbol("ρ", end), " (mg/L)"]) for end in "12"] + [Column("Δt (min)")]


def _mixture(entry: RespirationMixture) -> list[str]:
    temperature = figures.UNDEFINED if entry.temperature is None else stored(entry.temperature)
    return [entry.vessel, stored(entry.concentration), "yes" if entry.atu else "no", temperature]


def curves(document: Document, result: Result) -> Iterator[Block]:
    if not result.curves:
        return
    yield blocks.heading("Oxygen curves")
    window = f"{stored(document.oxygen_low)} to {stored(document.oxygen_high)} mg/L"
    yield blocks.chart(oxygen_chart(document, result), f"Each line is fitted within the shaded {window}.")
    rows = [
        [*_mixture(vessel), *(figures.significant(x, 4) for x in (c.rho1, c.rho2, c.dt)), str(c.points)]
        for vessel, c in zip(document.vessels, result.curves, strict=True)
    ]
    yield blocks.table([*MIXTURE, *ENDS, Column("Readings")], rows)
    if document.exclusions:
        yield blocks.heading("Readings left out", 2)
        yield blocks.table(
            [VESSEL, Column("Time (min)"), Column("Oxygen (mg/L)"), Column("Reason", "prose")],
            [[e.vessel, stored(e.time), stored(e.oxygen), e.reason] for e in document.exclusions],
        )


def annex(document: Document, result: Result) -> Iterator[Block]:
    yield blocks.heading("Model")
    parts = (text.format(m="", s="") for text in (f"fall = {FALL}", f"warming = {WARMING}"))
    rate = RATE.format(m="", fall="fall", warming="warming")
    for text in (*parts, rate, *(text.format(c="") for text, _ in INHIBITION.values())):
        yield blocks.equation(text)
    scatter = result.repeatability
    source = f"ν = {figures.degrees_of_freedom(scatter.dof)}" if scatter and scatter.dof else "as stated"
    temperatures = document.temperature_tolerance, document.meter_temperature, document.probe_temperature
    yield blocks.facts(
        ("R", "A rate: T is total, H heterotrophic (with allylthiourea, ATU), and B the blank"),
        ("ρ₁, ρ₂, dt", "The oxygen at the start and end of the straight part, and the minutes between"),
        ("dT", f"The temperature less {stored(document.nominal_temperature)} °C"),
        ("α", f"{stored(document.alpha)} per °C"),
        ("Tmethod, Tmeter, Tprobe", ", ".join(f"± {stored(a)} °C" for a in temperatures) + ", rectangular"),
        ("meter", f"± {stored(document.meter_oxygen)} mg/L, rectangular"),
        ("probe", f"± {figures.stored_percent(document.probe_oxygen)} of the reading, rectangular"),
        ("rounding", f"± {stored(document.oxygen_resolution)} mg/L, triangular: two readings’ resolution"),
        (
            "vessel",
            f"1, with a repeatability of {figures.percent(scatter.relative_sd)} ({source}) where a mixture "
            "has under four runs"
            if scatter
            else "1",
        ),
    )
    if document.runs:
        yield blocks.heading("Runs")
        rows = [[*_mixture(run), *map(stored, (run.rho1, run.rho2, run.dt))] for run in document.runs]
        yield blocks.table([*MIXTURE, *ENDS], rows)
    readings = defaultdict(list)
    for reading in document.readings:
        readings[reading.vessel].append(f"{stored(reading.time)}:{figures.NO_BREAK}{stored(reading.oxygen)}")
    if readings:
        yield blocks.heading("Oxygen readings (min: mg/L)")
    for vessel, values in readings.items():
        yield blocks.paragraph(blocks.styled("strong", vessel), " ", "; ".join(values))


LEVEL = Column("mg/L")
TO = f"{figures.NO_BREAK}to{figures.NO_BREAK}"


def _grouped(
    result: Result, symbols: Mapping[str, str], cells: Callable[[RespirationOutput], Sequence[Text]]
) -> Iterator[Sequence[Text] | Group]:
    for symbol, words in symbols.items():
        if outputs := [output for output in result.outputs if output.symbol == symbol]:
            kind = "Rate" if symbol in RATES else "Inhibition"
            yield Group([f"{kind} of {words}, ", blocks.symbol(*symbol.split("_"))])
            yield from ([figures.stored(output.concentration), *cells(output)] for output in outputs)


def estimates(result: Result, symbols: Mapping[str, str]) -> Block:
    def cells(output: RespirationOutput) -> list[str]:
        sizes = output.u_correlated, output.U_correlated, output.u_uncorrelated, output.U_uncorrelated
        return [
            figures.to_place_of(output.value, output.U, 2),
            *(figures.significant(size or None, 2) for size in sizes),
            figures.significant(output.k),
            figures.degrees_of_freedom(output.dof),
        ]

    sizes = [Column([blocks.symbol(u), f" {way}\ncorrelations"]) for way in ("with", "without") for u in "uU"]
    columns = [LEVEL, Column("Value"), *sizes, Column(blocks.symbol("k")), Column(blocks.symbol("ν", "eff"))]
    return blocks.table(columns, _grouped(result, symbols, cells))


def validation(result: Result) -> Iterator[Block]:
    if not (run := result.outputs[0].monte_carlo):
        return
    yield blocks.heading("Validation by Monte Carlo")
    yield blocks.paragraph(
        f"Both methods use one model and give {figures.probability(run.probability)} intervals. The GUM’s is "
        f"confirmed where both ends agree within δ (JCGM 101, section 8). The seed is {run.seed}."
    )
    gaps = [Column(blocks.symbol("d", end)) for end in ("low", "high")]
    intervals = [Column("GUM", "text"), Column("Monte Carlo", "text")]
    columns = [LEVEL, *intervals, *gaps, Column("δ"), Column("Trials"), Column("Confirmed", "text")]
    yield blocks.table(columns, _grouped(result, INHIBITIONS | RATES, _validated))


def _validated(output: RespirationOutput) -> list[str]:
    run, check = output.monte_carlo, output.validation
    assert run
    assert check
    intervals = check.gum_interval, run.symmetric
    return [
        *(TO.join(figures.to_place_of(end, output.u) for end in interval) for interval in intervals),
        *(figures.significant(gap, 2) for gap in (check.d_low, check.d_high)),
        figures.significant(check.delta, 1),
        figures.count(run.trials),
        "too close" if not check.conclusive else "yes" if check.validated else "no",
    ]


TERMS = {
    "shared": "Test and blank share the temperature and meter terms. These largely cancel in an inhibition, "
    "so its U is smaller than with separate terms, and holds only for one temperature and one meter.",
    "separate": "Each mixture has its own temperature and meter terms. None cancels in an inhibition, "
    "so its U is larger than if test and blank shared them.",
}
VERDICTS = {True: "within", False: "outside", None: "not shown to be within"}


def headline(document: Document, result: Result) -> str:
    return f"EC50 of {INHIBITIONS[result.ec50[0].name]}: {_stated(result.ec50[0])}"


def for_customers(document: Document, result: Result) -> str:
    return (
        "The uncertainty of each rate and inhibition was evaluated by the GUM, from the scatter of replicate "
        "vessels and the tolerances of temperature, meter and probe. The interval of an EC50 has a coverage "
        f"probability of about {figures.probability(result.probability)} and includes the uncertainty of the "
        "blank. It applies to the sludge that was tested, and leaves out sampling and dosing."
    )


def body(document: Document, result: Result) -> Iterator[Block]:
    yield blocks.heading(f"Inhibition by {document.substance}" if document.substance else "Result")
    for ec50 in result.ec50:
        yield blocks.statement(f"EC50, {INHIBITIONS[ec50.name]}", _stated(ec50), _note(ec50, result), False)
    yield from blocks.serious_warning(result.findings)
    used = "with" if document.correlated else "without"
    yield blocks.paragraph(
        TERMS[document.instrument_terms], f" Curves, EC50 and Monte Carlo are {used} correlations."
    )
    yield blocks.heading("Inhibition curves")
    for ec50 in result.ec50:
        drawn = inhibition_chart([output for output in result.outputs if output.symbol == ec50.name], ec50)
        yield blocks.chart(drawn, drawn.description)
    yield blocks.heading("Inhibitions")
    yield blocks.paragraph("In per cent inhibition. u and U are percentage points, not relative figures.")
    yield estimates(result, INHIBITIONS)
    yield blocks.heading("Oxygen consumption rates, in mg/(L·h)")
    yield estimates(result, RATES)
    yield from validation(result)
    yield from curves(document, result)


def _stated(ec50: RespirationEC50) -> str:
    first, last = map(figures.stored, ec50.between)
    if ec50.value is None:
        bounds = {"above": f"above {last} mg/L", "below": f"at or below {first} mg/L"}
        return bounds.get(ec50.status, "not determined")
    if not ec50.interval:
        return f"{figures.significant(ec50.value)} mg/L, with no interval"
    low, high = ec50.interval
    value, start, end = (figures.significant(x, 3 if high < 2 * low else 2) for x in (ec50.value, low, high))
    return f"{value} mg/L ({start} to {end} mg/L)"


def _note(ec50: RespirationEC50, result: Result) -> str:
    if ec50.interval:
        note = (
            f"{figures.probability(result.probability)} interval, t = {figures.significant(ec50.k)}. "
            f"The shared blank gives {figures.percent(ec50.blank_share)} of the variance, correlations aside."
        )
    elif ec50.status == "ok":
        note = "No source of uncertainty was given."
    else:
        note = "The inhibition does not rise once through 50 % within the concentrations tested."
    if ec50.expected:
        low, high = map(figures.stored, ec50.expected)
        note += f" It is {VERDICTS[ec50.as_expected]} {low} to {high} mg/L, the range for 3,5-dichlorophenol."
    return note
