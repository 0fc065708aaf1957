"""Calculating the result of a respiration inhibition test.

Each concentration is one model, with the blanks.
"""

from labmu.metrology.assays.iso_8192.checks import CHECKS, Subject
from labmu.metrology.assays.iso_8192.curves import fitted_curves
from labmu.metrology.assays.iso_8192.document import RespirationDocument
from labmu.metrology.assays.iso_8192.ec50 import ec50_of
from labmu.metrology.assays.iso_8192.mixtures import mixtures_of, vessel_scatter
from labmu.metrology.assays.iso_8192.model import BLANK, INHIBITION, Experiment, suffix
from labmu.metrology.assays.iso_8192.result import RATES, RespirationOutput, RespirationResult
from labmu.metrology.document import Progress
from labmu.metrology.findings import Finding, review
from labmu.metrology.model.evaluation import evaluate_plain
from labmu.metrology.model.monte_carlo.trials import new_seed
from labmu.refusal import Refusal

RATE_UNIT = "mg/(L·h)"
# Blanks that differ by less than this part are equal, but for rounding.
ROUNDING = 1e-9


def evaluate(
    document: RespirationDocument,
    *,
    simulate: bool = True,
    progress: Progress | None = None,
    threads: int | None = None,
) -> RespirationResult:
    if simulate and (settings := document.monte_carlo) and settings.seed is None:
        document = document.model_copy(
            update={"monte_carlo": settings.model_copy(update={"seed": new_seed()})}
        )
    curves = fitted_curves(document)
    mixtures = mixtures_of(document, curves)
    experiment = Experiment(document, mixtures, vessel_scatter(document, mixtures))
    levels = sorted({mixture.concentration for mixture in mixtures})
    outputs: list[RespirationOutput] = []
    engine: list[Finding] = []
    inhibitions: list[str] = []
    for index, level in enumerate(levels):
        part = _part_of(progress, index, len(levels))
        found, findings = _at(experiment, level, inhibitions, simulate, part, threads)
        outputs += found
        engine += findings
        if not level:
            inhibitions = _measurable(document, {output.symbol: output.value for output in found})
    series = [[output for output in outputs if output.symbol == name] for name in inhibitions]
    result = RespirationResult(
        probability=document.coverage.interval_probability(),
        curves=curves,
        repeatability=experiment.scatter,
        outputs=outputs,
        ec50=[ec50_of(experiment, points) for points in series if points],
        findings=[],
    )
    return result.model_copy(update={"findings": review(Subject(experiment, result, engine), CHECKS)})


def _part_of(progress: Progress | None, index: int, count: int) -> Progress | None:
    return (lambda done: progress((index + done) / count)) if progress else None


def _measurable(document: RespirationDocument, blanks: dict[str, float]) -> list[str]:
    """The inhibitions whose blank has a rate to inhibit."""
    for symbol, rate in blanks.items():
        if rate <= ROUNDING:
            raise Refusal(
                "readings" if document.readings else "runs",
                f"The blank for {RATES[symbol]} consumes no oxygen, so no inhibition can be calculated. "
                "Check its readings and temperature: ρ₁ is the earlier, higher value.",
            )
    nitrifies = len(blanks) == 2 and blanks["R_T"] > blanks["R_H"] * (1 + ROUNDING)
    return [name for name in INHIBITION if name != "I_N" or nitrifies]


def _at(
    experiment: Experiment,
    level: float,
    inhibitions: list[str],
    simulate: bool,
    progress: Progress | None,
    threads: int | None,
) -> tuple[list[RespirationOutput], list[Finding]]:
    marks = {level: "", 0: BLANK}
    kinds = [mixture.atu for mixture in experiment.mixtures if mixture.concentration == level]
    symbols = {f"R{suffix(atu, marks[level])}": f"R{suffix(atu, '')}" for atu in kinds}
    present = [name for name in inhibitions if experiment.has(name, level)]
    symbols |= {name: name for name in present}
    equations = [INHIBITION[name][0].format(c="") for name in present]
    chosen = experiment.document.correlated
    results = {
        correlated: evaluate_plain(
            experiment.model(marks, equations, list(symbols), correlated),
            simulate and correlated == chosen,
            progress,
            threads,
        )
        for correlated in (True, False)
    }
    outputs = []
    for index, symbol in enumerate(symbols.values()):
        with_r, without = results[True].outputs[index], results[False].outputs[index]
        named = {"name": f"{symbol} at {level:g} mg/L", "unit": RATE_UNIT if symbol in RATES else "%"}
        outputs.append(
            RespirationOutput(
                **dict(with_r if chosen else without) | named,
                symbol=symbol,
                concentration=level,
                u_correlated=with_r.u,
                U_correlated=with_r.U,
                u_uncorrelated=without.u,
                U_uncorrelated=without.U,
            )
        )
    return outputs, results[chosen].findings
