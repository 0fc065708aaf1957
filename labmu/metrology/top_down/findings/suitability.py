"""Findings on whether the precision data stand for routine samples in this laboratory."""

from collections.abc import Iterator

from labmu.metrology.findings import Finding
from labmu.metrology.top_down.comparison import is_for_comparison
from labmu.metrology.top_down.findings.data import ADVISED_ABOVE
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding
from labmu.metrology.top_down.kinds import Anova, CollaborativeStudy, Control, PTReproducibility
from labmu.metrology.top_down.kinds.replicates import Repeated, ReplicatesFigures
from labmu.metrology.top_down.kinds.study import StudyFigures
from labmu.metrology.top_down.lines import Line

ANNEX_2 = "INTI, LCM and PTB guide (2022), Annex 2"


@check
def routine_samples(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        for line in filter(is_for_comparison, part.lines):
            name, figures = f"“{line.name}”{budget.where(part)}", ReplicatesFigures.of(line).comparison
            if figures is None:
                yield finding(
                    "nothing-to-compare",
                    "info",
                    ANNEX_2,
                    f"{name} is only for comparison, and there are no control data to compare it with.",
                    "Add the control's results, or let the replicates enter the budget.",
                    budget.path(line, "for_comparison"),
                )
            elif figures.scatters_more:
                routine, control = (
                    budget.figure(s, part.part.basis) for s in (figures.s_routine, figures.s_control)
                )
                yield finding(
                    "routine-scatter",
                    "serious",
                    ANNEX_2,
                    f"The routine samples of {name} scatter more than “{figures.partner}”: {routine} "
                    f"against {control}, which is significant by a one-sided F test at 95 %.",
                    "Let the routine samples' repeatability enter the budget.",
                    budget.path(line, "for_comparison"),
                )


@check
def better_source(budget: Evaluated) -> Iterator[Finding]:
    """Find more suitable data for the precision.

    Control samples and spikes rank first, then replicates, then PT data.
    """
    for part in budget.budgets:
        used = [x for x in part.lines if x.included and x.role == "precision" and _rank(x)]
        if not used:
            continue
        worst = max(used, key=_rank)
        from_pt = isinstance(worst.component, PTReproducibility)
        better = [x for x in part.lines if 0 < _offers(x) < _rank(worst) and x is not worst]
        rests = f"The precision{budget.where(part)} uses “{worst.name}”"
        if better and (from_pt or all(_rank(x) > 1 for x in part.lines if x.counts and _rank(x))):
            yield finding(
                "better-source",
                "warning" if from_pt else "info",
                "CALA P19-02, 7.0",
                f"{rests}, though the data of “{better[0].name}” are more suitable.",
                "Take the precision from those data.",
            )
        elif from_pt:
            yield finding(
                "better-source",
                "info",
                "CALA P19-02, 3.4 and 7.0",
                f"{rests}, the least suitable source, which probably overstates the scatter.",
                "Use control samples or duplicates once there are enough.",
            )


def _rank(line: Line) -> int:
    kinds = ((Control, Anova), (Repeated,), (PTReproducibility,))
    return next((rank for rank, kind in enumerate(kinds, 1) if isinstance(line.component, kind)), 0)


def _offers(line: Line) -> int:
    """The rank that the line's data would have as a precision component."""
    repeats = any(len(data.values) > ADVISED_ABOVE for data in line.component.data_sets(line.name))
    return 1 if repeats else _rank(line)


@check
def study_precision(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(CollaborativeStudy):
        figures = StudyFigures.of(line)
        if figures.precision_ok is False:
            own = budget.figure(figures.s_w or 0.0, line.basis)
            study = budget.figure(component.s_r or component.s_R, line.basis)
            yield finding(
                "study-precision",
                "warning",
                "ISO 21748, 7.3",
                f"The laboratory's results scatter more than {name} allows: {own} against {study}. The "
                "laboratory's own figure is used instead.",
                "Look for the cause, or keep the larger uncertainty.",
            )
        elif figures.precision_ok is None:
            yield finding(
                "study-unchecked",
                "warning",
                "CALA P19-02, 3.3",
                f"Nothing shows that this laboratory performs as well as those of {name}.",
                "Add repeated results on a reference material, to check bias and precision.",
                budget.path(line, "materials"),
            )
