"""What page and report add for colony counts and toxicity tests."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from budgets.rendering import figures
from budgets.rendering.charts.canvas import Chart, label
from budgets.rendering.charts.runs import Line, Run, draw_run, tally
from labmu.metrology.rounding import Rounding
from labmu.metrology.top_down import Limits, uncertainty_at
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.counts_and_toxicity import dilution_factor, log_limits, rotation
from labmu.metrology.top_down.document import TopDownDocument
from labmu.metrology.top_down.groups import Grouped
from labmu.metrology.top_down.kinds import Control
from labmu.metrology.top_down.result import TopDownResult
from labmu.metrology.top_down.sample import USUAL, sample_result

# A wider matrix fits no page. The finding still names the missing pairs.
MOST_ANALYSTS = 12
RESPONSES = (0, 10, 30, 50, 70, 90, 100)
_COUNT_DESIGNS = {
    "among-analysts": "Filtration and counting are compared among all analysts (CALA P19-02, A2.9.2)",
    "analyst-pairs": "Duplicate counts are made by rotating pairs of analysts (CALA P19-02, A2.9.3)",
}


@dataclass(frozen=True)
class Section:
    title: str
    lines: Sequence[str]
    head: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


def approach_of(document: TopDownDocument) -> str:
    if document.discipline == "colony-counts":
        usual = "Duplicate counts are pooled in each count range (CALA P19-02, A2.8)"
        return _COUNT_DESIGNS.get(document.count_design or "", usual)
    if document.discipline != "toxicity":
        return "Top-down, from validation and quality-control data"
    if any(isinstance(component, Grouped) for component in document.components):
        return "The biological response is pooled from replicate tests (CALA P19-02, A3.7.1.1)"
    return "The biological response is that of a reference toxicant (CALA P19-02, A3.7.1.2)"


def count_line(
    result: TopDownResult,
    colonies: float,
    volume: float,
    per: float,
    diluted: float = 1,
    rounding: Rounding = USUAL,
) -> str:
    """Such as “60 colonies from 10 mL read 600 ± 200 per 100 mL.”"""
    found = sample_result(result, colonies, dilution_factor(volume, per, diluted), rounding)
    of = "" if diluted == 1 else f" of a 1 in {diluted:.10g} dilution"
    noun, verb = ("colony", "reads") if colonies == 1 else ("colonies", "read")
    reported = "mL" if per == 1 else f"{per:.10g} mL"
    line = f"{colonies:.10g} {noun} from {volume:.10g} mL{of} {verb} {found.statement} per {reported}."
    if found.U is None and colonies:
        return f"{line} No range with data holds this count, so it has no uncertainty."
    return line


def response_line(result: TopDownResult, response: float, rounding: Rounding = USUAL) -> str:
    found = sample_result(result, response, rounding=rounding)
    line = f"It reads {figures.with_unit(found.statement, result.unit)}."
    return line if found.U else f"{line} The budget gives no uncertainty at this level."


def discipline_sections(document: TopDownDocument, result: TopDownResult) -> list[Section]:
    if document.discipline == "colony-counts":
        return [_dilution(document, result), *_rotations(document)]
    return [_responses(result)] if result.organisms else []


def _dilution(document: TopDownDocument, result: TopDownResult) -> Section:
    counts = [60.0, *(float(round(((p.start or 1) + (p.to or p.start or 1)) / 2)) for p in result.ranges)]
    worked = [count_line(result, x, 10, 100) for x in counts if 0 < x < 1e9 and uncertainty_at(result, x)][:1]
    rule = (
        "The count on the filter or plate chooses the range. Count and U are then both multiplied by the "
        "dilution factor. No colonies read as less than one in the volume tested, and a count that is too "
        "numerous (TNTC) has no U."
    )
    empty = [
        f"The range {document.counts_in(part)} lacks data, and has no U." for part in document.empty_ranges
    ]
    return Section("From a count to a result", [*worked, rule, *empty])


def _rotations(document: TopDownDocument) -> Iterator[Section]:
    for part in document.ranges if document.count_design == "analyst-pairs" else []:
        found = rotation(part.components, document.components)
        if 1 < len(names := found.analysts) <= MOST_ANALYSTS:
            rows = [
                [a, *("–" if a == b else str(found.together[frozenset((a, b))] or "missing") for b in names)]
                for a in names
            ]
            missing = len(found.missing())
            verdict = f"Pairs still missing: {missing}." if missing else "No pair is missing."
            title = f"Pairs of analysts, counts of {document.counts_in(part)}"
            yield Section(
                title, [f"The samples that each pair has tested. {verdict}"], ["Analyst", *names], rows
            )


def _responses(result: TopDownResult) -> Section:
    rows = [
        [f"{x} %", f"{found.low:.1f} to {found.high:.1f} %"]
        for x in RESPONSES
        if (found := uncertainty_at(result, x))
    ]
    rule = (
        "The interval is the response ± U, kept within 0 and 100 %. It is never narrower than chance alone "
        f"makes it among {result.organisms} organisms (Wilson’s score interval), so a response of 0 % has an "
        "upper limit too."
    )
    return Section("The interval of a response", [rule], ["Response", "Interval"], rows)


def warning_chart(document: TopDownDocument, component: BaseComponent) -> Chart | None:
    """None for any other component, and for results that have no logarithm or no scatter."""
    if document.discipline != "toxicity" or not isinstance(component, Control):
        return None
    values = component.values
    if not (limits := log_limits(values)):
        return None
    heights = [("centre", "Mean", limits.centre)]
    heights += [("warning", "Warning", x) for x in limits.warning]
    heights += [("action", "Action", x) for x in limits.action]
    lines = [Line(kind, math.log10(x), f"{name} {figures.significant(x)}") for kind, name, x in heights]
    dates = [about.date for about in component.context] or [None] * len(values)
    run = Run("Test", [math.log10(x) for x in values], dates, [_mark(x, limits) for x in values])
    axis = f"log₁₀ of the result ({label(document.unit, 12)})" if document.unit else "log₁₀ of the result"
    drawn = ", ".join(line.words for line in lines)
    return Chart(
        draw_run(run, lines, axis),
        f"Warning chart of {figures.counted(len(values), 'test')}{tally(run)}: {drawn}.",
        "Warning chart: the geometric mean, with limits at 2 s and 3 s on the log scale",
    )


def _mark(x: float, limits: Limits) -> str:
    if limits.warning[0] <= x <= limits.warning[1]:
        return "Counted"
    return "Past a warning limit" if limits.action[0] <= x <= limits.action[1] else "Past an action limit"
