"""Findings on the bias: how large it is, and how it enters U."""

from collections.abc import Iterator
from dataclasses import dataclass

from labmu.metrology.findings import Finding
from labmu.metrology.rounding import percent
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.budget import U_by_choice
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.findings.subject import Evaluated, check, finding, some
from labmu.metrology.top_down.kinds import CollaborativeStudy, ProficiencyTests, Recovery
from labmu.metrology.top_down.kinds.biases import BiasFigures, MeanBiasFigures, is_gross
from labmu.metrology.top_down.kinds.materials import (
    ReferenceMaterialsFigures,
    WithMaterials,
    WithMaterialsFigures,
)
from labmu.metrology.top_down.kinds.recovery import RecoveryFigures
from labmu.metrology.top_down.lines import Line
from labmu.metrology.top_down.selection import measuring_one_bias

# A reference value within so many of its own u of zero gives no ratio worth stating.
NEAR_ZERO = 5


@check
def no_bias(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        if not any(x.counts and (x.role == "bias" or x.component.HOLDS_BIAS) for x in part.lines):
            yield finding(
                "no-bias",
                "warning",
                "CALA P19-02, 6.2",
                f"There is no bias component{budget.where(part)}, so U does not cover trueness.",
                "Add reference materials, PT results or recoveries. If the method defines the result, "
                "record that.",
                budget.path(part, "components"),
            )


@check
def bias_counted_twice(budget: Evaluated) -> Iterator[Finding]:
    for part in budget.budgets:
        twice = [part.lines[i] for i in measuring_one_bias(part.part) if part.lines[i].included]
        if len(twice) > 1 and part.part.counted_twice == "keep":
            U = {
                way: budget.figure(figure, part.result.basis, 3)
                for way, figure in U_by_choice(budget.document, part.part).items()
            }
            yield finding(
                "bias-counted-twice",
                "warning",
                "CALA P19-02, A1.6.1 step 5",
                f"{some([f'“{line.name}”' for line in twice])}{budget.where(part)} measure the same bias, "
                f"so U = {U['keep']} counts it more than once.",
                f"Take the larger (U = {U['larger']}), or pool them (U = {U['pool']}).",
                budget.path(part, "counted_twice"),
            )


@dataclass(frozen=True)
class Bias:
    """A significant bias. `found` and `expected` are levels, and `on` names the material.

    `size` and `u_ref` follow the basis.
    """

    size: float
    found: float
    expected: float
    u_ref: float = 0.0
    key: str = ""
    on: str = ""


def _significant_biases(line: Line) -> list[Bias]:
    component, figures = line.component, line.figures
    if isinstance(component, WithMaterials):
        names, rows = component.material_names(line.name), WithMaterialsFigures.of(line).materials
        return [
            Bias(
                row.bias,
                row.mean,
                row.certified,
                row.u_ref,
                f"materials.{i}.certified",
                f" on {names[i]}" * (len(rows) > 1),
            )
            for i, row in enumerate(rows)
            if row.significant
        ]
    if not (isinstance(figures, MeanBiasFigures) and figures.significant):
        return []
    if isinstance(component, ProficiencyTests):
        found, expected = (
            mean([abs(r.result) for r in component.results]),
            mean([abs(r.assigned) for r in component.results]),
        )
        return [Bias(figures.mean_bias, found, expected, figures.u_ref)]
    return [Bias(figures.mean_bias, RecoveryFigures.of(line).mean, 1)]


@check
def significant_bias(budget: Evaluated) -> Iterator[Finding]:
    decision = budget.document.bias_correction
    is_explained = decision and decision.reason
    for component, line, name in budget.lines(BaseComponent):
        found = []
        for bias in _significant_biases(line):
            is_near_zero = line.basis == "absolute" and abs(bias.expected) < NEAR_ZERO * bias.u_ref
            if is_gross(bias.found, bias.expected) and not is_near_zero:
                yield _gross(budget, line, name, bias)
            else:
                found.append(budget.figure(bias.size, line.basis) + bias.on)
        if found and isinstance(component, CollaborativeStudy):
            yield finding(
                "study-bias",
                "serious",
                "ISO 21748, 7.2",
                f"The laboratory's bias of {some(found)} is more than {name} allows, so its reproducibility "
                "does not apply.",
                "Remove the cause, or build the budget from the laboratory's own data.",
                budget.path(line),
            )
        elif found and not budget.document.corrected:
            yield finding(
                "significant-bias",
                "info" if is_explained else "warning",
                "GUM 3.2.4; CALA P19-02, 6.2",
                f"{name} shows a bias of {some(found)}, significant at 95 %. Results are not corrected for "
                "it.",
                "Check that the recorded reason still holds."
                if is_explained
                else "Remove the cause of the bias, or correct the results, or record why they stay "
                "uncorrected.",
                "bias_correction",
            )


def _gross(budget: Evaluated, line: Line, name: str, bias: Bias) -> Finding:
    # A correction takes the bias out of U; a study's check does not allow for one.
    is_corrected = budget.document.corrected and not line.component.HOLDS_BIAS
    return finding(
        "gross-bias",
        "warning" if is_corrected else "serious",
        "GUM 3.2.4",
        f"The results of {name}{bias.on} average {percent(bias.found / bias.expected, 3)} of the reference "
        "value. Such a large bias is more often caused by a mistake than by the method.",
        "Check that results and reference value are in the same unit and of the same form, such as N or "
        "NO₃, and that the results are of this material.",
        budget.path(line, bias.key),
    )


@check
def correction(budget: Evaluated) -> Iterator[Finding]:
    if not budget.document.corrected:
        return
    yield finding(
        "bias-corrected",
        "info",
        "GUM 3.2.4",
        "Only the uncertainty of the bias correction enters U, so U holds only for corrected results.",
        "Check that the procedure applies the correction to every result.",
    )
    for _, line, name in budget.lines(BaseComponent):
        figures = line.figures
        biases = figures.biases if isinstance(figures, ReferenceMaterialsFigures) else figures
        spread = biases.s_bias if isinstance(biases, BiasFigures) else None
        if spread and not isinstance(line.component, Recovery) and spread > 2 * line.estimate.u:
            yield finding(
                "bias-varies",
                "warning",
                "CALA P19-02, 6.2",
                f"The biases of {name} scatter by {budget.figure(spread, line.basis)}, and one correction "
                "does not remove that.",
                "Check that the precision covers this scatter. If it does not, add it as a stated figure.",
            )
