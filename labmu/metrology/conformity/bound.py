"""The verdict on a result that is known only to lie below or above a bound, such as < 0.5."""

from labmu.metrology.conformity.decision import Decision, Verdict, decide, not_assessed, stated
from labmu.metrology.conformity.rule import Kind, Rule
from labmu.metrology.conformity.spread import Spread


def decide_bound(bound: float, is_below: bool, rule: Rule, known: tuple[float, Spread] | None) -> Decision:
    """Pass or fail where every result beyond the bound would get that verdict.

    `known` is a level with its uncertainty, from which a guard band is worked out.

    >>> decide_bound(0.5, True, Rule(upper=50), None).verdict.label
    'Pass'
    """
    ahead, behind = (rule.lower, rule.upper) if is_below else (rule.upper, rule.lower)
    # If a limit lies beyond the bound, some possible results fail, so the only certain verdict is that all
    # fail.
    if ahead is None:
        verdict, edge, kind = Verdict.PASS, behind, Kind.GUARDED_ACCEPTANCE
    else:
        verdict, edge, kind = Verdict.FAIL, ahead, Kind.GUARDED_REJECTION
    assert edge is not None

    def clears(limit: float | None) -> bool:
        return limit is not None and (bound <= limit if is_below else bound >= limit)

    results = f"result {'below' if is_below else 'above'} {bound:.15g}"
    undecided = not_assessed(rule, f"A {results} could get more than one verdict.")
    if not clears(edge):
        return undecided
    if rule.kind in (kind, Kind.FOUR_OUTCOMES):
        if not known:
            return not_assessed(rule, "The guard band needs an uncertainty at the limit, and there is none.")
        guarded = decide(*known, rule.model_copy(update={"kind": kind}))
        if not clears(guarded.acceptance_upper if edge == rule.upper else guarded.acceptance_lower):
            return undecided
    note = f"Every {results} {'passes' if verdict == Verdict.PASS else 'fails'}."
    return Decision(verdict=verdict, rule_text=rule.describe(), statement=stated(verdict, rule, note))
