"""EC50 between the two concentrations around 50 %, from one model of both and of their shared blank."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from labmu.metrology.assays.iso_8192.model import BLANK, INHIBITION, Experiment
from labmu.metrology.assays.iso_8192.result import RespirationEC50, RespirationOutput
from labmu.metrology.coverage import t_factor, welch_satterthwaite
from labmu.metrology.model.evaluation import evaluate_plain
from labmu.metrology.model.result import OutputResult

# ISO 8192's ranges for 3,5-dichlorophenol in mg/L, as Neunteufel and Muschalla (2025) quote them.
DICHLOROPHENOL = {"I": (2.0, 25.0), "I_H": (5.0, 40.0), "I_N": (0.1, 10.0)}
# A log-logistic curve is straight in the logit, which an inhibition near 0 or 100 % does not have.
LOGIT_RANGE = (2, 98)
SCALES = {"logit": "y{c} = ln({I}{c} / (100 - {I}{c}))", "linear": "y{c} = {I}{c} - 50"}
CROSSING = "lnEC50 = ln({c1!r}) + (ln({c2!r}) - ln({c1!r})) * y1 / (y1 - y2)"
# exp of more than this is no number; the interval is then useless, and a finding says so.
WIDEST = 50


def ec50_of(experiment: Experiment, points: Sequence[RespirationOutput]) -> RespirationEC50:
    """The EC50. `points` are the values of one inhibition, by rising concentration."""
    name = points[0].symbol
    tested = points[0].concentration, points[-1].concentration
    crossings = [(a, b) for a, b in pairwise(points) if (a.value < 50) != (b.value < 50)]
    found: dict[str, Any]
    if not crossings:
        found = {"status": "above" if points[0].value < 50 else "below", "between": tested}
    elif len(crossings) > 1 or points[0].value >= 50:
        found = {"status": "ambiguous", "between": tested}
    else:
        found = _interpolated(experiment, *crossings[0])
    if experiment.document.dichlorophenol:
        found |= {"expected": DICHLOROPHENOL[name], "as_expected": _lies_in(found, *DICHLOROPHENOL[name])}
    return RespirationEC50(name=name, **found)


def _lies_in(found: dict[str, Any], low: float, high: float) -> bool | None:
    """Whether the EC50 lies from `low` to `high`, or None if the data cannot show that."""
    if found["status"] == "ok":
        return bool(low <= found["value"] <= high)
    first, last = found["between"]
    is_outside = {"above": last >= high, "below": first < low, "ambiguous": False}[found["status"]]
    return False if is_outside else None


def _interpolated(
    experiment: Experiment, under: RespirationOutput, over: RespirationOutput
) -> dict[str, Any]:
    name, c1, c2 = under.symbol, under.concentration, over.concentration
    scale = "logit" if LOGIT_RANGE[0] <= under.value and over.value <= LOGIT_RANGE[1] else "linear"
    steps = [text.format(c=c, I=name) for c in "12" for text in (INHIBITION[name][0], SCALES[scale])]
    equations = [*steps, CROSSING.format(c1=c1, c2=c2)]
    model = experiment.model(
        {0: BLANK, c1: "1", c2: "2"}, equations, ["lnEC50"], experiment.document.correlated
    )
    [ln] = evaluate_plain(model, False, None, None).outputs
    dof = _dof(ln)
    k = t_factor(ln.probability, dof)
    reach = min(k * ln.u, WIDEST)
    blank = sum(row.share or 0 for row in ln.contributions if row.name.endswith(BLANK))
    every = sum(row.share or 0 for row in ln.contributions)
    return {
        "status": "ok",
        "value": math.exp(ln.value),
        "interval": (math.exp(ln.value - reach), math.exp(ln.value + reach)) if ln.u else None,
        "u_ln": ln.u,
        "dof": dof,
        "k": k,
        "blank_share": blank / every if every else None,
        "between": (c1, c2),
        "scale": scale,
    }


def _dof(output: OutputResult) -> float:
    """The effective degrees of freedom.

    All the vessel terms rest on one pooled standard deviation, so they count as one term (GUM G.4.1).
    """
    pooled = [row for row in output.contributions if row.name.startswith("vessel") and row.dof and row.u]
    if not pooled or not output.u:
        return output.dof or math.inf
    terms = [(row.contribution, row.dof or math.inf) for row in pooled]
    merged = math.hypot(*(u for u, _ in terms)), terms[0][1]
    others = 1 / (output.dof or math.inf) - 1 / welch_satterthwaite(terms, output.u)
    inverse = max(others, 0) + 1 / welch_satterthwaite([merged], output.u)
    return max(1, 1 / inverse) if inverse else math.inf
