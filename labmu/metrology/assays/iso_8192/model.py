"""The test as measurement models, for the model engine. Equations are numbered as in Neunteufel (2025)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from labmu.metrology.assays.iso_8192.document import RespirationDocument
from labmu.metrology.assays.iso_8192.mixtures import ENOUGH_RUNS, Mixture, Mixtures, scatter_beyond
from labmu.metrology.assays.iso_8192.result import VesselScatter
from labmu.metrology.model.document import ModelDocument
from labmu.metrology.statistics import mean

# Equation 15, with `rounding` and `vessel` added.
# {m} marks a mixture's own terms, and {s} those that all may share.
FALL = "(rho1{m} + probe1{m} + meter1{s}) - (rho2{m} + probe2{m} + meter2{s}) + rounding{m}"
WARMING = "dT{m} + Tmethod{s} + Tmeter{s} + Tprobe{s}"
RATE = "R{m} = {fall} * (1 + alpha * {warming}) / dt{m} * 60 * vessel{m}"
# Equations 2 to 4, each with whether the mixtures that it needs hold ATU.
INHIBITION = {
    "I": ("I{c} = (1 - R_T{c} / R_TB) * 100", [False]),
    "I_H": ("I_H{c} = (1 - R_H{c} / R_HB) * 100", [True]),
    "I_N": ("I_N{c} = (1 - (R_T{c} - R_H{c}) / (R_TB - R_HB)) * 100", [False, True]),
}
OBSERVED = ("rho1", "rho2", "dt", "dT")
BLANK = "B"
Entry = dict[str, Any]


def suffix(atu: bool, mark: str) -> str:
    return f"_{'H' if atu else 'T'}{mark}"


@dataclass(frozen=True)
class Experiment:
    document: RespirationDocument
    mixtures: Mixtures
    scatter: VesselScatter | None

    def has(self, inhibition: str, concentration: float) -> bool:
        return all((concentration, atu) in self.mixtures for atu in INHIBITION[inhibition][1])

    def model(
        self, marks: Mapping[float, str], equations: Sequence[str], outputs: Sequence[str], correlated: bool
    ) -> ModelDocument:
        """The rates at these concentrations, each named by its mark, and then the equations."""
        inputs = {"alpha": {"name": "alpha", "value": self.document.alpha}}
        rates, pairs, together = [], set(), []
        for mixture, runs in self.mixtures.items():
            if mixture.concentration in marks:
                m = suffix(mixture.atu, marks[mixture.concentration])
                s = "" if self.document.instrument_terms == "shared" else m
                fall, warming = (f"({part.format(m=m, s=s)})" for part in (FALL, WARMING))
                rates.append(RATE.format(m=m, fall=fall, warming=warming))
                terms = *self._observed(mixture, m), *self._tolerances(mixture, m, s), self._rounding(m)
                inputs |= {term["name"]: term for term in terms}
                pairs |= {(f"probe1{m}", f"probe2{m}"), (f"meter1{s}", f"meter2{s}")}
                if len(runs) >= ENOUGH_RUNS:
                    together.append([name + m for name in OBSERVED])
        correlations = [{"between": list(pair), "r": 1} for pair in sorted(pairs)]
        return ModelDocument.model_validate(
            {
                "format": self.document.format,
                "approach": "model",
                "coverage": self.document.coverage,
                "equations": [*rates, *equations],
                "outputs": [{"name": name} for name in outputs],
                "inputs": list(inputs.values()),
                "monte_carlo": self.document.monte_carlo,
            }
            | ({"correlations": correlations, "simultaneous": together} if correlated else {})
        )

    def _observed(self, mixture: Mixture, m: str) -> list[Entry]:
        runs = self.mixtures[mixture]
        series = {name: [getattr(run, name) for run in runs] for name in OBSERVED}
        vessel: Entry = {"name": f"vessel{m}", "value": 1}
        if len(runs) >= ENOUGH_RUNS:
            return [*({"name": name + m, "observations": values} for name, values in series.items()), vessel]
        means: dict[str, Entry] = {name: {"name": name + m, "value": mean(v)} for name, v in series.items()}
        if u_own := scatter_beyond(self.scatter, runs):
            means["rho2"]["components"] = [{"u": u_own, "dof": len(runs) - 1, "type": "A"}]
        elif u_fall := math.hypot(*(run.u_fall for run in runs)) / len(runs):
            means["rho2"]["components"] = [{"u": u_fall, "type": "A"}]
        if self.scatter and (u := self.scatter.relative_sd / math.sqrt(len(runs))):
            vessel["components"] = [{"u": u, "dof": self.scatter.dof, "type": "A"}]
        return [*means.values(), vessel]

    def _rounding(self, m: str) -> Entry:
        """The rounding error of both ends of the fall (GUM F.2.2.1).

        Equal readings round alike, so runs do not reduce it.
        """
        step = self.document.oxygen_resolution
        components = [{"distribution": "triangular", "half_width": step}] if step else []
        return {"name": f"rounding{m}", "value": 0, "components": components}

    def _tolerances(self, mixture: Mixture, m: str, s: str) -> list[Entry]:
        """Table 2 of the paper."""
        setup, runs = self.document, self.mixtures[mixture]
        half_widths = {
            f"probe1{m}": setup.probe_oxygen * abs(mean([run.rho1 for run in runs])),
            f"probe2{m}": setup.probe_oxygen * abs(mean([run.rho2 for run in runs])),
            f"meter1{s}": setup.meter_oxygen,
            f"meter2{s}": setup.meter_oxygen,
            f"Tmethod{s}": setup.temperature_tolerance,
            f"Tmeter{s}": setup.meter_temperature,
            f"Tprobe{s}": setup.probe_temperature,
        }
        return [
            {
                "name": name,
                "value": 0,
                "components": [{"distribution": "rectangular", "half_width": a}] if a else [],
            }
            for name, a in half_widths.items()
        ]
