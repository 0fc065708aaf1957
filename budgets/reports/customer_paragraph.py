"""A paragraph that a laboratory can give to its customers: how U was obtained (ISO/IEC 17025, 7.8.3.1)."""

from collections.abc import Iterable, Iterator

from budgets.presentation.topdown.counts_and_toxicity import approach_of
from labmu.metrology import (
    TopDownDocument,
    TopDownResult,
)
from labmu.metrology.findings import listed

DATA_OF_KIND = {
    "control": "results for control samples",
    "replicates": "replicate analyses",
    "duplicate-ranges": "duplicate analyses",
    "anova": "replicate analyses in several runs",
    "reference-materials": "results for reference materials",
    "proficiency-tests": "the laboratory’s results in proficiency tests",
    "pt-reproducibility": "the spread between laboratories in proficiency tests",
    "collaborative-study": "a collaborative study of the method",
    "recovery": "recovery experiments",
}


def _once(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words))


def how_obtained(document: TopDownDocument, result: TopDownResult) -> Iterator[str]:
    used = [c for part in result.ranges for c in part.components if c.included]
    yield "It was estimated top-down, from the performance of the method as a whole."
    roles = {"precision": "Precision", "bias": "The uncertainty of bias"}
    if document.discipline:
        yield f"{approach_of(document)}."
        roles = {"bias": roles["bias"]} if any(c.role == "bias" for c in used) else {}
    if document.discipline == "colony-counts":
        yield "U is that of the count on the filter or plate, times the dilution factor."
    if result.organisms:
        yield "The interval of a response stays within 0 and 100 %, and so may be asymmetric."
    for role, subject in roles.items():
        if data := _once(DATA_OF_KIND.get(c.kind, "a stated value") for c in used if c.role == role):
            yield f"{subject} comes from {listed(data)}."
        if not all(any(c.included and c.role == role for c in part.components) for part in result.ranges):
            yield f"{'Not every range has a' if data else 'There is no'} separate component for {role}."
    if others := _once(c.name for c in used if c.role == "other"):
        yield f"It also includes: {'; '.join(others)}."
    if document.bias_correction:
        yield f"Results are {'' if document.corrected else 'not '}corrected for bias."
    if result.curve:
        yield "U depends on the level of the result, and is read from a curve fitted to the ranges."
    elif len(result.ranges) > 1:
        yield "U is stated separately for each range of results."
