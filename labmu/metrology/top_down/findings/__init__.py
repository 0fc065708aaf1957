"""A top-down budget reviewed as an assessor would. To add a finding, write one function with `@check`."""

from typing import cast

from labmu.metrology.findings import review

# Importing them fills CHECKS.
from labmu.metrology.top_down.findings import (  # noqa: F401
    bias,
    conditions,
    counts_and_toxicity,
    data,
    levels,
    precision,
    references,
    routine,
    stability,
    structure,
    suitability,
    too_narrow,
)
from labmu.metrology.top_down.findings.subject import CHECKS, Evaluated
from labmu.metrology.top_down.result import TopDownFinding

__all__ = ["Evaluated", "findings_of"]


def findings_of(evaluated: Evaluated) -> list[TopDownFinding]:
    not_asked = counts_and_toxicity.NOT_ASKED[evaluated.document.discipline]
    once: dict[str, TopDownFinding] = {}
    for found in cast(list[TopDownFinding], review(evaluated, CHECKS)):
        once.setdefault(found.message, found)
    return [found for found in once.values() if found.code not in not_asked]
