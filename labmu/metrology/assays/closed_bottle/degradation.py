"""From readings of oxygen or DOC to per cent degradation."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from labmu.metrology.assays.closed_bottle.document import ClosedBottleDocument
from labmu.metrology.assays.closed_bottle.result import DegradationDay
from labmu.refusal import Refusal

LAST_DAY = 28
# OECD 301's, in % degradation.
PASS_LEVELS = {"ThOD": 60, "COD": 60, "DOC": 70}
# The toxicity control holds both substances.
SUBSTANCES = {"test": ["test"], "reference": ["reference"], "toxicity": ["test", "reference"]}
LEAST_DOC = 1e-6


class Fall(NamedTuple):
    start: float
    depletion: float


def degradation(depletion: float, blank_depletion: float, degradable: float) -> float:
    """Degradation in per cent of the oxygen demand or the DOC added (INTI, LCM and PTB technical guide, Eq.
    1).
    """
    return (depletion - blank_depletion) / degradable * 100


def falls(document: ClosedBottleDocument, bottle: str) -> dict[int, list[Fall]]:
    """The fall in oxygen or DOC, by day.

    A closed bottle is used up by its reading, so it starts from the mean of day 0.

    A flask is sampled for DOC again and again, so it starts from its own reading, where it has one.
    """
    readings = [reading for reading in document.readings if reading.bottle == bottle]
    first = [reading for reading in readings if reading.day == 0]
    if not 0 < len(first) < len(readings):
        raise Refusal(
            "readings", f"The {bottle} bottles need readings on day 0 and on a later day. Add them."
        )
    of_flask = defaultdict(list)
    if document.basis == "DOC":
        for reading in first:
            of_flask[reading.replicate].append(reading.value)
    starts = {replicate: fmean(values) for replicate, values in of_flask.items()}
    common, days = fmean(reading.value for reading in first), defaultdict(list)
    for reading in readings:
        if reading.day:
            start = starts.get(reading.replicate, common)
            days[reading.day].append(Fall(start, start - reading.value))
    return dict(sorted(days.items()))


def blank_depletions(document: ClosedBottleDocument) -> dict[int, float]:
    return {day: fmean(fall.depletion for fall in found) for day, found in falls(document, "blank").items()}


def over_time(document: ClosedBottleDocument, bottle: str) -> list[DegradationDay]:
    """The degradation on each day. The list is empty for a control that has no readings."""
    if bottle != "test" and not any(reading.bottle == bottle for reading in document.readings):
        return []
    demand = None if document.basis == "DOC" else sum(_demand(document, s) for s in SUBSTANCES[bottle])
    blank, days = blank_depletions(document), []
    blank_start = fmean(r.value for r in document.readings if r.bottle == "blank" and r.day == 0)
    for day, found in falls(document, bottle).items():
        if day not in blank:
            raise Refusal("readings", f"Day {day} has {bottle} bottles but no blank. Add that day’s blank.")
        if not demand and any(fall.start - blank_start < LEAST_DOC for fall in found):
            raise Refusal(
                "readings", f"On day 0 a {bottle} flask holds no more DOC than the blank. Check its reading."
            )
        bottles = [degradation(f.depletion, blank[day], demand or f.start - blank_start) for f in found]
        days.append(DegradationDay(day=day, mean=fmean(bottles), bottles=bottles))
    return days


def _demand(document: ClosedBottleDocument, substance: str) -> float:
    """The substance's oxygen demand, in mg of O₂ per litre."""
    prefix = "" if substance == "test" else "reference_"
    for key, words in (("concentration", "concentration"), ("oxygen_demand", "ThOD or COD")):
        if getattr(document, prefix + key) is None:
            raise Refusal(prefix + key, f"Enter the {words} of the {substance} substance in the set-up.")
    return getattr(document, prefix + "concentration") * getattr(document, prefix + "oxygen_demand")
