"""Routine samples' repeatability compared with the control's (INTI, LCM and PTB guide, 2022, Annex 2)."""

import math
from collections.abc import Sequence
from typing import Any

from scipy import special

from labmu.metrology.top_down.groups import GroupFigures
from labmu.metrology.top_down.kinds import Anova, Control, DuplicateRanges, Replicates
from labmu.metrology.top_down.lines import Line

# The best partner first: a control's plain s holds more than repeatability.
PARTNERS = (Anova, Control, Replicates, DuplicateRanges)


def is_for_comparison(line: Line) -> bool:
    return isinstance(line.component, Replicates) and line.component.for_comparison


def comparison(routine: Line, lines: Sequence[Line]) -> dict[str, Any] | None:
    """Both repeatabilities and both precisions, in the range's basis; None with nothing to compare with."""
    precision = [line for line in lines if line.counts and line.role == "precision"]
    control = next((x for kind in PARTNERS for x in precision if isinstance(x.component, kind)), None)
    if control is None:
        return None
    s_routine, dof_routine = _repeatability(routine)
    s_control, dof_control = _repeatability(control)
    between = control.figures.s_between if isinstance(control.figures, GroupFigures) else None
    s_between = None if between is None else between * control.factor
    critical = float(special.fdtri(dof_routine, dof_control, 0.95))
    ratio = s_routine / s_control if s_control else math.inf
    return {
        "with": control.name,
        "test": "One-sided F test at 95 %",
        "s_routine": s_routine,
        "dof_routine": dof_routine,
        "s_control": s_control,
        "dof_control": dof_control,
        "s_between": s_between,
        "u_control": control.u,
        "u_routine": routine.u if s_between is None else math.hypot(s_routine, s_between),
        "F": ratio * ratio if math.isfinite(ratio * ratio) else None,
        "F_critical": critical,
        "scatters_more": s_routine > s_control * math.sqrt(critical),
    }


def _repeatability(line: Line) -> tuple[float, float]:
    if isinstance(line.figures, GroupFigures):
        return line.figures.s_r * line.factor, line.figures.dof_within
    return line.u, line.estimate.dof
