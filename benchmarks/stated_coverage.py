"""Whether a stated U covers, in simulated laboratories of known truth, and whether a finding warns if not.

Run: python benchmarks/stated_coverage.py
Coverage is the probability that a later result lies within U of its true value, averaged over the
laboratories.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from labmu.metrology import evaluate, parse_document

LABORATORIES = 300
Draw = np.random.Generator


class Case(NamedTuple):
    """A later result has an error with this `s` and `bias`, at this `level`."""

    components: list[dict[str, Any]]
    s: float = 1.0
    bias: float = 0.0
    level: float = 100.0
    basis: str = "absolute"


def control(values: Any, **keys: Any) -> dict[str, Any]:
    return {"kind": "control", "values": np.asarray(values).tolist(), **keys}


def censored(draw: Draw, **keys: Any) -> Case:
    x = draw.normal(100, 1, 30)
    return Case(
        [control(x[x >= 100], left_out=[{"text": "<100", "reason": "Censored"}] * int(sum(x < 100)), **keys)]
    )


def wandering(draw: Draw, r: float) -> Case:
    x = [draw.normal()]
    for _ in range(29):
        x.append(r * x[-1] + draw.normal(0, (1 - r * r) ** 0.5))
    return Case([control(100 + np.array(x))])


def two_instruments(draw: Draw) -> Case:
    """The later result is from the worse one."""
    context = [{"instrument": name} for name in "AAAB" * 10]
    return Case([control(100 + draw.normal(0, [1, 1, 1, 3] * 10), context=context)], s=3)


def few_days(draw: Draw) -> Case:
    """Ten results on each of three days. Most of the scatter lies between the days."""
    x = 100 + np.repeat(draw.normal(0, 0.9, 3), 10) + draw.normal(0, 0.19**0.5, 30)
    return Case([control(x, context=[{"date": f"2025-01-0{day}"} for day in np.repeat([1, 2, 3], 10)])])


CASES: dict[str, Callable[[Draw], Case]] = {
    "30 sound controls": lambda draw: Case([control(draw.normal(100, 1, 30))]),
    "8 controls": lambda draw: Case([control(draw.normal(100, 1, 8))]),
    "Half censored, and left out": censored,
    "Half censored, and counted": lambda draw: censored(draw, count_censored=True),
    "Rounded to 4 s": lambda draw: Case([control(draw.normal(7, 0.025, 30).round(1))], s=0.025),
    "Correlated, r = 0.8": lambda draw: wandering(draw, 0.8),
    "One instrument scatters 3 times as much": two_instruments,
    "30 results from 3 days": few_days,
    "A relative U at the LOQ": lambda draw: Case(
        [control(draw.normal(100, 3, 30))], s=0.1, level=1, basis="relative"
    ),
    "Duplicates alone": lambda draw: Case(
        [{"kind": "replicates", "groups": draw.normal(100, 0.5, (30, 2)).tolist()}]
    ),
}
NOT_ABOUT_SCATTER = {"no-bias", "outliers"}


def laboratory(case: Case) -> tuple[float, set[str]]:
    """Its coverage, and the severities of its findings."""
    ranges = [{"basis": case.basis, "components": case.components}]
    head = {"format": "labmu-budget/1", "title": "T", "approach": "top-down", "unit": "mg/L"}
    method = {"loq": case.level} if case.basis == "relative" else {}
    result: Any = evaluate(parse_document(head | {"ranges": ranges, "method": method}))
    U = result.ranges[0].U * (case.level if case.basis == "relative" else 1)
    covered = special.ndtr((U - case.bias) / case.s) - special.ndtr((-U - case.bias) / case.s)
    return float(covered), {each.severity for each in result.findings if each.code not in NOT_ABOUT_SCATTER}


def main() -> None:
    print("| Laboratory | Coverage | Warned | Serious | Coverage where not warned |\n|---|" + "---:|" * 4)
    for name, make in CASES.items():
        found = [laboratory(make(np.random.default_rng(seed))) for seed in range(LABORATORIES)]
        quiet = [covered for covered, severities in found if not severities & {"warning", "serious"}]
        shares = [np.mean([covered for covered, _ in found]), 1 - len(quiet) / len(found)]
        shares.append(np.mean(["serious" in severities for _, severities in found]))
        cells = [f"{100 * share:.0f} %" for share in (*shares, *([np.mean(quiet)] if quiet else []))]
        print("|", " | ".join([name, *cells, *["—"] * (not quiet)]), "|")


if __name__ == "__main__":
    main()
