"""Findings on data that show less scatter than results have, or that cover less than U claims."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

from labmu.metrology.coverage import K_TOO_SMALL, t_coverage, t_factor
from labmu.metrology.findings import Finding
from labmu.metrology.rounding import percent, significant, stated_percent
from labmu.metrology.top_down.censored import bounds_in, censored_normal, is_censored
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding
from labmu.metrology.top_down.groups import Grouped
from labmu.metrology.top_down.kinds import Anova, Control, Recovery
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.provenance import DataSet
from labmu.metrology.top_down.scatter_by import Sample, pooled_sd
from labmu.refusal import Refusal

SERIOUS_SHARE = 1 / 5


@check
def censored_results(budget: Evaluated) -> Iterator[Finding]:
    for data, line, _ in budget.data_sets:
        component, censored = line.component, sum(map(is_censored, data.left_out))
        if isinstance(component, Control) and component.count_censored and len(data.values) > 1:
            censored -= len(bounds_in(data.left_out))
        if not (censored and line.counts):
            continue
        total = censored + (len(data.values) or sum(map(len, _groups(line))))
        # Routine samples under the limit are no loss to duplicates, which stand for those above it.
        is_of_samples = isinstance(component, Grouped) and not isinstance(component, Anova)
        estimate = _with_the_censored(budget, data) if isinstance(component, Control) else ""
        yield finding(
            "censored-results",
            "serious" if censored >= SERIOUS_SHARE * total and not is_of_samples else "warning",
            "Eurachem QUAM, Appendix F",
            f"{data.name} leaves out {censored:,} of {total:,} results, which are given only as a bound. The "
            f"rest have too small a scatter, and a shifted mean.{estimate}",
            "Export the measured values, also below the limit."
            + " Or count the censored results by maximum likelihood." * bool(estimate),
            budget.path(line, "count_censored") if estimate else data.path,
        )


def _groups(line: Line) -> Sequence[Sequence[float]]:
    return line.component.groups if isinstance(line.component, Grouped) else []


def _with_the_censored(budget: Evaluated, data: DataSet) -> str:
    try:
        s = censored_normal(data.values, bounds)[1] if (bounds := bounds_in(data.left_out)) else 0
    except Refusal:
        return ""
    if not s:
        return ""
    now, then = (budget.figure(figure, "absolute") for figure in (Sample.of(data.values).s, s))
    return f" Their s is {now}; with the censored ones it is about {then}."


@check
def coarse_rounding(budget: Evaluated) -> Iterator[Finding]:
    if budget.document.discipline:  # counts are whole numbers by nature
        return
    for data, line, part in budget.data_sets:
        groups = [data.values] if data.values else _groups(line)
        if not line.counts or line.role != "precision" or isinstance(line.component, Recovery):
            continue
        values, s = list(chain(*groups)), pooled_sd(Sample.of(group) for group in groups if group)
        if s is None or len(values) < 5 or not any(values) or s >= (step := _step_of(values)) / 2:
            continue
        level = max(map(abs, values)) if part.result.basis == "relative" else 1.0
        yield finding(
            "coarse-rounding",
            "warning" if part.result.u * level < step else "info",
            "GUM F.2.2.1",
            f"The results of {data.name} are recorded in steps of {step:g}, and their s of "
            f"{significant(s, 2)} is under half a step. So s may be much too small. Rounding alone gives a "
            f"standard uncertainty of {significant(step / math.sqrt(12), 2)}.",
            "Record one more digit. Or add a stated component for the resolution.",
            budget.path(part, "components"),
        )


def _step_of(values: Sequence[float]) -> float:
    """The place of the last digit that any of them has. Equal whole numbers are taken to be in steps of 1."""
    distinct = {x for x in values if x}
    place = min(int(Decimal(repr(x)).normalize().as_tuple().exponent) for x in distinct)
    return float(f"1e{place if len(distinct) > 1 else min(place, 0)}")


@check
def k_too_small(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        result = part.result
        if not (result.u and result.dof and result.probability < 1):
            continue
        if (needed := t_factor(result.probability, result.dof)) > K_TOO_SMALL * result.k:
            yield finding(
                "k-too-small",
                "warning",
                "GUM G.6.4, G.6.6",
                f"With {significant(result.dof, 2)} degrees of freedom{budget.where(part)}, k = {result.k:g} "
                f"covers about {percent(t_coverage(result.k, result.dof), 2)}, and not "
                f"{stated_percent(result.probability)}. That needs k = {significant(needed, 3)}.",
                "Take k from Student’s t, or add results.",
                "coverage",
            )
