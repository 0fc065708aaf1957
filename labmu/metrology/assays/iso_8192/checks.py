"""The findings of a respiration inhibition test."""

from collections.abc import Iterator
from typing import NamedTuple

from labmu.metrology.assays.iso_8192.mixtures import ENOUGH_RUNS
from labmu.metrology.assays.iso_8192.model import Experiment
from labmu.metrology.assays.iso_8192.result import INHIBITIONS, RespirationResult
from labmu.metrology.findings import Finding, Severity, some_listed

PAPER = "Neunteufel and Muschalla (2025)"
OF_THE_SIMULATION = {"invalid-trials", "t-without-variance", "heavy-tails", "few-trials", "not-converged"}
FEW_DOF = 10
Found = Iterator[Finding]


class Subject(NamedTuple):
    """What each check receives. `engine` has the findings of the measurement models."""

    experiment: Experiment
    result: RespirationResult
    engine: list[Finding]


def _finding(code: str, severity: Severity, message: str, clause: str, remedy: str) -> Finding:
    return Finding(code=code, severity=severity, message=message, clause=clause, remedy=remedy)


def _curves(subject: Subject) -> Found:
    curves, document, clause = subject.result.curves, subject.experiment.document, f"{PAPER}, 2.1"
    if names := [f"{c.vessel} at {p.reading.time:g} min" for c in curves for p in c.proposed]:
        message = (
            "Cook’s distance marks these readings as possible outliers, but they are still included: "
            f"{some_listed(names)}."
        )
        yield _finding(
            "outliers-proposed", "warning", message, clause, "Exclude a reading only if you find a cause."
        )
    if names := [curve.vessel for curve in curves if not curve.within_window]:
        vessels = some_listed(names)
        message = (
            f"Oxygen hardly fell to {document.oxygen_high:g} mg/L in {vessels}: the whole curve is used."
        )
        yield _finding("outside-oxygen-window", "info", message, clause, "Record for longer, if you can.")
    read = {reading.identity for reading in document.readings}
    if names := [f"{e.vessel} at {e.time:g} min" for e in document.exclusions if e.identity not in read]:
        message = f"No reading matches the exclusion of {some_listed(names)}, so it has no effect."
        yield _finding(
            "exclusion-unmatched",
            "warning",
            message,
            "ISO/IEC 17025, 7.5.2",
            "Correct or remove the exclusion.",
        )


def _design(subject: Subject) -> Found:
    (document, mixtures), result = (subject.experiment.document, subject.experiment.mixtures), subject.result
    if any(len(runs) < ENOUGH_RUNS for runs in mixtures.values()):
        remedy = "Run more vessels in duplicate, or state the repeatability known from earlier tests."
        if not (scatter := result.repeatability) or not scatter.relative_sd:
            message = "Nothing shows how replicate vessels differ, so every interval is too narrow."
            yield _finding("no-replicates", "serious", message, "GUM 4.2", remedy)
        elif scatter.dof and scatter.dof < FEW_DOF:
            message = f"The scatter of replicate vessels has only {scatter.dof:.1f} degrees of freedom."
            yield _finding("few-replicates", "warning", message, "GUM G.6.6", remedy)
    if len({mixture.concentration for mixture in mixtures} - {0}) < 3:
        message = "Fewer than three concentrations were tested."
        yield _finding(
            "few-concentrations", "warning", message, f"{PAPER}, 2.1", "Test at least three concentrations."
        )
    if any(abs(run.dT) > document.temperature_tolerance > 0 for runs in mixtures.values() for run in runs):
        message = (
            f"A run was outside {document.nominal_temperature:g} ± {document.temperature_tolerance:g} °C."
        )
        yield _finding("temperature-outside", "warning", message, f"{PAPER}, 2.1", "Repeat that run.")
    if names := [o.name for o in result.outputs if o.symbol not in INHIBITIONS and o.value < -o.U]:
        message = f"Oxygen rose, which gives a negative rate: {some_listed(names)}."
        yield _finding(
            "negative-rate", "serious", message, f"{PAPER}, equation 1", "Check ρ₁, ρ₂ and the seal."
        )
    if names := [output.name for output in result.outputs if not output.u]:
        message = f"No uncertainty could be estimated for {some_listed(names)}."
        yield _finding("no-uncertainty", "serious", message, "GUM 4.3", "State the meter’s resolution.")


def _nitrification(subject: Subject) -> Found:
    blanks = [output for output in subject.result.outputs if not output.concentration]
    if len(blanks) == 2 and (nitrification := blanks[0].value - blanks[1].value) <= max(b.U for b in blanks):
        effect = "is unreliable" if nitrification > 0 else "is not calculated"
        message = f"The blanks with and without ATU show no clear nitrification, so its inhibition {effect}."
        yield _finding(
            "no-nitrification", "serious", message, f"{PAPER}, equation 4", "Use a nitrifying sludge."
        )


def _ec50(subject: Subject) -> Found:
    for ec50 in subject.result.ec50:
        name, (first, last), clause = f"EC50 of {INHIBITIONS[ec50.name]}", ec50.between, f"{PAPER}, 2.1"
        if ec50.status == "ambiguous":
            message = (
                f"There is no {name}: the inhibition falls back through 50 % as the concentration rises."
            )
            yield _finding(
                "ec50-ambiguous", "warning", message, clause, "Check the vessels’ labels, or repeat the test."
            )
        elif ec50.status != "ok":
            message = f"There is no {name}: {first:g} to {last:g} mg/L do not bracket 50 % inhibition."
            remedy = f"Add {'higher' if ec50.status == 'above' else 'lower'} concentrations."
            yield _finding("ec50-not-bracketed", "warning", message, clause, remedy)
        elif ec50.scale == "linear" or (
            ec50.interval and ec50.interval[1] / ec50.interval[0] > (last / first) ** 2
        ):
            message = (
                f"The inhibitions at {first:g} and {last:g} mg/L give only a rough estimate of the {name}."
            )
            remedy = (
                "Test more concentrations near this estimate, with replicates. The interval may be too "
                "narrow."
            )
            yield _finding("ec50-rough", "warning", message, "GUM 5.1.2", remedy)
        if ec50.expected and ec50.as_expected is False:
            low, high = ec50.expected
            message = f"The {name} lies outside {low:g} to {high:g} mg/L, the range for 3,5-dichlorophenol."
            remedy = "The test is not valid. Repeat it with another sludge."
            yield _finding("reference-outside-range", "serious", message, f"ISO 8192, as in {PAPER}", remedy)


def _simulation(subject: Subject) -> Found:
    checked = [(o.name, o.validation) for o in subject.result.outputs if o.validation]
    if names := [name for name, check in checked if check.conclusive and not check.validated]:
        message = f"Monte Carlo does not confirm the GUM interval of {some_listed(names)}."
        yield _finding(
            "gum-not-validated", "warning", message, "JCGM 101, 8.2", "Report the Monte Carlo intervals."
        )
    if names := [name for name, check in checked if not check.conclusive]:
        message = f"The random scatter of the simulation could change the verdict on {some_listed(names)}."
        yield _finding("validation-inconclusive", "info", message, "JCGM 101, 8.2", "Run more trials.")
    yield from {
        finding.code: finding for finding in subject.engine if finding.code in OF_THE_SIMULATION
    }.values()


CHECKS = [_curves, _design, _nitrification, _ec50, _simulation]
