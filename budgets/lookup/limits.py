"""Results that are only a bound: those reported as such, and those below the limit of quantification."""

import re

from budgets.lookup.sample import Bound, Sample, Status, Unanswered, number
from labmu.decimals import as_typed, without_dust
from labmu.refusal import Refusal
from labmu.tables.words import Word, word_kind

BELOW_LOQ = re.compile(r"(?:<|below|less than) ?l?loq|bloq|blq|bql", re.IGNORECASE)
BOUND = re.compile(r"([<>])\s*([-+−]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?)", re.IGNORECASE)


def reported(sample: Sample) -> tuple[str, float | None]:
    """The qualifier and the value, however they were written. “<” with no value is “< LOQ”."""
    qualifier, value = sample.qualifier, sample.value
    if isinstance(value, str):
        if BELOW_LOQ.fullmatch(value):
            qualifier, value = "<", None
        elif bound := BOUND.fullmatch(value):
            qualifier, value = bound.groups()
        elif word_kind(value) is Word.CENSORED:
            raise Unanswered(
                Status.CENSORED, f"“{value}” is a limit, which has no uncertainty. Report it as it is.", value
            )
    if sample.qualifier not in ("", qualifier):
        raise Refusal("qualifier", "The value has the other sign. Give one of the two.")
    if qualifier == ">" and value is None:
        raise Refusal("value", "Give the bound that the result is above.")
    return qualifier, None if value is None else number(value, "value")


def diluted(loq: float, dilution: float) -> float:
    return without_dust(loq * dilution)


def check_quantified(qualifier: str, value: float | None, loq: float | None, dilution: float) -> None:
    """Let through only what can have an uncertainty."""
    if loq and qualifier != ">":
        limit = diluted(loq, dilution)
        if (value is None or value <= limit) if qualifier else (value is not None and value < limit):
            at, words = "" if dilution == 1 else " at this dilution", f"< {as_typed(limit)}"
            message = f"This is below the limit of quantification{at}. Report it as {words}, without a U."
            raise Unanswered(Status.BELOW_LOQ, message, words, Bound(limit, True))
    if not qualifier:
        return
    if value is None:
        message = "The method has no LOQ in this unit. Enter it on the method’s page, or give a bound: <0.5."
        raise Unanswered(Status.CENSORED, message, "< LOQ")
    words = f"{qualifier} {as_typed(value)}"
    message = f"“{words}” is a limit, which has no uncertainty. Report it as it is."
    raise Unanswered(Status.CENSORED, message, words, Bound(value, qualifier == "<"))
