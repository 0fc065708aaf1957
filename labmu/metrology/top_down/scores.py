"""A laboratory's performance in a proficiency test (ISO 13528)."""

import math
from typing import NamedTuple


class Scores(NamedTuple):
    z: float | None
    zeta: float | None
    En: float | None


def assigned_uncertainty(s_R: float | None, participants: int | None, robust: bool = False) -> float | None:
    """u of a consensus value: s_R / √participants, times 1.25 for a robust mean or a median."""
    if s_R is None or not participants or participants < 1:
        return None
    return (1.25 if robust else 1.0) * s_R / math.sqrt(participants)


def pt_scores(
    result: float | None,
    assigned: float | None,
    *,
    sigma_pt: float | None = None,
    u_assigned: float | None = None,
    u_result: float | None = None,
    U_assigned: float | None = None,
    U_result: float | None = None,
) -> Scores:
    """z = D / σ_pt, ζ = D / √(u² + u²) and En = D / √(U² + U²); each None where it cannot be computed."""

    def over(*spreads: float | None) -> float | None:
        known = [spread for spread in spreads if spread is not None]
        if result is None or assigned is None or len(known) < len(spreads) or not any(known):
            return None
        score = (result - assigned) / math.hypot(*known)
        return score if math.isfinite(score) else None

    return Scores(over(sigma_pt), over(u_result, u_assigned), over(U_result, U_assigned))


def pt_bias(result: float, assigned: float, relative: bool) -> float:
    """D, or D over the size of the assigned value."""
    return (result - assigned) / (abs(assigned) if relative else 1)
