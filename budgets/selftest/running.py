"""Recomputing every example. Whatever goes wrong is a failure to report, so any exception is caught."""

import math
import platform
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from threading import Lock
from typing import Any

import numpy as np
from django.db import connection
from django.utils import timezone

from budgets.library import Example, Published, examples
from budgets.selftest.outcome import Case, Figure, Outcome
from labmu import __version__
from labmu.metrology import evaluate, parse_document
from labmu.metrology.conformity import Decision, Kind, Rule, Spread, decide
from labmu.refusal import Refusal

JCGM_106 = "JCGM 106:2012, The role of measurement uncertainty in conformity assessment"


@dataclass(frozen=True)
class DecisionExample:
    title: str
    source: str
    value: float
    u: float
    rule: Rule
    published: list[Published]
    dof: float | None = None
    u_grows_with_level: bool = False

    def decided(self) -> Decision:
        u_at = (lambda level: self.u * level / self.value) if self.u_grows_with_level else None
        return decide(self.value, Spread(self.u, 2, 2 * self.u, self.dof, u_at=u_at), self.rule)


def _probability(of: str, clause: str, value: float, u: float, rule: Rule, printed: float) -> DecisionExample:
    published = [Published("Probability of conformity", "probability_of_conformity", printed, 0.005)]
    title = f"Conformity with {of}: {value:g} with u = {u:g}, against {rule.describe_limits()}"
    return DecisionExample(title, f"{JCGM_106}, {clause}.", value, u, rule, published)


def decision_examples() -> list[DecisionExample]:
    return [
        _probability("an upper limit", "7.3.3", -5.47, 0.05, Rule(upper=-5.4), 0.92),
        _probability("a lower limit", "7.3.3", 509.7, 8.6, Rule(lower=490), 0.99),
        _probability("two limits", "7.4", 13.6, 1.8, Rule(lower=12.5, upper=16.3), 0.66),
        DecisionExample(
            "Guarded rejection: a speed limit of 100, with u of 2 % and a risk of 0.1 %",
            f"{JCGM_106}, 8.3.3.",
            value=100,
            u=2,
            u_grows_with_level=True,
            rule=Rule(upper=100, rule=Kind.GUARDED_REJECTION, risk=0.001),
            published=[Published("Acceptance limit", "acceptance_upper", 107, 0.5)],
        ),
        DecisionExample(
            "Guarded rejection: nandrolone, with 9 degrees of freedom and a risk of 5 %",
            f"{JCGM_106}, 8.3.3.",
            value=2,
            u=0.2,
            dof=9,
            rule=Rule(upper=2, rule=Kind.GUARDED_REJECTION, risk=0.05),
            published=[Published("Acceptance limit", "acceptance_upper", 2.37, 0.005)],
        ),
        DecisionExample(
            "Guarded acceptance: nickel between 16 and 18, with u = 0.1 and a risk of 5 %",
            "Eurachem/CITAC guide to compliance assessment (2021), example 1.",
            value=16.1,
            u=0.1,
            rule=Rule(lower=16, upper=18, rule=Kind.GUARDED_ACCEPTANCE, risk=0.05),
            published=[
                Published("Lower acceptance limit", "acceptance_lower", 16.2, 0.05),
                Published("Upper acceptance limit", "acceptance_upper", 17.8, 0.05),
            ],
        ),
    ]


SOURCE = "Neunteufel and Muschalla, Toxics 13, 857 (2025), Tables 9 and 11, at 10 mg/L of 3,5-dichlorophenol."
NOTE = (
    "The runs are made up to have the uncertainties of Tables 3 and 5, and the means that follow from their "
    "sensitivities. Three small terms of the blank are not printed, and are estimated. A value and its U are "
    "the middle and half the width of a printed interval. The paper’s GUM and Monte Carlo intervals come "
    "from two models."
)
RATE, BLANK, INHIBITION = (f"outputs.{name} mg/L" for name in ("R_T at 10", "R_T at 0", "I at 10"))


def paper_runs() -> list[dict[str, float]]:
    test = _runs(10, 46, [6.874782, 2.103913, 11.07971, 0.44565], [0.0162044, 0.0132879, 0.25886, 0.0492167])
    return test + _runs(0, 92, [6.753913, 2.164674, 5.891304, 0.17283], [0.0115, 0.0094, 0.0998165, 0.035])


def respiration_examples() -> list[Example]:
    by_the_gum = [
        *_interval("Rate", RATE, 24.04, 28.18),
        Published("Rate, U with correlations", f"{RATE}.U_correlated", 1.99, 0.01),
        *_interval("Blank’s rate", BLANK, 43.51, 50.36),
        *_interval("Inhibition", INHIBITION, 40.47, 48.25),
    ]
    # Means of 46 runs are drawn from t here, which is 2 % wider than the paper's normal distribution.
    simulated = [
        Published("Inhibition, Monte Carlo, low end", f"{INHIBITION}.monte_carlo.symmetric.0", 38.49, 0.15),
        Published("Inhibition, Monte Carlo, high end", f"{INHIBITION}.monte_carlo.symmetric.1", 49.65, 0.15),
    ]
    return [
        _example("shared", by_the_gum, correlated=False),
        _example("separate", simulated, monte_carlo={"trials": 200_000, "seed": 1}),
    ]


def _interval(name: str, path: str, low: float, high: float) -> list[Published]:
    return [
        Published(name, f"{path}.value", round((low + high) / 2, 3), 0.02),
        Published(f"{name}, U", f"{path}.U", round((high - low) / 2, 3), 0.02),
    ]


def _example(terms: str, published: list[Published], **keys: Any) -> Example:
    title = f"Respiration inhibition (ISO 8192), with {terms} temperature and meter terms"
    document = {
        "format": "labmu-budget/1",
        "title": title,
        "approach": "iso-8192",
        "coverage": {"k": 2, "probability": 0.95},
        "instrument_terms": terms,
        "runs": paper_runs(),
    }
    return Example(f"iso-8192-{terms}", title, "", SOURCE, NOTE, parse_document(document | keys), published)


def _runs(
    concentration: float, count: int, means: Sequence[float], uncertainties: Sequence[float]
) -> list[dict[str, float]]:
    """Uncorrelated ρ₁, ρ₂, Δt and ΔT with exactly these means and standard uncertainties of the mean."""
    waves = np.cos(2 * np.pi * np.outer(np.arange(count), [1, 2, 3, 4]) / count)
    rows = means + waves / waves.std(axis=0, ddof=1) * np.sqrt(count) * uncertainties
    return [
        {"concentration": concentration, "rho1": rho1, "rho2": rho2, "dt": dt, "temperature": 22 + dT}
        for rho1, rho2, dt, dT in rows.tolist()
    ]


_PACKAGES = ("NumPy", "SciPy", "Pydantic", "Pint", "Django", "Matplotlib", "Typst")
_running = Lock()


def run_selftest() -> Outcome:
    """One at a time, so that it never takes more than one of a server's threads."""
    if not _running.acquire(blocking=False):
        raise Refusal("", "A self-test is running already. Try again in a few seconds.")
    try:
        return Outcome(timezone.localtime(), _versions(), [*_library(), *_decisions()])
    finally:
        _running.release()


def _library() -> Iterator[Case]:
    try:
        worked, problem = examples(), "It holds no examples."
    except Exception as error:
        worked, problem = [], _told(error)
    if not worked:
        yield Case("The library of worked examples", "", error=f"{problem} Install LabMU again.")
    for example in [*worked, *respiration_examples()]:
        published = [] if example.slug.endswith("made-up") else example.published
        yield _case(
            example.title, example.source, example.note, published, partial(evaluate, example.document)
        )


def _decisions() -> Iterator[Case]:
    for example in decision_examples():
        yield _case(example.title, example.source, "", example.published, example.decided)


def _case(title: str, source: str, note: str, published: list[Published], compute: Callable[[], Any]) -> Case:
    try:
        result = compute()
    except Exception as error:
        return Case(title, source, note, [_missing(figure) for figure in published], _told(error))
    return Case(title, source, note, [_compared(figure, result) for figure in published])


def _compared(figure: Published, result: Any) -> Figure:
    try:
        computed = figure.calculated(result)
    except Exception:
        return _missing(figure)
    if not math.isfinite(computed):
        return _missing(figure)
    return Figure(figure.label, figure.value, computed, figure.tolerance, figure.agrees_with(result))


def _missing(figure: Published) -> Figure:
    return Figure(figure.label, figure.value, None, figure.tolerance, agrees=False)


def _told(error: Exception) -> str:
    return f"It could not be calculated ({type(error).__name__}: {error})."


def _versions() -> dict[str, str]:
    return {
        "LabMU": __version__,
        "Python": platform.python_version(),
        **{name: version(name) for name in _PACKAGES},
        connection.display_name: ".".join(map(str, connection.get_database_version())),
        "System": platform.platform(),
        "Computer": platform.node(),
    }
