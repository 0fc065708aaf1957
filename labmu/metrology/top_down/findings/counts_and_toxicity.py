"""Findings on colony counts and on toxicity tests."""

from collections.abc import Iterator

from labmu.metrology.findings import Finding
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.counts_and_toxicity import ASSUMED_ORGANISMS, log_limits, rotation
from labmu.metrology.top_down.findings.data import FEWEST_RESULTS, which
from labmu.metrology.top_down.findings.subject import MOST_NAMED, Evaluated, check, counted, finding, some
from labmu.metrology.top_down.groups import Grouped, GroupFigures
from labmu.metrology.top_down.kinds import Control, Stated

FEWEST_PAIRS = 30
FEWEST_OCCASIONS = 5
# Where a low response ends and a high one begins, in per cent. CALA names no figures.
LOW, HIGH = 20, 80

_OF_CHEMISTRY = {"no-bias", "repeatability-only", "better-source"}
NOT_ASKED: dict[str | None, set[str]] = {
    None: set(),
    "colony-counts": _OF_CHEMISTRY | {"few-duplicates"},
    "toxicity": _OF_CHEMISTRY,
}


@check
def few_counts(budget: Evaluated) -> Iterator[Finding]:
    if budget.document.discipline != "colony-counts":
        return
    among_all = budget.document.count_design == "among-analysts"
    for _, line, name in budget.lines(Grouped):
        samples = GroupFigures.of(line).groups
        if among_all and samples < FEWEST_OCCASIONS:
            yield finding(
                "few-occasions",
                "warning",
                "CALA P19-02, A2.9.2",
                f"{name} has {counted(samples, 'sample')}, and at least {FEWEST_OCCASIONS} are needed.",
                "Have all analysts test another sample with a count in this range.",
            )
        elif not among_all and samples < FEWEST_PAIRS:
            yield finding(
                "few-pairs",
                "serious" if samples < FEWEST_RESULTS else "warning",
                "CALA P19-02, A2.9.3",
                f"{name} has {counted(samples, 'pair')}, and at least {FEWEST_PAIRS} are needed.",
                "Go on collecting duplicates with counts in this range.",
            )


@check
def empty_ranges(budget: Evaluated) -> Iterator[Finding]:
    document = budget.document
    for part in document.empty_ranges:
        yield finding(
            "range-without-data",
            "warning",
            "CALA P19-02, A2.5",
            f"The range {document.counts_in(part)} lacks data, so a count in it gets no uncertainty.",
            "Add samples with counts in this range. The range gets its U as soon as it has enough data.",
        )


@check
def missing_pairs(budget: Evaluated) -> Iterator[Finding]:
    document = budget.document
    for part in budget.budgets if document.count_design == "analyst-pairs" else []:
        found = rotation(part.part.components, document.components)
        if not found.analysts:
            yield finding(
                "analysts-unknown",
                "warning",
                "CALA P19-02, A2.9.3",
                "The counts do not say who made them, so the rotation of analysts cannot be checked.",
                "Enter the analyst of each count.",
            )
        elif len(found.analysts) == 1 or found.missing():
            pairs = some([f"{a} with {b}" for a, b in found.missing()] or ["two different analysts"])
            yield finding(
                "analyst-pairs-missing",
                "warning",
                "CALA P19-02, A2.9.3",
                f"No sample{budget.where(part)} was tested by {pairs}.",
                "Give the next duplicates to these pairs, or U may miss differences between analysts.",
            )


@check
def zero_counts(budget: Evaluated) -> Iterator[Finding]:
    for component, _, name in budget.lines(Grouped) if budget.document.discipline == "colony-counts" else []:
        if zeros := sum(group.count(0) for group in component.groups):
            yield finding(
                "zero-counts",
                "info",
                "CALA P19-02, A2.5",
                f"{name} has {counted(zeros, 'count')} of zero, used like any other count.",
                "Report a sample with no colonies as less than one in the volume tested, with no ±.",
            )


@check
def organisms_unknown(budget: Evaluated) -> Iterator[Finding]:
    if budget.document.organisms_in_a_result and not budget.document.organisms:
        yield finding(
            "organisms-assumed",
            "info",
            "CALA P19-02, A3.7.1.1",
            f"The number of organisms behind a result is not stated. Intervals assume {ASSUMED_ORGANISMS}.",
            "State it under “Target and organisms”, or as “organisms” in the document.",
        )


@check
def narrow_responses(budget: Evaluated) -> Iterator[Finding]:
    document = budget.document
    means = [mean(group) for component, _, _ in budget.lines(Grouped) for group in component.groups]
    if document.discipline == "toxicity" and document.organisms_in_a_result and means:
        seen = {"low" if x <= LOW else "high" if x >= HIGH else "partial" for x in means}
        if missing := [level for level in ("low", "partial", "high") if level not in seen]:
            yield finding(
                "narrow-responses",
                "warning",
                "CALA P19-02, A3.7.1.1",
                f"No test has a {' or a '.join(missing)} response, so U does not represent all samples.",
                f"Add tests, until some lie at or under {LOW} %, some at or over {HIGH} %, and some between.",
            )


@check
def reference_toxicant(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(Control) if budget.document.discipline == "toxicity" else []:
        yield finding(
            "reference-toxicant",
            "info",
            "CALA P19-02, A3.7.1.2",
            f"{name} is used in place of replicate tests. Real samples probably scatter more.",
            "Check that its endpoint, duration and matrix are those of the samples. Use duplicates once "
            "there are some.",
        )
        if limits := log_limits(component.values):
            low, high = limits.warning
            if past := [i for i, x in enumerate(component.values) if not low <= x <= high]:
                named = some([f"{component.values[i]:.10g} {which(component.context, i)}" for i in past])
                yield finding(
                    "past-warning-limits",
                    "warning" if 20 * len(past) > len(component.values) else "info",
                    "CALA P19-02, A3.9",
                    f"{name} is outside its warning limits, 2 s on the log scale, at {named}.",
                    "One result in 20 is outside them by chance. Check the culture and conditions on those "
                    "days.",
                    *(budget.path(line, f"values.{i}") for i in past[:MOST_NAMED]),
                )


@check
def no_other_sources(budget: Evaluated) -> Iterator[Finding]:
    document = budget.document
    if document.discipline == "toxicity" and not any(isinstance(c, Stated) for c in document.components):
        yield finding(
            "no-type-b",
            "warning",
            "CALA P19-02, A3.6",
            "Nothing shows that the other sources are under a third of the biological response.",
            "Add the tolerances of cylinders, pipettes and balances as stated figures.",
        )
