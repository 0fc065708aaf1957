"""Findings on a set of results, whatever it is used for."""

from collections.abc import Iterator, Sequence
from itertools import chain

from labmu.metrology.findings import Finding
from labmu.metrology.top_down.control_charts import outliers
from labmu.metrology.top_down.findings.subject import (
    MOST_NAMED,
    Evaluated,
    check,
    counted,
    dominates,
    finding,
    some,
)
from labmu.metrology.top_down.groups import Grouped, GroupFigures
from labmu.metrology.top_down.kinds import Anova, Control, Replicates
from labmu.metrology.top_down.kinds.control import ControlFigures
from labmu.metrology.top_down.kinds.materials import WithMaterials
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.provenance import Context

FEWEST_RESULTS = 8
ADVISED_ABOVE = 20
OUTLIER_REMEDY = (
    "Look for a cause. Exclude a result only for a recorded reason; until then, the result is used."
)


@check
def few_results(budget: Evaluated) -> Iterator[Finding]:
    for data, line, part in budget.data_sets:
        n, control = len(data.values), isinstance(line.component, Control)
        if isinstance(line.component, Control) and line.component.lots:
            if ".lots." in data.path:
                continue  # the lots count together
            n = ControlFigures.of(line).n
        clause = f"CALA P19-02, {'6.1.1' if control else '6.2.1'}"
        has = f"{data.name} has {counted(n, 'result')}"
        if line.counts and 0 < n < FEWEST_RESULTS:
            yield finding(
                "few-results",
                "serious" if control and dominates(line, part) else "warning",
                clause,
                f"{has}, and at least {FEWEST_RESULTS} are needed.",
                "Add results from other days.",
                data.path,
            )
        elif line.counts and control and n <= ADVISED_ABOVE:
            yield finding(
                "more-results-advised",
                "info",
                clause,
                f"{has}. That is enough, but more than {ADVISED_ABOVE} are recommended.",
                "Evaluate again when you have more results.",
                data.path,
            )
    for component, line, name in budget.lines(WithMaterials):
        for label, material in zip(component.material_names(line.name), component.materials, strict=True):
            if material.n and material.n < FEWEST_RESULTS:
                where = name.removeprefix(f"“{line.name}”")
                yield finding(
                    "few-results",
                    "warning",
                    "CALA P19-02, 6.2.1",
                    f"{label}{where} has {counted(material.n, 'result')}, and at least {FEWEST_RESULTS} are "
                    "needed.",
                    "Add results from other days.",
                    budget.path(line),
                )


@check
def narrow_conditions(budget: Evaluated) -> Iterator[Finding]:
    """Find results that are all from one day or by one analyst.

    This applies only if every result has its date or analyst: a missing date is not the same day.
    """
    for data, line, part in budget.data_sets:
        lots = line.component.lots if isinstance(line.component, Control) else []
        contexts = [c for lot in lots for c in lot.context or [Context()]] or data.context
        if not line.counts or len(contexts) < 2 or ".lots." in data.path:
            continue
        days = {c.date for c in contexts}
        analysts = {name.strip().casefold() for c in contexts for name in c.analysts or [c.analyst]}
        if len(days) == 1 and all(days):
            alone = [x for x in part.lines if x.included and x.role == "precision"] == [line]
            has_between = isinstance(line.figures, GroupFigures) and line.figures.s_between
            yield finding(
                "one-day",
                "serious" if alone and not has_between else "warning",
                "CALA P19-02, 6.1.1",
                f"All results of {data.name} are from {days.pop()}, so they miss what varies from day to "
                "day.",
                "Add results from other days and calibrations.",
                data.path,
            )
        elif all(days) and len(days) < FEWEST_RESULTS <= len(contexts) and line.role == "precision":
            yield finding(
                "few-days",
                "warning",
                "CALA P19-02, 6.1.1",
                f"The results of {data.name} are from only {len(days)} days, so they say little about what "
                "varies from day to day.",
                f"Add results, to reach at least {FEWEST_RESULTS} days.",
                data.path,
            )
        if len(analysts) == 1 and all(analysts):
            yield finding(
                "one-analyst",
                "info",
                "CALA P19-02, 6.1.1",
                f"All results of {data.name} are by one analyst.",
                "If others run the method too, add their results.",
                data.path,
            )


@check
def outlying_results(budget: Evaluated) -> Iterator[Finding]:
    for data, line, _ in budget.data_sets:
        if line.counts and (found := outliers(data.values)):
            named = some([f"{data.values[i]:.10g} {which(data.context, i)}" for i in found])
            yield finding(
                "outliers",
                "warning",
                "ISO 5725-2",
                f"Grubbs's test at 5 % marks {counted(len(found), 'result')} of {data.name}: {named}.",
                OUTLIER_REMEDY,
                *(f"{data.path}.{i}" for i in found[:MOST_NAMED]),
            )
    for component, line, name in budget.lines(Grouped):
        if (i := GroupFigures.of(line).outlying_group) is not None:
            values = some([f"{value:.10g}" for value in component.groups[i]])
            yield finding(
                "outliers",
                "warning",
                "ISO 5725-2",
                f"In {name}, the group of {values} {which(component.context, i)} scatters far more than the "
                "rest, by Cochran's test at 1 %.",
                OUTLIER_REMEDY,
                budget.path(line, f"groups.{i}"),
            )


def which(contexts: Sequence[Context], position: int) -> str:
    return (_known(contexts[position]) if contexts else "") or f"(#{position + 1})"


def _known(about: Context) -> str:
    """Such as “(W26-106) on 2026-02-14”."""
    return " ".join(
        filter(None, (about.label and f"({about.label})", f"on {about.date}" if about.date else ""))
    )


@check
def left_out(budget: Evaluated) -> Iterator[Finding]:
    for data, _, _ in budget.data_sets:
        if data.left_out:
            by_reason: dict[str, dict[str, None]] = {}
            for result in data.left_out:
                by_reason.setdefault(result.reason.rstrip("."), {})[
                    f"{result.text} {_known(result)}".strip()
                ] = None
            told = [f"{some(list(results))} (“{reason}”)" for reason, results in by_reason.items()]
            more = "; and more, for other reasons" * (len(told) > MOST_NAMED)
            yield finding(
                "results-left-out",
                "info",
                "ISO/IEC 17025, 7.5.1",
                f"{data.name} leaves out {counted(len(data.left_out), 'result')}: "
                f"{'; '.join(told[:MOST_NAMED])}{more}.",
                "Check that each reason holds. Leaving out valid results makes U too small.",
                data.path,
            )


@check
def relative_across_zero(budget: Evaluated) -> Iterator[Finding]:
    series: list[tuple[str, Line, Sequence[Sequence[float]]]] = [
        (data.name, line, [data.values]) for data, line, _ in budget.data_sets if data.values
    ]
    for component, line, name in budget.lines(Grouped):
        overall = isinstance(component, Anova) or (
            isinstance(component, Replicates) and component.relative_to == "overall"
        )
        series.append((name, line, [list(chain(*component.groups))] if overall else component.groups))
    for name, line, groups in series:
        if line.counts and line.basis == "relative" and any(min(g) < 0 < max(g) for g in groups):
            yield finding(
                "relative-near-zero",
                "serious",
                "Eurachem QUAM, E.5",
                f"Results of {name} lie on both sides of zero, so a figure relative to them means little.",
                "Use the absolute basis at this level.",
                budget.path(line, "basis"),
            )
