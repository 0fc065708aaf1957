"""Findings on reference materials, proficiency tests and spikes as data."""

from collections.abc import Iterator

from labmu.metrology.findings import Finding
from labmu.metrology.top_down.findings.subject import Evaluated, check, counted, finding
from labmu.metrology.top_down.kinds import ProficiencyTests, PTReproducibility, Recovery
from labmu.metrology.top_down.kinds.materials import WithMaterials
from labmu.metrology.top_down.kinds.proficiency import FromPT, ProficiencyFigures, PTCounts

FEWEST_SAMPLES = 8
FEWEST_ROUNDS_ALONE = 6
FEWEST_PARTICIPANTS = 18


@check
def expired_material(budget: Evaluated) -> Iterator[Finding]:
    for component, line, _ in budget.lines(WithMaterials):
        for name, material in zip(component.material_names(line.name), component.materials, strict=True):
            if material.expiry and (
                late := sum(c.date > material.expiry for c in material.context if c.date)
            ):
                yield finding(
                    "expired-material",
                    "warning",
                    "ISO/IEC 17025, 6.4.1 and 6.5",
                    f"{name} expired on {material.expiry}, and has {counted(late, 'result')} from after "
                    "that day.",
                    "Exclude what was measured later, or record the producer's extension of the certificate.",
                    budget.path(line),
                )


@check
def few_pt_results(budget: Evaluated) -> Iterator[Finding]:
    for _, line, name in budget.lines(ProficiencyTests):
        counts = PTCounts.of(line)
        if (samples := counts.samples) < FEWEST_SAMPLES:
            yield finding(
                "few-pt-samples",
                "warning",
                "CALA P19-02, 6.2.2",
                f"{name} has {counted(samples, 'sample')}, and at least {FEWEST_SAMPLES} are needed.",
                "Add further rounds.",
                budget.path(line),
            )
        if counts.rounds == 1:
            yield finding(
                "one-pt-round",
                "warning",
                "CALA P19-02, 6.2.2",
                f"All results of {name} are from one round.",
                "Add results from another round.",
                budget.path(line),
            )
    for _, line, name in budget.lines(PTReproducibility):
        counts = PTCounts.of(line)
        count, noun = (counts.rounds, "round") if counts.rounds else (counts.samples, "sample")
        if count < FEWEST_ROUNDS_ALONE:
            yield finding(
                "few-pt-rounds",
                "warning",
                "CALA P19-02, 3.4",
                f"{name} has {counted(count, noun)}, and about {FEWEST_ROUNDS_ALONE} rounds are needed.",
                "Add further rounds.",
                budget.path(line),
            )


@check
def few_participants(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(FromPT):
        sizes = [component.results[i].participants for i in component.samples()]
        if small := [size for size in sizes if size and size < FEWEST_PARTICIPANTS]:
            yield finding(
                "few-participants",
                "warning",
                "CALA P19-02, 3.4; ISO 13528, 9.2",
                f"{name} has {counted(len(small), 'sample')} with under {FEWEST_PARTICIPANTS} participants "
                f"(as few as {min(small)}). A consensus value from so few participants is very uncertain.",
                "Prefer larger rounds, or assigned values that are not a consensus.",
                budget.path(line),
            )


@check
def reference_without_uncertainty(budget: Evaluated) -> Iterator[Finding]:
    for _, line, name in budget.lines(ProficiencyTests):
        figures = ProficiencyFigures.of(line)
        if missing := figures.without_u:
            effect = (
                "U leaves that term out"
                if missing == figures.n
                else "the mean uncertainty of the other results is used instead"
            )
            yield finding(
                "no-assigned-uncertainty",
                "warning",
                "CALA P19-02, 6.2.2",
                f"{name} has {counted(missing, 'result')} with no uncertainty for the assigned value, so "
                f"{effect}.",
                "Enter that uncertainty from the PT report, or the participants' standard deviation and "
                "their number.",
                budget.path(line),
            )
    for component, line, name in budget.lines(Recovery):
        if component.u_spike is None:
            yield finding(
                "no-spike-uncertainty",
                "warning",
                "Nordtest TR 537, 6.3",
                f"{name} has no uncertainty for the spike, so U leaves that term out.",
                "Calculate that uncertainty from the standard solution and the volume added.",
                budget.path(line, "u_spike"),
            )


@check
def other_participants(budget: Evaluated) -> Iterator[Finding]:
    for component, line, name in budget.lines(ProficiencyTests):
        if any(result.participant for result in component.results):
            yield finding(
                "method-bias",
                "info",
                "CALA P19-02, 6.2.2",
                f"{name} holds other participants' results, so it shows the method's bias, not this "
                "laboratory's.",
                "Use the laboratory's own results once there are enough.",
                budget.path(line),
            )
