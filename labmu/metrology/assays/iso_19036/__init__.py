"""The uncertainty of microbial counts on the log₁₀ scale (ISO 19036:2019)."""

import math
from collections.abc import Mapping
from typing import Any

from labmu.metrology.assays.iso_19036.counts import count_of, study
from labmu.metrology.assays.iso_19036.document import Iso19036Document, check_confirmation
from labmu.metrology.assays.iso_19036.findings import CHECKS
from labmu.metrology.assays.iso_19036.result import (
    CombinedLog,
    Iso19036Result,
    PortionCount,
    PortionStudy,
    SampleCount,
    TabulatedLog,
)
from labmu.metrology.assays.iso_19036.terms import colony_terms, u_poisson, without_small
from labmu.metrology.assays.mpn.design import combination
from labmu.metrology.assays.mpn.likelihood import estimate
from labmu.metrology.coverage import welch_satterthwaite
from labmu.metrology.findings import review
from labmu.refusal import Refusal, within

Document, Result = Iso19036Document, Iso19036Result
TABULATED_COLONIES = (1, 4, 10, 30, 100, 300)
WIDEST_U = 100


def evaluate(document: Iso19036Document, **_: Any) -> Iso19036Result:
    technical = matrix = None
    if document.duplicates:
        with within("duplicates"):
            technical = study(document.duplicates, document, document.u_matrix_in_duplicates)
    if document.matrix_portions:
        with within("matrix_portions"):
            matrix = study(document.matrix_portions, document, 0)

    def combined(own: Mapping[str, float]) -> CombinedLog:
        return _combined(document, technical, matrix, own)

    method, counts = combined({}), [count_of(row, document) for row in document.samples]
    result = Iso19036Result(
        u_technical=method.terms["technical"],
        u_matrix=method.terms["matrix"],
        technical=technical,
        matrix=matrix,
        method=method,
        by_colonies=[
            TabulatedLog(colonies=n, **dict(combined({"poisson": u_poisson(n)}))) for n in TABULATED_COLONIES
        ],
        samples=[_sample(count, combined(count.terms)) for count in counts],
        findings=[],
    )
    return result.model_copy(update={"findings": review((document, result), CHECKS)})


def uncertainty_at(
    document: Iso19036Document,
    result: Iso19036Result,
    value: float,
    *,
    colonies: int | None = None,
    tested: int | None = None,
    confirmed: int | None = None,
    positive: str = "",
    **_: Any,
) -> tuple[float, float, float, float] | None:
    """u in log₁₀ units, k, and the limits of a reported count. It needs ΣC, or the positive tubes."""
    check_confirmation(tested, confirmed)
    if positive:
        found = estimate(combination(positive, document.levels), document.levels)
        own = {"mpn": found.u_log10} if found.relation == "=" else {}
    else:
        own = colony_terms(colonies, tested, confirmed) if colonies and colonies > 0 else {}
    if not own or value <= 0:
        return None
    total = _combined(document, result.technical, result.matrix, own)
    return total.u, total.k, value / 10**total.U, value * 10**total.U


def _combined(
    document: Iso19036Document,
    technical: PortionStudy | None,
    matrix: PortionStudy | None,
    own: Mapping[str, float],
) -> CombinedLog:
    """Clauses 8 and 9: the root sum of squares, times k."""
    terms = {
        "technical": technical.u if technical else document.u_technical or 0.0,
        "matrix": matrix.u if matrix else document.u_matrix,
        **own,
    }
    # A correction removes known variance, but none of the doubt in s.
    studies = {"technical": technical, "matrix": matrix}
    kept = without_small(terms) if document.drop_below_fifth else terms
    u = math.hypot(*kept.values())
    dof = max(
        1.0, welch_satterthwaite([(s.s, s.dof) for name, s in studies.items() if s and name in kept], u)
    )
    k = document.coverage.factor(dof)
    if k * u > WIDEST_U:
        raise Refusal(
            "coverage", f"With this coverage, U would be more than {WIDEST_U} powers of ten. Use k = 2."
        )
    return CombinedLog(terms=terms, dropped=[n for n in terms if n not in kept], u=u, dof=dof, k=k, U=k * u)


def _sample(count: PortionCount, combined: CombinedLog) -> SampleCount:
    if not count.terms or count.count is None:
        return SampleCount(**dict(count))
    factor = 10**combined.U
    low = 0.0 if count.relation == "<" else count.count / factor
    return SampleCount(**dict(count), combined=combined, low=low, high=count.count * factor)
