"""Findings on the within-laboratory reproducibility."""

from collections.abc import Iterator

from labmu.metrology.findings import Finding
from labmu.metrology.top_down.findings.data import ADVISED_ABOVE, FEWEST_RESULTS
from labmu.metrology.top_down.findings.subject import Evaluated, check, counted, finding
from labmu.metrology.top_down.groups import Grouped, GroupFigures
from labmu.metrology.top_down.kinds import Anova, Stated
from labmu.metrology.top_down.kinds.anova import AnovaFigures
from labmu.metrology.top_down.kinds.replicates import Repeated, RepeatedFigures


@check
def no_precision(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        if not any(x.counts and (x.role == "precision" or x.component.HOLDS_BIAS) for x in part.lines):
            # A stated figure with no particular role may well hold the scatter.
            may_be_stated = any(x.counts and x.role == "other" for x in part.lines)
            yield finding(
                "no-precision",
                "warning" if may_be_stated else "serious",
                "CALA P19-02, 6.1",
                f"There is no precision component{budget.where(part)}, so U may leave out the scatter of "
                "results.",
                "Add a control sample or duplicates, or give a stated figure the role “precision”.",
                budget.path(part, "components"),
            )


@check
def no_scatter(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        lines = [x for x in part.lines if x.counts and x.role == "precision" and not x.u]
        remedy = "Enter the results with more digits, or add the resolution as a stated figure."
        if not part.result.u:
            yield finding(
                "zero-uncertainty",
                "serious",
                "GUM F.2.2.1",
                f"U is zero{budget.where(part)}, but no real result is exact.",
                remedy,
            )
            continue
        for line in lines:
            if not isinstance(line.component, Stated):
                yield finding(
                    "no-scatter",
                    "warning" if part.result.u_rw else "serious",
                    "GUM F.2.2.1",
                    f"“{line.name}”{budget.where(part)} shows no scatter at all, so it adds nothing to U.",
                    remedy,
                    budget.path(line),
                )


@check
def few_groups(budget: Evaluated) -> Iterator[Finding]:
    for _, line, name in budget.lines(Repeated):
        figures = GroupFigures.of(line)
        groups, dof = figures.groups, figures.n - figures.groups
        if dof <= ADVISED_ABOVE:
            has = counted(groups, "pair") if groups == dof else f"the equivalent of {counted(dof, 'pair')}"
            yield finding(
                "few-duplicates",
                "warning",
                "CALA P19-02, 6.1.2",
                f"{name} has {has}, and more than {ADVISED_ABOVE} are needed.",
                "Add duplicates of samples at a similar level.",
                budget.path(line),
            )
    for _, line, name in budget.lines(Anova):
        if (groups := GroupFigures.of(line).groups) < FEWEST_RESULTS:
            yield finding(
                "few-results",
                "warning",
                "CALA P19-02, 6.1.1",
                f"{name} has {groups} groups, and at least {FEWEST_RESULTS} are needed.",
                "Add results from other days.",
                budget.path(line),
            )


@check
def single_groups(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(Grouped):
        if singles := GroupFigures.of(line).single_groups:
            use = (
                "counts only for the variation between groups"
                if isinstance(component, Anova)
                else "is not used"
            )
            yield finding(
                "groups-of-one",
                "info",
                "CALA P19-02, 6.1.2",
                f"{name} has {counted(singles, 'group')} of one result. Such a group shows no scatter, and "
                f"{use}.",
                "Add the missing replicates if they exist.",
                budget.path(line),
            )


@check
def zero_groups(budget: Evaluated) -> Iterator[Finding]:
    for _, line, name in budget.lines(Repeated):
        figures = RepeatedFigures.of(line)
        if without := figures.s_r_without_zeros:
            now, otherwise = (budget.figure(s, "relative") for s in (figures.s_r, without))
            yield finding(
                "groups-of-zeros",
                "warning",
                "CALA P19-02, A3.9",
                f"{name} has {counted(figures.zero_groups, 'group')} of zeros, counted as having no "
                f"scatter. That lowers its relative standard deviation from {otherwise} to {now}.",
                "Decide whether U should describe only samples with a response; if so, exclude these groups.",
                budget.path(line),
            )


@check
def negative_between(budget: Evaluated) -> Iterator[Finding]:
    for _, line, name in budget.lines(Anova):
        if AnovaFigures.of(line).negative_between:
            yield finding(
                "negative-between-variance",
                "info",
                "ISO 5725-2",
                f"The groups of {name} differ less than their repeatability predicts, so the variation "
                "between them is taken as zero.",
                "Check that the groups come from different days, and add more.",
            )


@check
def repeatability_only(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        used = [x.component for x in part.lines if x.counts and x.role == "precision"]
        if used and all(isinstance(c, Repeated) and c.between_batch is None for c in used):
            yield finding(
                "repeatability-only",
                "warning",
                "CALA P19-02, 6.1.2",
                f"The precision{budget.where(part)} is based only on replicates. Replicates within one "
                "batch miss the variation between batches.",
                "Add a control sample, or the standard deviation between batches. If the replicates span "
                "batches, state that standard deviation as 0.",
                budget.path(part, "components"),
                *(budget.path(x, "between_batch") for x in part.lines if x.component in used),
            )
