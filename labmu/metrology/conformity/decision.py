"""From a result, its uncertainty and a rule to a verdict."""

import math
from collections.abc import Callable
from enum import StrEnum

from labmu.metrology.conformity.rule import Kind, Rule
from labmu.metrology.conformity.spread import Spread
from labmu.metrology.schema import Figures

BELOW, ABOVE = -1, 1
# 0.1 + 0.2 is on a limit of 0.3, though floating point puts it above.
SAME = 1e-13


class Verdict(StrEnum):
    PASS = "pass"
    CONDITIONAL_PASS = "conditional-pass"
    CONDITIONAL_FAIL = "conditional-fail"
    FAIL = "fail"
    NOT_ASSESSED = "not-assessed"

    @property
    def label(self) -> str:
        return self.replace("-", " ").capitalize()


class Decision(Figures):
    """An acceptance limit is None where there is no limit, or where no result could reach it.

    With four outcomes, they bound a plain pass. A guard band is the distance from its limit.
    """

    verdict: Verdict
    acceptance_lower: float | None = None
    acceptance_upper: float | None = None
    guard_lower: float | None = None
    guard_upper: float | None = None
    # Whether the guard bands overlap, so that no result could pass.
    guard_bands_overlap: bool = False
    probability_of_conformity: float | None = None
    rule_text: str
    statement: str


def decide(value: float, spread: Spread, rule: Rule) -> Decision:
    """The verdict on a result (JCGM 106 clause 8). The unrounded result is judged."""
    below, above = (_reach(value, spread, rule, side) for side in (BELOW, ABOVE))
    verdict = _verdict(value, below, above, rule)

    def acceptance(limit: float | None, side: int) -> float | None:
        if limit is None:
            return None
        towards = -side if rule.kind == Kind.GUARDED_REJECTION else side
        known = spread
        if not spread.u and spread.u_at:  # a relative uncertainty, of a result of 0
            u = spread.u_at(limit)
            known = Spread(u, spread.k, spread.k * u, spread.dof, u_at=spread.u_at)
        reach = towards * _reach(value, known, rule, towards)
        return _acceptance_limit(limit, reach, lambda level: known.growth_at(level, value))

    lower, upper = acceptance(rule.lower, BELOW), acceptance(rule.upper, ABOVE)
    overlap = lower is not None and upper is not None and lower > upper and verdict != Verdict.PASS
    note = "The guard bands overlap, so no result can pass outright." if overlap else ""
    return Decision(
        verdict=verdict,
        acceptance_lower=lower,
        acceptance_upper=upper,
        guard_lower=None if lower is None or rule.lower is None else abs(lower - rule.lower),
        guard_upper=None if upper is None or rule.upper is None else abs(upper - rule.upper),
        guard_bands_overlap=overlap,
        probability_of_conformity=probability_of_conformity(value, spread, rule),
        rule_text=rule.describe(),
        statement=stated(verdict, rule, note),
    )


def not_assessed(rule: Rule, why: str) -> Decision:
    statement = stated(Verdict.NOT_ASSESSED, rule, why)
    return Decision(verdict=Verdict.NOT_ASSESSED, rule_text=rule.describe(), statement=statement)


def stated(verdict: Verdict, rule: Rule, note: str) -> str:
    """The statement of conformity, as a sentence."""
    return (
        f"{verdict.label} against {rule.describe_limits()}. Decision rule: {rule.describe()}. {note}".strip()
    )


def probability_of_conformity(value: float, spread: Spread, rule: Rule) -> float:
    """p_c = G(T_U) − G(T_L) (JCGM 106 7.4)."""
    if not (spread.u or spread.quantiles or spread.u_ln):
        return float(_within(value, 0, 0, rule))
    up_to_upper = 1.0 if rule.upper is None else spread.probability_below(rule.upper, value)
    return up_to_upper - (0.0 if rule.lower is None else spread.probability_below(rule.lower, value))


def _reach(value: float, spread: Spread, rule: Rule, side: int) -> float:
    if rule.kind == Kind.SIMPLE:
        return 0.0
    if rule.risk:
        return spread.reach_of_risk(rule.risk, side, value)
    return spread.reach_of_multiple(rule.guard_factor or 1, side, value)


def _verdict(value: float, below: float, above: float, rule: Rule) -> Verdict:
    surely, possibly = _within(value, -below, above, rule), _within(value, above, -below, rule)
    if rule.kind != Kind.FOUR_OUTCOMES:
        passes = possibly if rule.kind == Kind.GUARDED_REJECTION else surely
        return Verdict.PASS if passes else Verdict.FAIL
    if surely or not possibly:
        return Verdict.PASS if surely else Verdict.FAIL
    return Verdict.CONDITIONAL_PASS if _within(value, 0, 0, rule) else Verdict.CONDITIONAL_FAIL


def _within(value: float, at_lower: float, at_upper: float, rule: Rule) -> bool:
    """Whether the value meets each limit, once it is shifted by that limit's allowance."""

    def meets(limit: float | None, shift: float, side: int) -> bool:
        if limit is None:
            return True
        room = side * (limit - value - shift)
        return rule.inclusive if abs(room) <= SAME * max(abs(limit), abs(value)) else room > 0

    return meets(rule.lower, at_lower, BELOW) and meets(rule.upper, at_upper, ABOVE)


def _acceptance_limit(limit: float, reach: float, growth_at: Callable[[float], float]) -> float | None:
    """The A for which A + w(A) = T, with w from the uncertainty of a result at A (JCGM 106 8.3.3)."""

    def excess(level: float) -> float:
        return level + reach * growth_at(level) - limit

    w = reach * growth_at(limit)
    if math.isclose(reach * growth_at(limit - w), w, rel_tol=SAME):
        return limit - w
    from scipy.optimize import brentq  # slow to load, and seldom needed

    for doubling in range(40):
        far = limit - w * 2**doubling
        if excess(far) * w <= 0:
            return float(brentq(excess, far, limit, xtol=max(abs(limit) * 1e-15, 1e-300), disp=False))
    return None
